set.seed(1)
d <- data.frame(arm = rep(1:3, 80), baseline = rnorm(240), site = sample(letters[1:4], 240, TRUE),
                noise = rnorm(240), id = 1:240)
d$y <- 0.3 * d$baseline * d$arm + (d$site == "b") + rnorm(240)
d$baseline[1:20] <- NA
only_these <- learner_lasso(penalty.factor = c(baseline = 0, site = 0, noise = Inf))

test_that("a factor applies to all of a covariate's columns, in every arm", {
  fit <- function(covariates, learner) seeded(ate(y ~ arm, d, covariates, learner))$effects
  expect_equal(fit(~ baseline + site + noise, only_these)$estimate,
               fit(~ baseline + site, "ols")$estimate, tolerance = 1e-8)
})

test_that("summaries take the factors too", {
  fit <- function(covariates, learner) {
    coef(ate(trial_moments(y ~ arm, d, covariates, ~ id, seed = 1), learner = learner))
  }
  expect_equal(fit(~ baseline + site + noise, only_these), fit(~ baseline + site, "ols"),
               tolerance = 1e-8)
})

test_that("factors must be named for covariates", {
  expect_refusal(learner_lasso(penalty.factor = c(0, 1)), "name each")
  expect_refusal(ate(y ~ arm, d, ~ noise, only_these), "`baseline`, which is not among")
})
