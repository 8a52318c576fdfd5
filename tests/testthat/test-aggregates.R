d <- metric_trial(3000)
d$rare <- as.numeric(d$spend > 9.5)
d$bought <- as.numeric(d$orders > 0)
d$share <- plogis(d$spend - 4)

# A row for each outcome, arm and wave.
figures_of <- function(outcomes, rates = character()) {
  do.call(rbind, lapply(outcomes, function(outcome) {
    by <- function(figure) aggregate(d[[outcome]], d[c("variant", "wave")], figure)
    with(by(function(y) sum(!is.na(y))), data.frame(
      arm = variant, n = x, mean = by(function(y) mean(y, na.rm = TRUE))$x, outcome,
      sd = if (outcome %in% rates) NA else by(function(y) sd(y, na.rm = TRUE))$x
    ))
  }))
}

aggregated <- function(...) do.call(trial_aggregates, figures_of(...))
compared <- function(fit) tidy(fit)[2:8]

test_that <- test_despite_design

test_that("every contrast is that of the rows, from rates or from standard deviations", {
  for (outcome in c("spend", "rating", "bought", "rare", "share")) {
    contrasts <- c("difference", "ratio", "lift", if (all(d[[outcome]] %in% 0:1)) "odds_ratio")
    for (contrast in c(contrasts, if (outcome == "share") "odds_ratio")) {
      rows <- unwarned(ate(reformulate("variant", outcome), d, contrast = contrast))
      for (rates in list(character(), c("bought", "rare"))) {
        fit <- ate(aggregated(outcome, rates), contrast = contrast)
        expect_equal(compared(fit), compared(rows), tolerance = 1e-10)
        expect_equal(fit$arms, rows$arms)
      }
    }
  }
  expect_match(printed(ate(aggregated("rare", "rare"))), "score method")
})

test_that("so are comparisons, multiplicity and sequential intervals", {
  fit <- ate(aggregated("spend"))
  rows <- ate(spend ~ variant, d)
  expect_equal(tidy(compare_arms(fit), adjust = "max_t"),
               tidy(compare_arms(rows), adjust = "max_t"))
  expect_equal(anova(fit)[2:5], anova(rows)[2:5])
  expect_message(fit <- ate(aggregated(c("spend", "rating", "bought"), "bought")), "given as 0")
  rows <- quietly(ate(cbind(spend, rating, bought) ~ variant, d))
  expect_equal(tidy(fit, adjust = "holm")[-1], tidy(rows, adjust = "holm")[-1])
  expect_equal(confint(fit, sequential = 1e4), confint(rows, sequential = 1e4), ignore_attr = TRUE)
  expect_equal(c(nobs(fit), vcov(fit)[1, 3]), c(3000, 0))
})

test_that("arms with no events, billions of units, and merged days are right", {
  none <- data.frame(w = rep(0:1, c(40, 30)), y = 0)
  expect_equal(compared(unwarned(ate(trial_aggregates(0:1, c(40, 30), c(0, 0))))),
               compared(unwarned(ate(y ~ w, none))))
  huge <- ate(trial_aggregates(c("control", "new"), 5e9, c(0.1, 0.10001)))
  expect_equal(huge$effects$std.error, sqrt((0.09 + 0.10001 * 0.89999) / (5e9 - 1)))
  days <- lapply(split(figures_of("spend"), rep(1:3, each = 3)), do.call, what = trial_aggregates)
  expect_equal(compared(ate(Reduce(merge, days))), compared(ate(spend ~ variant, d)))
  expect_equal(tidy(check_trial(trial_aggregates(0:1, c(480, 560), c(0.1, 0.2))))$p.value[1],
               binom.test(480, 1040)$p.value)
})

test_that("an arm with no units is lost, and a logical one merges once reopened", {
  checked <- check_trial(trial_aggregates(c("a", "b", "c"), c(50, 50, 0), c(0.1, 0.2, NA)))
  expect_match(tidy(checked)$detail[tidy(checked)$flagged], '"c"')
  flags <- trial_aggregates(c(FALSE, TRUE), 50, c(0.1, 0.2))
  expect_equal(sum(merge(read_trial_moments(flags$bytes), flags)$rows), 200)
  file <- tempfile()
  saveRDS(flags, file)
  expect_advice(read_trial_moments(file), "readRDS", ate(readRDS(file)), 0.1)
})

test_that("figures that cannot be are refused", {
  expect_advice(trial_aggregates(0:1, 200, c(20, 31)), "Divide a count of events by the units",
                ate(trial_aggregates(0:1, 200, c(20, 31) / 200)), 0.055)
  expect_refusal(trial_aggregates(0:1, c(10.5, 10), c(0.1, 0.2)), "whole numbers")
  expect_refusal(trial_aggregates(0:1, 10, 0.1), "`mean` must have a value for each of the 2")
  expect_refusal(trial_aggregates(0:1, 10, c(1, NA), 1), "`mean` is missing in position 2")
  expect_refusal(trial_aggregates(0:1, 10, c(0.5, 0.6), c(1, NA)), "`sd` is missing in position 2")
  expect_refusal(trial_aggregates(0:1, 10, 1:2, -1), "standard deviation")
  expect_refusal(trial_aggregates(0:1, 10, c("a", "b")), "`mean` must be numbers")
  expect_refusal(trial_aggregates(c(0, 1, 0), 10, 1:3, 1, c("a", "a", "b")),
                 'no figures for arm "1"')
  expect_refusal(ate(aggregated("spend"), contrast = "odds_ratio"), "between 0 and 1")
})
