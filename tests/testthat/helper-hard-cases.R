# Small simulated trials on which an adjustment can go wrong, for the tests and for
# bench/precision.R. Each gives a data frame with the outcome y, the treatment w, perhaps `cluster`,
# and covariates. The true effect is 0.

dealt <- function(n, share = 0.5) as.numeric(sample(n) <= n * share)

baseline_trial <- function(n) {
  x <- rnorm(n)
  data.frame(y = 0.8 * x + 0.6 * rnorm(n), w = dealt(n), x)
}

# Some values of x are a code for "unknown" that nobody cleaned.
wild_trial <- function(code = 9999, rows = 1, outcome = identity) {
  x <- rnorm(80, 50, 10)
  data.frame(y = outcome(x / 10 + 0.6 * rnorm(80)), w = dealt(80),
             x = replace(x, seq_len(rows), code), z = rnorm(80))
}

# Here the extreme values are real, and a straight line through them is right.
revenue_trial <- function() {
  u <- rnorm(400)
  spend <- function() exp(1.3 * u + 0.6 * rnorm(400))
  data.frame(y = spend(), w = dealt(400), before = spend(), visits = rpois(400, exp(u)),
             z = rnorm(400))
}

hard_covariates <- list(
  wild_value = wild_trial,
  # Laboratory values, whose logarithms matter.
  skewed = function() {
    X <- matrix(exp(1.5 * rnorm(400)), 80)
    data.frame(y = log(X[, 1]) + 0.5 * log(X[, 2]) + rnorm(80), w = dealt(80), X)
  },
  revenue = revenue_trial,
  baseline_10 = function() baseline_trial(10),
  baseline_20 = function() baseline_trial(20),
  # A cluster's mean of x says much more than a row's x.
  context = function() {
    cluster <- rep(1:16, sample(5:40, 16, TRUE))
    level <- rnorm(16)[cluster]
    n <- length(cluster)
    data.frame(y = level + 0.3 * rnorm(16)[cluster] + rnorm(n), w = dealt(16)[cluster], cluster,
               x = level + 2 * rnorm(n), z = rnorm(n))
  },
  events = function() {
    X <- matrix(rnorm(360), 90)
    data.frame(y = rbinom(90, 1, plogis(-2 + 2.5 * X[, 1] + X[, 2])), w = dealt(90), X)
  }
)

# A long-tailed baseline through which a straight line holds, as in a test on regions or on revenue.
tailed_trial <- function(n, spread, noise) {
  function() {
    before <- rlnorm(n, 6, spread)
    data.frame(y = before * rlnorm(n, 0, noise), w = dealt(n), before, z = rnorm(n))
  }
}

hard_tails <- list(regions = tailed_trial(50, 1, 0.05), accounts = tailed_trial(200, 2, 0.1),
                   shoppers = tailed_trial(2000, 2, 0.2))

normal_trial <- function(n, p, outcome, share = 0.5) {
  function() {
    X <- matrix(rnorm(n * p), n)
    w <- dealt(n, share)
    data.frame(y = outcome(X, w, rnorm(n)), w, X)
  }
}

# Each suits one kind of member. The effect is still 0 on average.
hard_shapes <- list(
  counts = normal_trial(500, 4, function(X, w, e) rpois(500, exp(1 + X[, 1] + 0.5 * X[, 2]))),
  u_shape = normal_trial(400, 4, function(X, w, e) X[, 1]^2 * exp(0.3 * e)),
  opposite_slopes = normal_trial(400, 10, function(X, w, e) (2 * w - 1) * rowSums(X) / 2 + e, 0.2),
  wide_sparse = normal_trial(400, 300, function(X, w, e) drop(X %*% (1 / 1:300)) + e),
  wide_dense = normal_trial(400, 150, function(X, w, e) rowSums(X) / 6 + e),
  wide_events = normal_trial(400, 150, function(X, w, e) X[, 1] + X[, 2] + e > 1),
  lines_and_steps = normal_trial(4000, 60, function(X, w, e) {
    rowSums(X) / 6 + 2 * (abs(X[, 1]) > 0.7) + e / 2
  })
)

# Wild values that are nearer, more, or in other company.
other_wild_values <- list(
  six_sd = function() wild_trial(110),
  ten_sd = function() wild_trial(150),
  three_negative = function() wild_trial(-9, 3),
  a_fifth = function() wild_trial(999, 16),
  with_events = function() wild_trial(outcome = function(y) y > 5.5),
  with_a_long_tail = function() wild_trial(150, outcome = exp),
  in_revenue = function() transform(revenue_trial(), before = replace(before, 1, 9999)),
  plausible_in_revenue = function() transform(revenue_trial(), before = replace(before, 1, 300))
)

fit_case <- function(data, ...) {
  ate(y ~ w, data, ~ ., ..., clusters = if ("cluster" %in% names(data)) ~ cluster)
}

# The default's squared error and squared width over the unadjusted ones, and both coverages.
score_case <- function(draw, runs) {
  fits <- replicate(runs, {
    data <- draw()
    vapply(c("auto", "none"), function(learner) {
      fit <- suppressWarnings(suppressMessages(fit_case(data, learner)))
      c(coef(fit)^2, diff(c(confint(fit)))^2, prod(confint(fit)) <= 0)
    }, numeric(3))
  })
  means <- unname(rowMeans(fits, dims = 2))
  list(error = means[1, 1] / means[1, 2], width = means[2, 1] / means[2, 2], coverage = means[3, 1],
       unadjusted.coverage = means[3, 2])
}
