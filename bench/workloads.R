# The benchmark's workloads. Each returns list(X, Y, W) with a true effect of 1.

# Gaussian features with AR(rho) covariance.
ar_design <- function(n, p, rho) {
  X <- matrix(rnorm(n * p), n, p)
  if (rho != 0) for (j in seq_len(p)[-1]) X[, j] <- rho * X[, j - 1] + sqrt(1 - rho^2) * X[, j]
  X
}

linear_trial <- function(n, p, rho, share, signal) {
  X <- ar_design(n, p, rho)
  W <- rbinom(n, 1, share)
  harmonic <- sample(1 / seq_len(p))
  beta <- if (signal == "single") c(1, numeric(p - 1)) else 2 * harmonic / sqrt(sum(harmonic^2))
  list(X = X, Y = drop(X %*% beta) + W + rnorm(n), W = W)
}

nonlinear_trial <- function(n, p) {
  X <- matrix(runif(n * p), n, p)
  W <- rbinom(n, 1, 0.5)
  mu <- 10 * sin(pi * X[, 1] * X[, 2]) + 20 * (X[, 3] - 0.5)^2 + 10 * X[, 4] + 5 * X[, 5]
  list(X = X, Y = mu + W + rnorm(n), W = W)
}

lasso_workloads <- list(
  figure1 = function() linear_trial(200, 500, 0, 0.2, "single"),
  figure2 = function() linear_trial(400, 500, 0.8, 0.5, "harmonic"),
  square = function() linear_trial(2000, 1000, 0.5, 0.5, "harmonic"),
  wide = function() linear_trial(500, 20000, 0.5, 0.5, "harmonic"),
  tall = function() linear_trial(200000, 100, 0.5, 0.5, "harmonic"),
  deep = function() linear_trial(20000, 1000, 0.5, 0.5, "harmonic"),
  big = function() linear_trial(20000, 2000, 0.5, 0.5, "harmonic")
)

# glmnet takes minutes on the last two, which are therefore measured apart.
raced_workloads <- setdiff(names(lasso_workloads), c("deep", "big"))

forest_workloads <- list(
  small = function() nonlinear_trial(2000, 12),
  wide = function() linear_trial(400, 500, 0.8, 0.5, "harmonic"),
  large = function() nonlinear_trial(30000, 20)
)

# 65 non-zeros in each column, and 200 columns that matter.
sparse_trial <- function(n = 1e5, p = 2e4) {
  X <- Matrix::rsparsematrix(n, p, nnz = 65 * p, rand.x = rexp)
  W <- rbinom(n, 1, 0.5)
  list(X = X, Y = as.vector(X[, 1:200] %*% rnorm(200, sd = 2)) + W + rnorm(n), W = W)
}

# Every kind of outcome on the same rows. `seen` and `last` are the later visits after dropout.
kinds_trial <- function(n) {
  d <- data.frame(w = rbinom(n, 1, 0.5), matrix(rnorm(10 * n), n))
  signal <- d$X1 + d$X2 / 2
  time <- rexp(n, exp(-signal / 2))
  d$time <- pmin(time, rexp(n, 0.4))
  d$cause <- (time == d$time) * (1 + rbinom(n, 1, 0.3))
  d$y <- signal + rnorm(n)
  d[c("first", "second")] <- d$y + rnorm(2 * n)
  d$seen <- replace(d$second, runif(n) < plogis(d$first / 2 - 2), NA)
  d$last <- replace(d$y, is.na(d$seen) | runif(n) < plogis(d$second / 2 - 2), NA)
  d
}
