exact <- function(...) seeded(unwarned(randomization_test(...)))

# At no level may more than that share of the assignments reject.
expect_valid <- function(p.values) {
  expect_lte(max(vapply(p.values, function(p) mean(p.values <= p) - p, 0)), 1e-12)
  expect_lte(min(p.values), 2 / length(p.values) + 1e-12)
}

test_that("over every assignment of a tiny trial the p-values are exactly valid, with a forest", {
  set.seed(1)
  d <- data.frame(x = rnorm(9), z = rnorm(9))
  d$y <- exp(d$x + rnorm(9))
  d$event <- d$z > 0
  forest <- learner_forest(nodesize = 2, ntree = 50)
  tests <- apply(combn(9, 3), 2, function(treated) {
    d$w <- seq_len(9) %in% treated
    fit <- exact(cbind(y, event) ~ w, d, ~ x + I(z + x), forest)
    c(fit$tests$p.value[1], min(fit$tests$p.adjusted), fit$draws, fit$enumerated)
  })
  expect_equal(sort(tests[1, ]), seq_len(84) / 84)
  expect_valid(tests[2, ])
  expect_equal(tests[3:4, 1], c(84, 1))
})

test_that("so are they in blocks, pairs and clusters, and with three arms", {
  set.seed(2)
  deal <- function(arms) unique(t(replicate(2000, sample(arms))))
  d <- data.frame(unit = rep(1:8, c(1, 2, 3, 1, 2, 2, 4, 1)), x = rnorm(16))
  d$y <- d$x + rexp(16)
  d$block <- c(1, 1, 1, 1, 2, 2, 3, 3)[d$unit]
  first <- deal(c(0, 0, 1, 1))
  ways <- expand.grid(k = 1:6, second = 0:1, third = 0:1)
  expect_valid(apply(ways, 1, function(way) {
    d$w <- c(first[way[1], ], way[2], 1 - way[2], way[3], 1 - way[3])[d$unit]
    exact(y ~ w, d, ~ x, "auto", blocks = ~ block, clusters = ~ unit)$tests$p.value
  }))
  three <- apply(deal(rep(0:2, 2)), 1, function(w) {
    min(exact(y ~ w, cbind(d[1:6, ], w), ~ x, "ridge")$tests$p.adjusted)
  })
  expect_length(three, 90)
  expect_lte(max(vapply(three, function(p) mean(three <= p) - p, 0)), 1e-12)
})

test_that("random draws approach the enumeration, on any number of threads", {
  run <- function(...) exact(yield ~ P, npk, blocks = ~ block, ...)
  all <- run(draws = 5e4)
  expect_true(all$enumerated)
  expect_lt(abs(run()$tests$p.value - all$tests$p.value), 0.015)
  expect_identical(withr::with_options(list(crossEstimation.threads = 1), run()), run())
  expect_output(print(all), "All 46,656 assignments.*P1")
})

test_that("the step-down adjustment costs nothing for a copy, and at most Holm's otherwise", {
  set.seed(3)
  d <- study_trial()
  copies <- tidy(exact(cbind(x1, twice = 2 * x1) ~ w, d, draws = 999))
  expect_equal(copies$p.adjusted, copies$p.value)
  d$time <- exp(d$x1)
  many <- tidy(exact(cbind(y, idle, ratio_of(orders, sessions),
                           restricted_mean(Surv(time, x3 > 0.3), 2)) ~ w * v, d, ~ x2))
  expect_equal(many$term, rep(c("w1", "v1", "w1:v1"), 4))
  expect_true(all(many$p.adjusted >= many$p.value))
  expect_true(all(many$p.adjusted <= p.adjust(many$p.value) + 0.02))
  expect_equal(which(many$p.adjusted < 0.01), c(1, 7))
})

test_that("every learner adds power", {
  set.seed(4)
  d <- data.frame(w = 0:1, x = rnorm(200), z = rnorm(200))
  d$y <- 4 * d$x + 0.8 * d$w + rnorm(200)
  custom <- learner_custom(function(x, y, newx) cbind(1, newx) %*% qr.solve(cbind(1, x), y))
  expect_gt(exact(y ~ w, d)$tests$p.value, 0.05)
  for (learner in c(tuned_learners, list(custom, learner_fixed(lm(y ~ poly(x, 2), d))))) {
    expect_lt(exact(y ~ w, d, ~ x + z, learner, draws = 999)$tests$p.value, 0.01)
  }
  expect_lt(exact(y > 0 ~ w, d, ~ x, "logistic")$tests$p.value, exact(y > 0 ~ w, d)$tests$p.value)
})

test_that("skew and unequal arms leave power for effects of either sign", {
  set.seed(5)
  for (lift in c(1 / 3, 3)) expect_gt(mean(replicate(40, score_skewed(lift, "none"))[2, ]), 0.5)
})

test_that("what would not be exact is refused, and the warning of skew points here", {
  d <- seeded(study_trial())
  expect_refusal(exact(y ~ took | w, d), "compliers is not supported in a randomization test")
  expect_refusal(exact(y ~ w, d, ~ x1, learner_fixed(c(x1 = 1), df = 1)), "not exact")
  expect_refusal(exact(y ~ w, d, draws = 0), "`draws` must be a whole number")
  expect_equal(exact(I(0 * y) ~ w, d, ~ x1)$tests$p.value, 1)
  expect_warning(ate(exp(1.2 * x2) ~ I(unit <= 15), d), "randomization_test")
})

test_that("an arm is tested against the control alone, whatever a third arm does", {
  set.seed(1)
  d <- data.frame(arm = rep(c("a", "b", "c"), c(6, 4, 5)), y = rlnorm(15))
  d$y <- d$y + 10 * (d$arm == "c")
  test <- function(d) tidy(quietly(randomization_test(y ~ arm, d)))
  alone <- c(test(d[d$arm != "c", ])$p.value, test(d[d$arm != "b", ])$p.value)
  expect_equal(test(d)$p.value, alone)
  expect_equal(test(d)$p.adjusted, p.adjust(alone, "holm"))
})
