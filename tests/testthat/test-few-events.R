# Rates have score tests and intervals. ScoreIntervalTest.java has the statistics in full.

# The second rate less the first, by maximizing the likelihood at each difference.
oracle_score <- function(rates, sizes, variance_ratio = 1, quantile = qnorm(0.975)) {
  statistic <- function(difference) {
    likelihood <- function(p) {
      p <- p + c(0, difference)
      sum(sizes * (rates * log(p) + (1 - rates) * log1p(-p)))
    }
    p <- optimize(likelihood, c(max(0, -difference), min(1, 1 - difference)), maximum = TRUE,
                  tol = 1e-13)$maximum + c(0, difference)
    (diff(rates) - difference) /
      sqrt(variance_ratio * sum(p * (1 - p) / sizes) * sum(sizes) / (sum(sizes) - 1))
  }
  limit <- function(side) {
    uniroot(function(difference) side * statistic(difference) + quantile,
            c(diff(rates) + side * 1e-6, side * 0.999), tol = 1e-12)$root
  }
  c(limit(-1), limit(1), 2 * pnorm(-abs(statistic(0))))
}

counted <- function(events, sizes, arms = seq_along(sizes) - 1) {
  data.frame(w = rep(arms, sizes), y = unlist(Map(function(k, n) seq_len(n) <= k, events, sizes)))
}

found <- function(effects) unlist(effects[c("conf.low", "conf.high", "p.value")], use.names = FALSE)

test_that("few events get Miettinen and Nurminen's interval, at any level and from a summary", {
  for (case in list(c(10, 0, 200, 50), c(0, 0, 30, 70), c(3, 9, 40, 45), c(56, 48, 60, 50))) {
    d <- counted(case[1:2], case[3:4])
    fit <- unwarned(ate(y ~ w, d))
    rates <- case[1:2] / case[3:4]
    expected <- oracle_score(rates, case[3:4])
    if (sum(rates) == 0) expected[3] <- 1
    expect_equal(found(fit$effects), expected, tolerance = 1e-6)
    expect_equal(c(confint(fit)), expected[1:2], tolerance = 1e-6)
    expect_equal(c(confint(fit, level = 0.8)), oracle_score(rates, case[3:4], 1, qnorm(0.9))[1:2],
                 tolerance = 1e-6)
    expect_equal(anova(fit)$p.value, expected[3], tolerance = 1e-6)
    summary <- unwarned(trial_moments(y ~ w, d, id = seq_len(nrow(d))))
    expect_equal(unwarned(ate(summary))$effects, fit$effects)
    expect_equal(found(unwarned(ate(100 + 5 * y ~ w, d))$effects)[1:2],
                 if (sum(rates) > 0) 5 * expected[1:2] else c(-Inf, Inf), tolerance = 1e-6)
  }
  expect_output(print(fit), "score method")
})

test_that("`interval` gives Welch's, and the result names its method", {
  d <- counted(c(10, 25), c(200, 50))
  wald <- unwarned(ate(y ~ w, d, interval = "wald"))
  expect_equal(c(confint(wald)), -rev(t.test(y ~ w, d)$conf.int[1:2]))
  summary <- trial_moments(y ~ w, d, id = seq_len(nrow(d)))
  expect_equal(unwarned(ate(summary, interval = "wald"))$effects, wald$effects)
  expect_identical(c(tidy(wald)$method, tidy(unwarned(ate(y ~ w, d)))$method), c("wald", "score"))
  expect_refusal(ate(y ~ w, d, interval = "exact"), "`interval`")
})

