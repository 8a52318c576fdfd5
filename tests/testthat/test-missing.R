set.seed(8)
d <- incomplete_trial(n = 1200)
modelled <- function(formula, data = d, ...) {
  seeded(quietly(ate(formula, data, ~ x1 + x2 + x3, ..., missing = "model")))
}

test_that <- test_despite_design

test_that("the estimate is the cross-fitted doubly robust one, written plainly", {
  fold <- rep_len(1:4, nrow(d))
  d$seen <- !is.na(d$y)
  held_out <- function(arm, predict_from) {
    by_fold <- lapply(1:4, function(k) predict_from(d[d$w == arm & fold != k, ], d[fold == k, ]))
    unsplit(by_fold, fold)
  }
  means <- vapply(0:1, function(arm) {
    m <- held_out(arm, function(from, to) {
      slopes <- coef(lm(y ~ x1 + x2 + x3, from))[-1]
      drop(sweep(as.matrix(to[names(slopes)]), 2, colMeans(d[names(slopes)])) %*% slopes)
    })
    chance <- held_out(arm, function(from, to) {
      predict(glm(seen ~ x1 + x2 + x3, binomial, from), to, type = "response")
    })
    own <- d$w == arm & d$seen
    mean(m) + weighted.mean((d$y - m)[own], 1 / chance[own])
  }, 0)
  fit <- modelled(y ~ w, learner = "ols", folds = fold)
  expect_equal(fit$arms$mean, means, tolerance = 1e-6)
  expect_equal(fit$unadjusted[1:11], quietly(tidy(ate(y ~ w, d)))[1:11])
  expect_equal(c(nobs(fit), fit$dropped, unname(fit$modelled)), c(1200, 0, sum(!d$seen)))
  expect_output(print(fit), "modelled in [0-9]+ rows")
})

test_that("every learner, in every design, mends the complete cases' bias", {
  d$pair <- ave(d$w, d$w, FUN = seq_along)
  d$cluster <- paste(d$w, d$pair %/% 5)
  custom <- learner_custom(function(x, y, newx) cbind(1, newx) %*% qr.solve(cbind(1, x), y))
  options <- c(lapply(c(tuned_learners, "none", list(custom, learner_fixed(c(x1 = 1)))), list),
               list(list("auto", blocks = ~ pair), list("forest", clusters = ~ cluster),
                    list("lasso", blocks = ~ pair %/% 150), list("ols", weights = ~ 1 + x3)))
  for (option in options) {
    fit <- do.call(modelled, c(list(y ~ w, d), option))
    expect_lt(abs(fit$effects$estimate - 1), 2.5 * fit$effects$std.error)
    expect_lt(fit$unadjusted$estimate, 0.6)
  }
})

test_that("either model alone, if it is exact, recovers the estimate from the full data", {
  e <- expand.grid(k = 1:20, fold = 1:4, z = 0:1, w = 0:1)
  estimate <- function(y, lost, learner) {
    e$y <- replace(y, lost, NA)
    unname(coef(unwarned(ate(y ~ w, e, ~ z, learner, folds = e$fold, missing = "model"))))
  }
  y <- 1 + e$z + e$w * (2 + 4 * e$z)
  wrong <- learner_custom(function(x, y, newx) rep(0, nrow(newx)))
  # The same share is lost in each fold, so the logistic model is exact.
  expect_equal(estimate(y, e$k <= 4 + 10 * e$z * e$w, wrong), 4, tolerance = 1e-6)
  # Here the folds' shares differ, so only the model of the outcome is.
  expect_equal(estimate(y, e$k <= 2 + 4 * e$z * e$w * e$fold, "ols"), 4)
  expect_gt(abs(estimate(y, e$k <= 2 + 4 * e$z * e$w * e$fold, wrong) - 4), 0.01)
})

