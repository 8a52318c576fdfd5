# Figures that could be taken for what they are not: summaries, blanks, margins and ranges.
need_packages("survival")
d <- seeded(data.frame(id = 1:400, w = 0:1, y = rnorm(400, 14), event = rbinom(400, 1, 0.4)))

test_that("aggregates are matched by name, and a bad figure is placed", {
  arm <- c("placebo", "active")[d$w + 1]
  named <- function(arms) {
    trial_aggregates(arms, table(arm), tapply(d$y, arm, mean), tapply(d$y, arm, sd))
  }
  expect_equal(figures(named(c("placebo", "active"))), figures(y ~ w, d))
  expect_error(named(c("placebo", "drug")), "`n` is named")
  expect_error(trial_aggregates(0:1, 100, c("0.1", "#DIV/0!")), "#DIV/0!\" in position 2")
  expect_message(trial_aggregates(0:1, 100, c(0.6, 0.7), sd = NA), "`sd` is missing.*as a rate")
})

test_that("the days of a ramp are blocks", {
  days <- list(arm = c(0, 1, 0, 1), n = c(99000, 1000, 50000, 50000), mean = c(3, 3, 1, 1) / 100)
  expect_warning(ate(do.call(trial_aggregates, days)), "ramped up")
  expect_silent(fit <- ate(do.call(trial_aggregates, c(days, list(block = c(1, 1, 2, 2))))))
  expect_equal(fit$effects$estimate, 0)
})

test_that("rates are not units, and nor are a table's cells", {
  days <- data.frame(w = 0:1, rate = c(100, 104, 101, 106, 99, 103) / 1000, visitors = 1000)
  expect_message(ate(rate ~ w, days, frequencies = visitors), "use trial_aggregates\\(\\)")
  cells <- as.data.frame(table(w = d$w, event = d$event, odd = d$id %% 3))
  expect_message(ate(event ~ w, cells), "`frequencies = ~ Freq`")
  bins <- data.frame(w = rep(0:1, each = 50), ms = c(1:50, 3:52), n = 1e7)
  expect_error(ate(quantile_of(ms, 0.85) ~ w, bins, frequencies = n), "needed for quantiles")
})

test_that("a blank that may mean none is not taken for a missing value in silence", {
  expect_warning(quietly(ate(ifelse(event == 1, y, NA) ~ w, d)), "\\b0\\b")
  expect_warning(quietly(ate(survival_at(Surv(y, ifelse(event == 1, 1, NA)), 14) ~ w, d)), "censor")
})

test_that("margins go by the names of effects, and must be possible", {
  fit <- ate(y ~ arm, transform(d, arm = id %% 3))
  statistics <- function(null) tidy(fit, null = null)$statistic
  expect_equal(statistics(c(arm2 = 2, arm1 = -1)), c(statistics(-1)[1], statistics(2)[2]))
  expect_error(statistics(c("1" = -1, "2" = 2)), "named by outcomes or by terms")
  expect_equal(statistics(c(lower = -1, upper = 2)), statistics(c(-1, 2)))
  expect_error(tidy(ate(event ~ w, d), null = -10, alternative = "greater"), "give -0.1")
})

test_that("each outcome has its own range", {
  d[d$id %% 10 < 2, c("y", "event")] <- NA
  upper <- function(...) attrition_bounds(..., data = d)$bounds$upper
  expect_equal(upper(cbind(event, y) ~ w, range = list(y = c(0, 40), event = 0:1)),
               c(upper(event ~ w, range = 0:1), upper(y ~ w, range = c(0, 40))))
  expect_message(upper(cbind(event, y) ~ w, range = c(0, 40)), "range for each outcome")
  expect_error(upper(cbind(event, y) ~ w, range = list(y = c(0, 40))), "range for each outcome")
})

test_that("who is missing shows the visits' order, and a timeout leaves a median", {
  visits <- transform(d, week2 = y + event, week12 = replace(y, id %% 4 < 2, NA))
  expect_warning(ate(cbind(week12, week2) ~ w, visits, missing = "dropout"), "time order")
  expect_equal(figures(quantile_of(replace(y, id %% 25 == 0, Inf), 0.5) ~ w, d),
               figures(quantile_of(replace(y, id %% 25 == 0, 1000), 0.5) ~ w, d))
})

test_that("the checks see a large count, a chunk, and one column among many", {
  counted <- data.frame(w = c(0, 0, 1, 1, 1), y = c(0, 10, 0, 10, 1e5), n = c(rep(25000, 4), 1))
  expect_match(unwarned(ate(y ~ w, counted, frequencies = n))$notes, "of the variance", all = FALSE)
  logged <- transform(d, y = abs(y - 14), leak = log(abs(y - 14)))
  expect_warning(trial_moments(y ~ w, logged, ~ leak, id = id), "`leak`")
  set.seed(1)
  X <- matrix(rnorm(400 * 400), 400)
  d$w <- rbinom(400, 1, ifelse(X[, 1] > 0, 0.75, 0.25))
  balance <- subset(tidy(check_trial(y ~ w, d, X)), check == "balance")
  expect_true(balance$flagged && balance$p.value > 0.01)
})
