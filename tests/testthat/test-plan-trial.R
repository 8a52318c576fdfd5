test_that("plans agree with the textbook formula and with each other", {
  plan <- plan_trial(effect = 0.3, power = 0.9, variance = 2, share = 0.25)
  expect_equal(plan$n, ceiling((qnorm(0.975) + qnorm(0.9))^2 * 2 / (0.25 * 0.75) / 0.09))
  expect_equal(plan_trial(plan$n, power = plan$power, variance = 2, share = 0.25)$effect, 0.3)
  expect_lt(plan_trial(plan$n - 1, 0.3, variance = 2, share = 0.25)$power, 0.9)
  expect_equal(plan_trial(100, 0, variance = 1)$power, 0.05)
  expect_output(print(plan), "25% treated.*Units: +1,246")
})

test_that("a pilot plans its own standard error at its own size", {
  pilot <- seeded(ate(y ~ w, frame_trial(), ~ ., "lasso"))
  expect_equal(plan_trial(150, pilot = pilot)$std.error, pilot$effects$std.error)
})

test_that("a plan says what its units are where the pilot had clusters or lost rows", {
  set.seed(1)
  d <- data.frame(cluster = rep(1:50, each = 4), w = rep(0:1, each = 4), y = rnorm(200))
  expect_output(print(plan_trial(400, pilot = ate(y ~ w, d, clusters = ~ cluster))),
                "rows, in about 100 clusters")
  d$y[1:20] <- NA
  pilot <- suppressMessages(ate(y ~ w, d[c("y", "w")]))
  expect_output(print(plan_trial(400, pilot = pilot)), "dropped 10.0% of its rows")
})

test_that("a pilot's arms keep their own variances at another share", {
  set.seed(3)
  d <- data.frame(w = rep(0:1, 5000), x = rnorm(10000))
  d$noise <- rnorm(10000, sd = 1 + 2 * d$w)
  limit <- function(pilot, share) plan_trial(100, pilot = pilot, share = share)$limiting.variance
  variances <- tapply(d$noise, d$w, var)
  for (share in c(0.1, 0.9)) {
    expected <- sum(variances / c(1 - share, share))
    expect_equal(limit(ate(noise ~ w, d), share), expected)
    expect_equal(limit(ate(I(noise + 4 * x) ~ w, d, ~ x, "ols"), share), expected, tolerance = 0.03)
  }
  stored <- readRDS(test_path("stored", "result-2.0.0.rds"))
  expect_equal(plan_trial(60, pilot = stored)$std.error, stored$effects$std.error)
})

test_that("Proposition 1 matches a simulation", {
  set.seed(1)
  d <- data.frame(w = rep(0:1, c(140, 60)))
  # The slope is 0.7 off, which is an excess risk of 0.49.
  runs <- replicate(1500, {
    d$x <- rnorm(200)
    d$y <- 2 * d$x + 0.45 * d$w + rnorm(200)
    unlist(ate(y ~ w, d, ~ x, learner_fixed(c(x = 1.3)))$effects[c("estimate", "p.value")])
  })
  plan <- plan_trial(200, 0.45, variance = 1, excess.risk = 0.49, share = 0.3)
  expect_lt(abs(var(runs[1, ]) / plan$std.error^2 - 1), 3 * sqrt(2 / 1500))
  expect_lt(abs(mean(runs[2, ] < 0.05) - plan$power), 3 * sqrt(0.25 / 1500))
})

test_that("Theorem 3 matches a simulation of ridge regression", {
  set.seed(2)
  sizes <- c(140, 60)
  p <- 160
  for (spectrum in list(1, c(0.2, 3))) {
    scales <- sqrt(rep_len(spectrum, p))
    # Given the fits, Proposition 1 has the variance exactly; so few runs are needed.
    excess <- replicate(150, {
      errors <- vapply(sizes, function(n) {
        x <- matrix(rnorm(n * p), n) * rep(scales, each = n)
        beta <- rnorm(p, sd = sqrt(2 / p))
        drop(solve(crossprod(x) + diag(p / 2, p), crossprod(x, x %*% beta + rnorm(n)))) - beta
      }, numeric(p))
      sum((scales * errors %*% c(0.3, 0.7))^2)
    })
    plan <- plan_trial(200, variance = 1, signal = 2, p = p, share = 0.3, spectrum = spectrum)
    expect_equal(plan$limiting.variance, (1 + mean(excess)) / 0.21, tolerance = 0.02)
  }
  expect_equal(plan_trial(300, variance = 1, signal = 2, p = 240, share = 0.3)$limiting.variance,
               8.83, tolerance = 1e-3)
})

test_that("plans that are not determined are refused", {
  expect_refusal(plan_trial(variance = 1), "Give two of")
  expect_refusal(plan_trial(100, 1, 0.8, variance = 1), "Give two of")
  expect_refusal(plan_trial(100), "one source of the variance")
  expect_refusal(plan_trial(100, variance = 1, signal = 2), "`p` must be")
  expect_refusal(plan_trial(effect = 0, variance = 1), "size of the effect")
  expect_refusal(plan_trial(100, power = 80, variance = 1), "`power`")
})