test_that("it combines with several outcomes, subgroups, ratios, compliers and logistic fits", {
  d$took <- d$w * (d$x3 > 0.2)
  d$whole <- d$x1 + rnorm(nrow(d))
  d$days <- 2
  alone <- modelled(y ~ w, d, "lasso")
  many <- modelled(cbind(whole, y) ~ w, d, "lasso", subgroups = ~ x3 > 0.5)
  expect_equal(tidy(many)[4, 1:8], tidy(alone)[1:8], ignore_attr = TRUE)
  expect_equal(tidy(many)[1, ], tidy(seeded(ate(whole ~ w, d, ~ x1 + x2 + x3, "lasso"))))
  expect_equal(weighted.mean(coef(many)[5:6], table(d$x3 > 0.5)), coef(many)[[4]], tolerance = 0.02)
  expect_equal(coef(modelled(ratio_of(y, days) ~ w, d, "lasso")), coef(alone) / 2)
  expect_equal(modelled(y ~ took | w, d, "ols")$assigned$estimate,
               modelled(y ~ w, d, "ols")$effects$estimate, tolerance = 0.02)
  expect_finite(modelled(y > 0 ~ w, d, "logistic"))
})

test_that("the bound on the weights says when it acts", {
  expect_warning(modelled(y ~ w, learner = "ols"), NA)
  d$y[d$x2 + 0.2 * d$x3 > 1] <- NA
  d$y[d$x2 < 0.8 & is.na(d$y)] <- 0
  expect_warning(modelled(y ~ w, d, "ols"), "weight was bounded, at 20 times")
  expect_match(unwarned(modelled(y ~ w, d, "ols", subgroups = ~ x1 > -1))$notes,
               "subgroup x1 > -1 = TRUE: .*weight was bounded", all = FALSE)
})

test_that("a subgroup that must borrow the trial's models is told so", {
  seen <- split(which(!is.na(d$y)), d$w[!is.na(d$y)])
  d$rare <- seq_len(nrow(d)) %in% c(seen[[1]][1:3], seen[[2]][1:3])
  fit <- modelled(y ~ w, d, "ols", subgroups = ~ rare)
  expect_match(fit$notes, "rare = TRUE: It is too small for its own models", all = FALSE)
  expect_false(any(grepl("rare = FALSE", fit$notes)))
})

test_that("many dropped rows point to the option, and what it cannot do is said", {
  expect_message(ate(y ~ w, d), "Dropped.*missing = \"model\"")
  expect_message(ate(replace(x1, 1, NA) ~ w, d), "in arm \".\"\\.\n")
  quietly(expect_message(fit <- ate(y ~ w, d, missing = "model"), "no covariates to model"))
  expect_equal(tidy(fit), quietly(tidy(ate(y ~ w, d))))
  expect_refusal(modelled(y ~ w, d, "ols", cross_fit = FALSE), "not supported without cross-fit")
  expect_refusal(modelled(survival_at(Surv(exp(y)), 1) ~ w), "not supported for censored")
  expect_refusal(ate(y ~ w, d, missing = "impute"), "`missing` must be one of")
  expect_refusal(modelled(replace(y, w == 1, NA) ~ w), "Arm \"1\" has no unit")
})

test_that("blocks and subgroups that decide who is seen need not be covariates", {
  set.seed(1)
  e <- data.frame(w = 0:1, x = rnorm(1920), block = rep(1:120, each = 16))
  e$late <- e$block > 60
  e$y <- e$x + rnorm(1920) + 4 * e$late
  e$y[e$late & e$w == 1 & runif(1920) < 0.4] <- NA
  fit <- function(...) tidy(quietly(ate(y ~ w, e, ~ x, "ols", missing = "model", ...)))
  expect_lt(abs(fit(blocks = ~ block)$statistic), 2.5)
  expect_lt(max(abs(fit(subgroups = ~ late)$statistic[-1])), 2.5)
  e$pair <- rep(1:960, each = 2)
  expect_match(quietly(ate(y ~ w, e, ~ x, "ols", ~ pair, missing = "model"))$notes,
               "blocks have too few outcomes seen")
})

test_that("an arm with few outcomes seen has the variance and the freedom of those few", {
  few <- d[1:120, ]
  few$y <- replace(few$x1 + few$x2, which(few$w == 1)[-(1:4)], NA)
  fit <- modelled(y ~ w, few, "none")
  expect_equal(fit$arms$std.error[2], sd(few$y[few$w == 1], na.rm = TRUE) / 2)
  expect_equal(fit$effects[1:11], fit$unadjusted[1:11])
})