test_that("a ratio with no events in an arm is printed, tabled, plotted and taken to any level", {
  withr::local_pdf(NULL)
  d <- counted(c(12, 0, 5), c(500, 500, 500), c("a", "b", "c"))
  for (control in c("a", "b")) {
    fit <- unwarned(ate(y ~ w, d, control = control, contrast = "ratio"))
    expect_identical(coef(fit)[[1]], if (control == "a") 0 else Inf)
    expect_equal(unname(confint(fit, level = 0.9)),
                 unname(confint(unwarned(update(fit, conf.level = 0.9)))))
    expect_output(print(summary(fit)), "score method")
    expect_output(print(effect_table(fit)), "0/500")
    expect_silent(plot(fit))
  }
  expect_equal(coef(compare_arms(fit))[["c vs a"]], 5 / 12)
})

test_that("joint tests, comparisons, families and sequences use it too", {
  sizes <- c(400, 60, 60)
  d <- counted(c(16, 0, 6), sizes)
  fit <- unwarned(ate(y ~ w, d))
  pearson <- unwarned(chisq.test(d$w, d$y))$statistic[[1]] * 519 / 520
  expect_equal(anova(fit)$p.value, pchisq(pearson, 2, lower.tail = FALSE))
  pairs <- compare_arms(fit)
  ratio <- (520 / 519) / (120 / 119)
  expect_equal(found(tidy(pairs)[3, ]), oracle_score(c(0, 0.1), c(60, 60), ratio), tolerance = 1e-6)
  expect_equal(unname(confint(pairs, level = 0.5)[3, ]),
               oracle_score(c(0, 0.1), c(60, 60), ratio, qnorm(0.75))[1:2], tolerance = 1e-6)
  expect_equal(tidy(fit, adjust = "max_t")$conf.low, unname(confint(fit, level = sqrt(0.95))[, 1]),
               tolerance = 0.01)
  # The normal mixture's boundary, at the planned size.
  mixing <- -2 * log(0.05) + log(1 - 2 * log(0.05))
  boundary <- sqrt((1 + 1 / mixing) * log((1 + mixing) / 0.05^2))
  expect_equal(unname(confint(fit, sequential = 520)[1, ]),
               oracle_score(c(0.04, 0), c(400, 60), (520 / 519) / (460 / 459), boundary)[1:2],
               tolerance = 1e-6)
})

test_that("a subgroup with no events has an interval, and a part in the test of interaction", {
  d <- rbind(cbind(counted(c(0, 0), c(50, 50)), g = "a"),
             cbind(counted(c(4, 30), c(60, 60)), g = "b"))
  fit <- unwarned(ate(y ~ w, d, subgroups = ~ g))
  expect_equal(found(fit$effects[2, ])[1:2], oracle_score(c(0, 0), c(50, 50))[1:2],
               tolerance = 1e-6)
  # Pearson's statistic at the likeliest rates that have a common difference.
  rates <- c(0, 0, 4, 30) / c(50, 50, 60, 60)
  sizes <- c(50, 50, 60, 60) * c(99 / 100, 99 / 100, 119 / 120, 119 / 120)
  likelihood <- function(p, arms) {
    sum(sizes[arms] * (rates[arms] * log(p) + (1 - rates[arms]) * log1p(-p)))
  }
  best <- function(f) optimize(f, c(0, 0.45), maximum = TRUE, tol = 1e-12)$maximum
  restricted <- function(difference) {
    unlist(lapply(list(1:2, 3:4), function(arms) {
      best(function(p) likelihood(p + c(0, difference), arms)) + c(0, difference)
    }))
  }
  p <- restricted(best(function(difference) likelihood(restricted(difference), 1:4)))
  expect_equal(expect_silent(anova(fit))$statistic[2], sum(sizes * (rates - p)^2 / (p * (1 - p))),
               tolerance = 1e-4)
})

test_that("an outcome that never varies rules nothing out", {
  d <- data.frame(w = 0:1, y = rep(7, 20))
  fit <- unwarned(ate(y ~ w, d))
  expect_equal(found(fit$effects), c(-Inf, Inf, NA))
  expect_equal(c(confint(fit, level = 0.5)), c(-Inf, Inf))
})
