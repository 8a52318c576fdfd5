# Tests and intervals. An effect's figures are its estimate, standard error, statistic, degrees of
# freedom, p-value and two limits, as the record Effect has them.

# For each scale: the link of an arm's value and its slope; the reported figure and its slope.
scales <- list(
  difference = list(link = identity, slope = function(x) 1, report = identity,
                    stretch = function(x) 1, family = "identity"),
  ratio = list(link = log, slope = function(x) 1 / x, report = exp, stretch = exp, family = "log"),
  lift = list(link = log, slope = function(x) 1 / x, report = expm1, stretch = exp, family = "log"),
  odds = list(link = qlogis, slope = function(x) 1 / (x * (1 - x)), report = exp, stretch = exp,
              family = "logit"),
  win = list(report = plogis, stretch = dlogis)
)

root <- function(f, between, ...) uniroot(f, between, tol = 1e-14, ...)$root

figures <- function(found, statistic, limits, scale = scales$difference, df = found$df,
                    test_df = df) {
  c(scale$report(found$estimate), scale$stretch(found$estimate) * sqrt(found$variance), statistic,
    df, 2 * pt(-abs(statistic), test_df), scale$report(limits))
}

wald <- function(found, scale = scales$difference, level = 0.95) {
  se <- sqrt(found$variance)
  limits <- found$estimate + c(-1, 1) * qt((1 + level) / 2, found$df) * se
  figures(found, found$estimate / se, limits, scale)
}

# The null values at which a statistic, which falls as they rise, is critical.
invert <- function(statistic, found, critical, reach = 2 * critical * sqrt(found$variance)) {
  vapply(c(-1, 1), function(side) {
    root(function(null) side * statistic(null) + critical, found$estimate + side * c(1e-7, reach))
  }, 0)
}

# The delta method for a contrast of one column's means, on a scale.
on_scale <- function(d, column, arm, scale, ...) {
  means <- vapply(c(0, arm), function(own) arm_mean(d, column, own, arm)$estimate, 0)
  slopes <- only(d, arm) * scale$slope(means[2]) - only(d, 0) * scale$slope(means[1])
  found <- linear(d, weigh(d, column, slopes), c(0, arm), ...)
  modifyList(found, list(estimate = diff(scale$link(means)), means = means))
}

# The figures of a result of t.test, or of estimatr's fit for one coefficient.
of_t_test <- function(test) {
  estimate <- if (length(test$estimate) == 2) -diff(test$estimate) else test$estimate
  c(estimate, test$stderr, test$statistic, test$parameter, test$p.value, test$conf.int)
}

of_estimatr <- function(fit, k = length(fit$coefficients)) {
  fields <- c("coefficients", "std.error", "statistic", "df", "p.value", "conf.low", "conf.high")
  vapply(fit[fields], `[[`, 0, k)
}

# One arm of a comparison with rare values. Once its mean has moved by x toward a side, its rows
# have the variance `variance + growth * x - x^2`. A sparse arm's rows move to an end of `range`,
# and another arm's distribution is tilted.
rare_arm <- function(scores, outcomes, w, range) {
  mean <- weighted.mean(scores, w)
  variance <- weighted.mean((scores - mean)^2, w)
  size <- sum(w)^2 / sum(w^2)
  others <- 1 - max(rowsum(w, outcomes)) / sum(w)
  room <- abs(range - mean)
  sparse <- others < 0.5 && others * size < 9.5
  growth <- if (sparse) ifelse(room > 0, room - variance / room, 0) else
    c(-1, 1) * weighted.mean((scores - mean)^3, w) / variance
  list(size = size, variance = variance, growth = growth)
}

# A gap from the estimate, over the standard error at that null value. The two means move there by
# quasi-likelihood, each by its variance over its size times a common multiplier.
rare_statistic <- function(control, treated, variance, gap) {
  growth <- if (gap > 0) c(control$growth[1], treated$growth[2]) else
    c(control$growth[2], treated$growth[1])
  sizes <- c(control$size, treated$size)
  moves <- function(log_multiplier) {
    b <- growth - sizes / exp(log_multiplier)
    (b + sqrt(b^2 + 4 * c(control$variance, treated$variance))) / 2
  }
  x <- moves(root(function(at) sum(moves(at)) - abs(gap), c(-12, 30)))
  -gap / sqrt(variance + max(0, sum(x * (growth - x) / sizes)))
}
