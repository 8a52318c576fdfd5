d <- frame_trial(240)
d$w[1:60] <- 2
fit <- seeded(ate(y ~ w, d, ~ .))

test_that("the extractors are over the contrasts", {
  expect_named(coef(fit), c("w1", "w2"))
  expect_named(tidy(fit), c("term", "estimate", "std.error", "statistic", "df", "p.value",
                            "conf.low", "conf.high", "outcome", "subgroup", "scale", "n.treated",
                            "n.control", "events.treated", "events.control", "mean.treated",
                            "mean.control", "p.interaction", "method"))
  expect_equal(unname(sqrt(diag(vcov(fit)))), tidy(fit)$std.error)
  expect_equal(unname(coef(fit)), fit$arms$mean[-1] - fit$arms$mean[1])
  expect_equal(nobs(fit), 240)
  expect_equal(glance(fit)[c("learner", "arms", "nobs")],
               data.frame(learner = "auto", arms = 3L, nobs = 240))
  expect_equal(fit$gain$variance.ratio, (tidy(fit)$std.error / ate(y ~ w, d)$effects$std.error)^2)
  expect_equal(fit$gain$extra.units,
               (sum(d$w == 0) + c(sum(d$w == 1), 60)) * (1 / fit$gain$variance.ratio - 1))
})

test_that("intervals at another level are those of a fit at that level", {
  for (contrast in c("difference", "ratio", "lift")) {
    at_95 <- ate(y ~ w, d, contrast = contrast)
    at_80 <- ate(y ~ w, d, contrast = contrast, conf.level = 0.8)
    expect_equal(tidy(at_95, conf.level = 0.8), tidy(at_80))
    expect_equal(c(confint(at_95, "w2", level = 0.8)), unname(unlist(tidy(at_80)[2, 7:8])))
  }
})

test_that("balance is the standardized difference from the control", {
  pooled_sd <- summary(lm(age ~ factor(w), d))$sigma
  expect_equal(unname(fit$balance["age", ]), unname(coef(lm(age ~ factor(w), d))[-1]) / pooled_sd)
})

test_that("print and summary say what adjustment bought", {
  expect_output(print(fit), "control is \"0\".*unadjusted.*saved [0-9.]+% .* more units")
  expect_output(print(summary(fit)), "Held-out R2.*Weight.*boost.*mattered.*score")
  expect_output(print(learner_lasso(alpha = 0.5)), "lasso \\(alpha = 0.5")
  expect_output(print(engine_info()),
                "Java: +[0-9]+.*Heap.*Threads.*Kernel: +(java|jblas) \\(.*BLAS: ")
})

test_that("the defaults that R's functions show are the engine's own", {
  set.seed(1)
  m <- matrix_trial()
  covariates <- as_covariates(m$X, "x")
  path <- engine_call("lasso_path", list(outcome = m$Y), covariates)
  expect_identical(coef(new_lasso_path(path, list(covariates = covariates), NULL)),
                   coef(lasso_path(m$X, m$Y)))
  bare <- engine_call("ate", c(list(outcome = m$Y, outcomes = "Y", outcome.kind = "mean",
                                    learner = "lasso", seed = seeded(draw_seed())),
                               coded_list("treatments", list(W = factor(m$W)))), covariates)
  expect_identical(reply_table(bare, "effects"),
                   seeded(ate(Y ~ W, data.frame(m[-1]), m$X, "lasso"))$effects[2:8])
  expect_identical(engine_call("plan_trial", list(effect = 1, variance = 9))$n,
                   plan_trial(effect = 1, variance = 9)$n)
  expect_identical(engine_call("summarise", list(id.numbers = 1:50 + 0, folds.only = TRUE))$folds,
                   trial_folds(1:50) - 1L)
})

test_that("every plot draws, and leaves the graphical parameters alone", {
  withr::local_pdf(NULL)
  before <- par("mar", "mfrow")
  for (which in c("effects", "tuning", "balance")) expect_silent(plot(fit, which))
  expect_silent(plot(ate(y ~ w, d, contrast = "ratio"), main = "Mine"))
  expect_equal(par("mar", "mfrow"), before)
  expect_error(plot(ate(y ~ w, d), "tuning"), "no tuning curve")
})

test_that("a result stored by release 2.0.0 opens whole", {
  stored <- readRDS(test_path("stored", "result-2.0.0.rds"))
  expect_equal(coef(stored), c(suppVC = diff(stored$arms$mean)))
  expect_equal(stored$unadjusted$estimate, -3.7)
  expect_true(all(names(stored) %in% names(fit)))
  for (table in names(Filter(is.data.frame, stored))) {
    expect_identical(names(fit[[table]])[seq_along(stored[[table]])], names(stored[[table]]))
  }
  expect_output(print(summary(stored)), "VC vs OJ.*Members of the stack")
  expect_equal(c(confint(stored)), unname(unlist(tidy(stored)[7:8])))
  expect_equal(glance(stored)$nobs, 60)
})

test_that("results stored by releases 2.1.0 and 2.2.0 open whole, and give the tables they gave", {
  withr::local_pdf(NULL)
  expect_as_stored <- function(now, then) expect_equal(now[names(then)], then)
  stored <- readRDS(test_path("stored", "results-2.1.0.rds"))
  later <- readRDS(test_path("stored", "results-2.2.0.rds"))
  expect_equal(predict(later$cv, as.matrix(mtcars[-1])), later$predictions)
  expect_equal(tidy(later$cv)$estimate, later$cv$cvm)
  for (case in c(stored, later$fits)) {
    expect_as_stored(tidy(case$fit, conf.level = 0.9), case$tidy)
    expect_as_stored(tidy(case$fit, adjust = "holm"), case$holm)
    expect_as_stored(tidy(anova(case$fit)), case$anova)
    if (!is.null(case$compared)) {
      expect_as_stored(tidy(unwarned(compare_arms(case$fit))), case$compared)
    }
    expect_output(print(summary(case$fit)), "interval")
    expect_output(print(effect_table(case$fit)), "interval")
    expect_silent(plot(case$fit))
  }
  expect_warning(compare_arms(stored$incomplete$fit), "Some blocks lack an arm")
  expect_silent(compare_arms(stored$odds$fit))
})
