d <- coded_trial()
tested <- function(...) {
  unlist(tidy(...)[c("statistic", "p.value", "conf.low", "conf.high")], use.names = FALSE)
}
welch <- function(y, ...) {
  test <- t.test(y[d$z == 1], y[d$z == 0], ...)
  unname(c(test$statistic, test$p.value, test$conf.int))
}

test_that("a margin gives Welch's test and interval, on either side or both", {
  fit <- ate(y ~ z, d)
  for (side in c("two.sided", "greater", "less")) {
    expect_equal(tested(fit, null = 0.4, alternative = side, conf.level = 0.9),
                 welch(d$y, mu = 0.4, alternative = side, conf.level = 0.9))
    expect_equal(tested(fit, alternative = side), welch(d$y, alternative = side))
  }
  expect_equal(tidy(fit, null = 0), tidy(fit))
})

test_that("equivalence is the weaker of two one-sided tests, with the 90% interval", {
  fit <- ate(y ~ z, d)
  within <- welch(d$y, conf.level = 0.9)[3:4]
  expect_equal(tested(fit, null = c(-5, 2)),
               c(welch(d$y, mu = 2, alternative = "less")[1:2], within))
  expect_equal(tested(fit, null = c(0, 9)), c(welch(d$y, alternative = "greater")[1:2], within))
})

test_that("with few events the test is Miettinen and Nurminen's", {
  for (events in list(c(3, 1), c(0, 0), c(57, 60))) {
    rare <- data.frame(z = rep(1:0, each = 60), y = c(outer(1:60, events, `<=`)))
    fit <- unwarned(ate(y ~ z, rare))
    found <- tested(fit, null = -0.1, alternative = "greater")
    statistic <- score_statistic(events, c(60, 60), -0.1)
    expect_equal(found, c(statistic, pnorm(-statistic), confint(fit, level = 0.9)[1], Inf),
                 tolerance = 1e-6)
  }
})

test_that("on every scale and method, a limit is the margin whose p-value is 0.05", {
  fits <- list(
    ate(y ~ z, d, contrast = "ratio"), ate(y ~ z, d, contrast = "lift"),
    ate(event ~ z, d, contrast = "odds_ratio"), ate(hazard_ratio(Surv(time, status)) ~ z, d),
    ate(win_probability(y) ~ z, d), ate(y ~ took | z, d[1:100, ]), ate(age > 79 ~ z, d),
    compare_arms(ate(y ~ factor(site %% 3), d), c(0, 1, -1))
  )
  for (fit in fits) {
    lower <- tidy(fit, alternative = "greater")$conf.low
    upper <- tidy(fit, alternative = "less")$conf.high
    expect_equal(c(lower, upper), c(confint(fit, level = 0.9)))
    expect_equal(c(tidy(fit, null = lower, alternative = "greater")$p.value,
                   tidy(fit, null = c(lower - 1e-3, upper))$p.value), c(0.05, 0.05))
  }
  hazard <- fits[[4]]
  expect_equal(tidy(hazard, alternative = "less")$p.value, hazard$effects$p.value / 2)
  expect_equal(tidy(hazard, null = log(0.9), exponentiate = FALSE)$p.value,
               tidy(hazard, null = 0.9)$p.value)
  expect_equal(tested(ate(log(y) ~ z, d), null = c(0.8, 1.25), exponentiate = TRUE)[1:2],
               welch(log(d$y), mu = log(1.25), alternative = "less")[1:2])
})

test_that("families are adjusted on the margins' p-values, and max_t is Dunnett's on one side", {
  fit <- ate(y ~ factor(site %% 3), d)
  one <- tidy(fit, null = -1, alternative = "greater", adjust = "holm")
  expect_equal(one$p.adjusted, p.adjust(one$p.value))
  most <- tidy(fit, null = -1, alternative = "greater", adjust = "max_t")
  dunnett <- vapply(qnorm(1 - one$p.value), function(z) {
    rho <- cov2cor(vcov(fit))[1, 2]
    1 - integrate(function(x) dnorm(x) * pnorm((z - rho * x) / sqrt(1 - rho^2)), -Inf, z)$value
  }, 0)
  expect_equal(most$p.adjusted, dunnett, tolerance = 0.01)
  expect_true(all(most$conf.low < one$conf.low & most$conf.high == Inf))
  expect_advice(tidy(fit, null = c(-2, 2), adjust = "max_t"), 'Use "holm"',
                tidy(fit, null = c(-2, 2), adjust = "holm")$p.adjusted,
                p.adjust(tidy(fit, null = c(-2, 2))$p.value))
})

test_that("outcomes on different scales have their own margins, and each row says its scale", {
  fit <- ate(cbind(y, hr = hazard_ratio(Surv(time, status)), win = win_probability(y)) ~ z, d,
             contrast = "lift")
  expect_identical(tidy(fit)$scale, c("lift", "hazard_ratio", "win_probability"))
  expect_match(printed(fit), "y .* lift .*hr .* hazard ratio .*win .* win probability")
  expect_equal(unname(confint(fit, level = 0.8)[3, ]),
               c(confint(ate(win_probability(y) ~ z, d), level = 0.8)))
  expect_equal(tidy(fit, exponentiate = FALSE)$estimate,
               c(log1p(coef(fit)[1]), log(coef(fit)[2]), coef(fit)[3]), ignore_attr = TRUE)
  expect_advice(tidy(fit, null = 0.05), "as in null = list(`y` = 0.05)",
                tidy(fit, null = list(`y` = 0.05))$p.value,
                c(tidy(ate(y ~ z, d, contrast = "lift"), null = 0.05)$p.value,
                  fit$effects$p.value[-1]))
  withr::with_pdf(NULL, expect_silent(plot(fit)))
})

test_that("a margin that cannot be is refused", {
  fit <- ate(y ~ z, d, contrast = "ratio")
  expect_refusal(tidy(fit, null = -0.1), "impossible on the scale of the ratio")
  expect_refusal(tidy(fit, null = c(1.2, 0.8)), "a lower margin and then an upper one")
  expect_refusal(tidy(fit, null = c(0.8, 1.2), alternative = "less"), "Leave `alternative` out")
  expect_refusal(tidy(fit, null = NA), "must be one number")
  expect_refusal(tidy(fit, null = list(x = 1)), "named by outcomes")
  expect_refusal(tidy(fit, alternative = "up"), "`alternative`")
})
