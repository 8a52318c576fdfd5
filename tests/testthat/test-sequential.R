test_that("in a large trial the interval is that of Waudby-Smith et al., Theorem 2.2", {
  set.seed(1)
  d <- data.frame(w = 0:1, y = rexp(4e5))
  fit <- ate(y ~ w, d)
  for (planned in c(1e5, 4e5, 1e7)) {
    for (alpha in c(0.05, 0.2)) {
      rho2 <- (-2 * log(alpha) + log(-2 * log(alpha) + 1)) / planned
      t <- nrow(d)
      half <- fit$effects$std.error * sqrt(t) *
        sqrt(2 * (t * rho2 + 1) / (t^2 * rho2) * log(sqrt(t * rho2 + 1) / alpha))
      expect_equal(c(confint(fit, level = 1 - alpha, sequential = planned)) - coef(fit),
                   c(-half, half), tolerance = 1e-4, ignore_attr = TRUE)
    }
  }
  lift <- ate(y ~ w, d, contrast = "lift")
  widening <- function(limits, usual) diff(c(limits)) / diff(c(usual))
  expect_equal(widening(log1p(confint(lift, sequential = 4e5)), log1p(confint(lift))),
               widening(confint(fit, sequential = 4e5), confint(fit)), tolerance = 1e-6)
})

test_that("in a small one its ends are where a normal mixture of t likelihoods reaches 20", {
  d <- data.frame(w = 0:1, y = c(1, 3, 2, 7, 4, 4, 1, 9, 3, 5, 2, 6))
  fit <- ate(y ~ w, d)
  statistic <- (confint(fit, sequential = 12)[2] - coef(fit)) / fit$effects$std.error
  spread <- sqrt(1 - 2 * log(0.05) + log(1 - 2 * log(0.05)))
  expect_equal(dt(statistic / spread, fit$effects$df) / spread / dt(statistic, fit$effects$df), 20,
               ignore_attr = TRUE)
  expect_equal(c(confint(fit, sequential = 1e6)), c(-Inf, Inf))
  expect_error(confint(fit, sequential = TRUE), "`sequential` must be the planned number of rows")
})

test_that("looking often misleads the usual interval, and not the sequential one", {
  set.seed(1)
  wrong <- rowMeans(replicate(60, score_looks(12, 100, 1200)))
  expect_lte(wrong[["sequential"]], 0.05)
  expect_gt(wrong[["usual"]], 0.1)
})

test_that("a comparison of arms gets the sequential interval of the same effect", {
  set.seed(1)
  d <- data.frame(w = 1:3, y = rnorm(300))
  fit <- ate(y ~ w, d)
  expect_equal(confint(compare_arms(fit), sequential = 600)[1:2, ],
               confint(fit, sequential = 600), ignore_attr = TRUE)
})

test_that("an outcome that has not varied yet rules nothing out", {
  fit <- suppressWarnings(ate(y ~ w, data.frame(w = 0:1, y = numeric(200))))
  expect_equal(c(confint(fit, sequential = 200)), c(-Inf, Inf))
})
