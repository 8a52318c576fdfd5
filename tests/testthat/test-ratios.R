need_packages("estimatr", "survival")
set.seed(3)
d <- study_trial(TRUE)

test_that <- test_despite_design

test_that("it is the mean over sessions, clustered by user", {
  user <- rep(seq_len(nrow(d)), d$sessions)
  long <- data.frame(user, w = d$w[user], order = sequence(d$sessions) <= d$orders[user])
  ours <- figures(ratio_of(orders, sessions) ~ w, d)
  peer <- peer_figures(estimatr::lm_robust(order ~ w, long, clusters = user))
  expect_equal(ours[1], peer[1])
  # There a user's leverage is their share of the sessions, and here of the users.
  expect_equal(ours[2], peer[2], tolerance = 0.005)
})

test_that("a rate ratio is that of a Poisson model", {
  cgd <- survival::cgd
  fit <- ate(ratio_of(status, tstop - tstart) ~ treat, cgd, clusters = id, contrast = "ratio")
  model <- glm(status ~ treat, poisson, cgd, offset = log(tstop - tstart))
  expect_equal(unname(coef(fit)), exp(coef(model)[[2]]), tolerance = 1e-7)
})

test_that("learners go for what moves the ratio, and not for what moves both its parts", {
  set.seed(4)
  e <- data.frame(w = 0:1, size = exp(rnorm(1000)), quality = rnorm(1000))
  e$bottom <- 20 * e$size
  e$top <- e$bottom * 3 + 2 * e$quality + rnorm(1000) + e$w
  for (learner in c("stepwise", "boost", "auto")) {
    fit <- quietly(ate(ratio_of(top, bottom) ~ w, e, ~ I(size + rnorm(1000)) + quality, learner))
    expect_lt(fit$gain$variance.ratio, 0.4)
    expect_equal(fit$importance$covariate[1], "quality")
  }
})

test_that("a constant denominator gives the mean", {
  expect_equal(figures(ratio_of(y, 0 * y + 2) ~ w, d, study_covariates, "lasso"),
               figures(y ~ w, d, study_covariates, "lasso") / 2)
})

test_that("bad ratios are refused, and a quotient points to ratio_of", {
  expect_message(ate(orders / sessions ~ w, d), "write ratio_of\\(orders, sessions\\)")
  expect_message(ate(cbind(y, I(orders / sessions)) ~ w, d), "ratio_of")
  expect_silent(ate(y / 100 ~ w, d, clusters = unit))
  expect_refusal(ate(ratio_of(orders, sessions * w) ~ w, d), "denominator is zero in arm \"0\"")
  expect_refusal(ate(ratio_of(orders, x1) ~ w, d), "must not be negative")
  expect_refusal(ate(ratio_of(orders) ~ w, d), "of the form ratio_of\\(numerator, denominator")
  expect_refusal(ate(log(ratio_of(orders, sessions)) ~ w, d), "only as a whole outcome")
  expect_refusal(ate(ratio_of(orders, sessions) ~ w, d, ~ sessions), "includes the outcome")
})

test_that("a constant ratio has no test, whatever rounding leaves of it", {
  for (covariates in list(NULL, ~ x1)) {
    expect_warning(fit <- ate(ratio_of(0.1 * sessions, sessions) ~ w, d, covariates), "no test")
    expect_equal(fit$effects$p.value, NA_real_)
  }
})

test_that("a denominator that few units hold widens the interval", {
  set.seed(1)
  d <- data.frame(w = 0:1, sessions = ceiling(rlnorm(200, 1, 2)))
  d$orders <- rbinom(200, d$sessions, rbeta(200, 3, 7))
  arms <- vapply(split(d, d$w), function(arm) {
    residuals <- arm$orders - arm$sessions * sum(arm$orders) / sum(arm$sessions)
    error <- sd(arm$sessions) / mean(arm$sessions) / 10
    c(var(residuals) / 100 / mean(arm$sessions)^2 / (1 - error), 99 / (1 + 100 * error^2))
  }, c(0, 0))
  effects <- unwarned(ate(ratio_of(orders, sessions) ~ w, d))$effects
  expect_equal(effects$std.error^2, sum(arms[1, ]))
  expect_equal(effects$df, sum(arms[1, ])^2 / sum(arms[1, ]^2 / arms[2, ]))
})
