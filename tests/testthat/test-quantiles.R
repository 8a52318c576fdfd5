d <- transform(frame_trial(500), spend = exp(y / 2), count = round(y))
interval <- function(fit) unlist(fit$effects[c("estimate", "conf.low", "conf.high")], FALSE, FALSE)

# From the engine's analysis of the plain indicator, which other tests hold to their oracles.
by_woodruff <- function(y, p, critical, ..., link = identity) {
  d$below <- ave(y, d$w, FUN = function(own) below_quantile(own, p))
  shares <- seeded(ate(below ~ w, d, ...))
  arms <- Map(function(y, se, shift) function(z) link(woodruff(y, p, se, shift, z)), split(y, d$w),
              shares$arms$std.error, shares$arms$mean - shares$arms$unadjusted.mean)
  quantile_difference(arms[[1]], arms[[2]], critical, cov2cor(shares$arm.vcov)[1, 2],
                      0.5 / shares$arms$n / shares$arms$std.error)
}

test_that("each arm's value is quantile()'s of type 1, however the numbers lie", {
  set.seed(1)
  for (y in list(d$spend, d$count, -d$count, 1e9 + d$y / 1000, rnorm(500) * 10^runif(500, -9, 9))) {
    for (p in c(0.1, 0.5, 0.52, 0.9)) {
      expect_identical(unwarned(ate(quantile_of(y, p) ~ w, data.frame(y, w = d$w)))$arms$mean,
                       unname(c(tapply(y, d$w, quantile, p, type = 1))))
    }
  }
  expect_equal(ate(quantile_of(spend, 0.3) ~ w, d, weights = ~ age)$arms$mean,
               unname(c(tapply(rep(d$spend, d$age), rep(d$w, d$age), quantile, 0.3, type = 1))))
})

test_that("the interval is Woodruff's, adjusted or not, at any level and on the log scale", {
  for (learner in c("none", "ols")) {
    fit <- seeded(ate(quantile_of(spend, 0.8) ~ w, d, ~ age + score, learner))
    critical <- qt(c(0.975, 0.9), fit$effects$df)
    oracle <- function(critical, ...) {
      by_woodruff(d$spend, 0.8, critical, ~ age + score, learner, ...)
    }
    expect_equal(interval(fit), oracle(critical[1]))
    expect_equal(c(confint(fit, level = 0.8)), oracle(critical[2])[-1])
    ratio <- seeded(update(fit, contrast = "ratio"))
    expect_equal(interval(ratio), exp(oracle(qt(0.975, ratio$effects$df), link = log)))
  }
  expect_lt(fit$gain$variance.ratio, 0.85)
  expect_match(printed(fit), "Difference in quantiles")
})

test_that("on counts the limits are steps, and the test agrees with the interval", {
  fit <- ate(quantile_of(count, 0.5) ~ w, d)
  recovered <- by_woodruff(d$count, 0.5, qt(0.975, fit$effects$df))
  expect_true(all(c(0, -1, 1) * (interval(fit) - recovered) >= 0) && all(interval(fit) %% 1 == 0))
  for (own in list(fit, ate(quantile_of(spend, 0.5) ~ w, d))) {
    for (null in effect_of(own) * c(0, 0.5, 2)) {
      p <- tidy(own, null = null)$p.value
      holds <- function(level) findInterval(null, confint(own, level = level) + c(0, 1e-9)) == 1
      expect_true(holds(1 - 0.99 * p) && !holds(max(1e-9, 1 - 1.01 * p)))
    }
  }
  same <- expect_silent(ate(quantile_of(smoker, 0.3) ~ w, d))
  expect_equal(c(interval(same), same$effects$p.value), c(0, 0, 0, 1))
})

test_that("two medians that are each a close call may both be a step off", {
  counts <- function(ones) rep(1:2, c(ones, 100 - ones))
  close <- function(control, treated) {
    interval(ate(quantile_of(y, 0.5) ~ w, data.frame(y = c(counts(control), counts(treated)),
                                                     w = rep(0:1, each = 100))))
  }
  expect_equal(close(52, 47), c(1, -1, 1))
  # Each is 1.6 standard errors from its next value, so one may be off, but hardly both.
  expect_equal(close(58, 42), c(1, 1 - sqrt(2), 1))
})

test_that("any two arms are compared as they would be alone", {
  fit <- ate(quantile_of(spend, 0.6) ~ site, d)
  alone <- ate(quantile_of(spend, 0.6) ~ site, droplevels(d[d$site != "a", ]))
  expect_equal(interval(list(effects = tidy(compare_arms(fit))[3, ])), interval(alone))
})

test_that("where a block lacks an arm, the control's quantile is over that arm's blocks", {
  d <- d[d$site != "c" | d$smoker == 1, ]
  fit <- unwarned(ate(quantile_of(y, 0.5) ~ site, d, blocks = ~ smoker))
  alone <- ate(quantile_of(y, 0.5) ~ site, droplevels(d[d$site != "b" & d$smoker == 1, ]))
  expect_equal(interval(list(effects = fit$effects[2, ])), interval(alone))
})

test_that("a joint test counts a lopsided interval by its longer side", {
  fit <- ate(quantile_of(spend, 0.8) ~ w, d, subgroups = ~ smoker)
  own <- tidy(fit, conf.level = 0.95)[2:3, ]
  wald <- diff(own$estimate)^2 / sum(own$std.error^2)
  longer <- pmax(own$conf.high - own$estimate, own$estimate - own$conf.low) / qnorm(0.975)
  expect_lt(anova(fit)$statistic[2], 0.95 * wald)
  expect_equal(anova(fit)$statistic[2], diff(own$estimate)^2 / sum(longer^2), tolerance = 0.05)
})

test_that("a quantile too far out has an open interval and a note, and a result stays small", {
  expect_message(fit <- ate(quantile_of(spend, 0.995) ~ w, d), "too far out for the rows")
  expect_equal(c(interval(fit)[-1], fit$effects$std.error), c(-Inf, Inf, NA))
  set.seed(2)
  big <- ate(quantile_of(y, 0.5) ~ w, data.frame(w = 0:1, y = rnorm(1e5) + 0:1))
  expect_lt(object.size(big), 1e5)
  expect_equal(big$effects$statistic, 1 / big$effects$std.error, tolerance = 0.2)
})

test_that("bad input is refused", {
  expect_refusal(ate(quantile_of(y, 90) ~ w, d), "between 0 and 1, such as 0.9, but is 90")
  expect_refusal(ate(quantile_of(y) ~ w, d), "quantile_of\\(y, probability\\)")
  expect_advice(ate(quantile_of(y, c(0.5, 0.9)) ~ w, d), "name each inside cbind()",
                ate(cbind(quantile_of(y, 0.5), quantile_of(y, 0.9)) ~ w, d),
                quantile(d$y[d$w == 1], c(0.5, 0.9), type = 1) -
                  quantile(d$y[d$w == 0], c(0.5, 0.9), type = 1))
  expect_refusal(ate(quantile_of(smoker, 0.3) ~ w, d, contrast = "lift"), "a quantile of 0")
  expect_refusal(ate(quantile_of(y, 0.5) ~ w, d, ~ y), "includes the outcome")
})
