set.seed(1)
d <- study_trial(TRUE)
d$pair <- ave(d$unit, d$w, FUN = function(unit) match(unit, unique(unit)))
groupings <- list(list(), list(blocks = ~ v), list(clusters = ~ unit),
                  list(blocks = ~ v, clusters = ~ unit), list(blocks = ~ pair, clusters = ~ unit))
fit_with <- function(formula, ...) seeded(unwarned(do.call(ate, c(list(formula, d), ...))))

test_that <- test_despite_design

test_that("an outcome's result does not depend on the others, in any design", {
  for (learner in c(tuned_learners, list(learner_lasso(nested = TRUE)))) {
    for (grouping in if (identical(learner, "auto")) groupings else groupings[c(1, 4)]) {
      options <- c(list(study_covariates, learner), grouping)
      all <- fit_with(cbind(idle, of.took, y, r = ratio_of(orders, sessions)) ~ w, options)
      alone <- lapply(c(idle ~ w, y ~ w, ratio_of(orders, sessions) ~ w), fit_with, options)
      expect_equal(all$effects[-2, 1:8], do.call(rbind, lapply(alone, tidy))[1:8],
                   tolerance = 1e-9, ignore_attr = TRUE)
    }
  }
})

test_that("the joint covariance gives the variance of a sum of outcomes", {
  d$sum <- d$y + d$of.took
  for (grouping in groupings) {
    for (options in list(list(), list(~ x1, "ols"), list(~ x1, "ols", cross_fit = FALSE),
                         list(weights = ~ k))) {
      fit <- seeded(unwarned(do.call(ate, c(list(cbind(y, of.took, sum) ~ w, d), options,
                                            grouping))))
      expect_equal(sum(vcov(fit)[1:2, 1:2]), vcov(fit)[3, 3])
      expect_equal(sum(fit$arm.vcov[c(1, 3), c(1, 3)]), fit$arm.vcov[5, 5])
    }
  }
})

test_that("outcomes on different rows covary through the rows that they share", {
  expect_message(fit <- ate(cbind(y, other = idle) ~ w, d), "`other` is missing in .* kept")
  deviations <- function(x) {
    n <- ave(!is.na(x), d$w, FUN = sum)
    (x - ave(x, d$w, FUN = function(v) mean(v, na.rm = TRUE))) / sqrt(n * (n - 1))
  }
  expect_equal(vcov(fit)["y:w1", "other:w1"],
               sum(deviations(d$y) * deviations(d$idle), na.rm = TRUE))
  expect_equal(glance(fit)[c("outcome", "nobs", "dropped")],
               data.frame(outcome = c("y", "other"), nobs = c(nrow(d), sum(!is.na(d$idle))),
                          dropped = c(0, sum(is.na(d$idle)))))
  expect_equal(nobs(fit), nrow(d))
})

test_that("given folds, sparse covariates, fixed models and custom learners follow the rows", {
  custom <- learner_custom(function(x, y, newx) cbind(1, newx) %*% qr.solve(cbind(1, x), y))
  sparse <- Matrix::Matrix(cbind(pmax(d$x1 - 1, 0), d$x2 > 1), sparse = TRUE)
  for (options in list(list(study_covariates, custom), list(sparse, "lasso"),
                       list(~ x1, "ols", folds = d$unit %% 3),
                       list(~ x1, learner_fixed(lm(y ~ poly(x1, 2), d))))) {
    expect_equal(fit_with(cbind(y, idle) ~ w, options)$effects[2, 2:8],
                 fit_with(idle ~ w, options)$effects[2:8], ignore_attr = TRUE)
  }
})

test_that("outcomes vary slowest, keep their events, and are named in what is said of them", {
  d$reply <- ifelse(d$x2 > 0, "Yes", "No")
  d$arm <- d$w + d$v
  fit <- ate(cbind(y, reply, big = y > 6) ~ arm, d)
  expect_equal(tidy(fit)$outcome, rep(c("y", "reply", "big"), each = 2))
  expect_equal(tidy(fit)$term, rep(c("arm1", "arm2"), 3))
  expect_equal(fit$event, c(reply = "Yes"))
  expect_equal(rownames(confint(fit, "big:arm2")), "big:arm2")
  expect_warning(ate(cbind(y, flat = 0 * y) ~ w, d), "For \"flat\": The outcome is constant")
  expect_refusal(ate(cbind(took, y) ~ w, d, contrast = "odds_ratio"), "For \"y\": An odds ratio")
  expect_refusal(ate(cbind(y, y) ~ w, d), "`y` is given twice")
  expect_refusal(ate(cbind(y, idle) ~ w, d, ~ x1 + idle), "includes the outcome, `idle`")
  d$half <- ifelse(d$w == 1, NA, d$y)
  expect_refusal(ate(cbind(y, half) ~ w, d), "For \"half\": Arm \"1\" has no unit")
})

test_that("mice pools each outcome apart", {
  need_packages("mice")
  imputed <- mice::mice(d[c("y", "idle", "w", "x1")], m = 3, printFlag = FALSE, seed = 1)
  pooled <- summary(mice::pool(with(imputed, ate(cbind(y, idle) ~ w))))
  expect_equal(pooled$estimate[pooled$term == "y:w1"], unname(coef(ate(y ~ w, d))))
})

test_that("what takes one plain outcome refuses the other forms by name", {
  forms <- list("several outcomes" = cbind(y, x1) ~ w, ratio_of = ratio_of(orders, sessions) ~ w,
                "a factorial" = y ~ w * v, compliers = y ~ took | w)
  d$id <- seq_len(nrow(d))
  for (name in names(forms)[3:4]) {
    expect_refusal(trial_moments(forms[[name]], d, id = ~ id), paste0(name, ".*not supported"))
  }
  for (name in names(forms)) {
    expect_refusal(blind_trial(forms[[name]], d, ~ x2), paste0(name, ".*not supported"))
  }
  summary <- trial_moments(y ~ w, d, id = ~ id)
  expect_refusal(ate(summary, weights = ~ k), "`weights` cannot be used with a summary")
  expect_refusal(ate(summary, subgroups = ~ v), "`subgroups` cannot be used with a summary")
  expect_refusal(plan_trial(effect = 1, pilot = ate(y ~ w * v, d)), "factorial.*not supported")
})

test_that("an outcome whose lift or ratio is not defined gets NA, and the others go on", {
  e <- coded_trial()
  alone <- figures(y ~ z, e, ~ x, "lasso", contrast = "lift")
  for (formula in c(cbind(took * visits, y) ~ z, cbind(ratio_of(visits, took), y) ~ z)) {
    expect_message(fit <- seeded(ate(formula, e, ~ x, "lasso", contrast = "lift")), "no estimate")
    expect_equal(c(effect_of(fit), fit$effects$std.error), c(NA, alone[1], NA, alone[2]))
    expect_equal(effect_of(quietly(ate(trial_moments(formula, e, id = ~ id), contrast = "lift"))),
                 c(NA, gap(e$y, e$z) / mean(e$y[e$z == 0])))
    expect_match(printed(summary(fit)), "NA")
  }
  expect_refusal(ate(cbind(took * visits, -y) ~ z, e, contrast = "lift"), "needs positive means")
})
