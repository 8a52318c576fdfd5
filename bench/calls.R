# The calls that turns.R times. Each entry makes its data, and returns the call. None loads the
# package before it runs, so that a first call includes the loading.
source("bench/workloads.R")

on_data <- function(make, call) {
  force(make)
  function() {
    d <- make()
    function() call(d)
  }
}

on_workloads <- function(prefix, workloads, call) {
  stats::setNames(lapply(workloads, on_data, call), paste0(prefix, names(workloads)))
}

ate_of <- function(d, ...) {
  rows <- data.frame(Y = d$Y, W = d$W, group = seq_along(d$Y) %% 40)
  suppressWarnings(suppressMessages(crossEstimation::ate(Y ~ W, rows, d$X, ...)))
}

tiny_trials <- function() replicate(100, linear_trial(50, 10, 0, 0.5, "harmonic"), simplify = FALSE)

timed_calls <- c(
  on_workloads("", lasso_workloads, function(d) {
    crossEstimation::ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min")
  }),
  loop = on_data(tiny_trials, function(trials) {
    for (d in trials) crossEstimation::ate.glmnet(d$X, d$Y, d$W)
  }),
  on_workloads("cv_lasso.", lasso_workloads[raced_workloads], function(d) {
    crossEstimation::cv_lasso(d$X, d$Y)
  }),
  on_workloads("lasso_path.", lasso_workloads[raced_workloads], function(d) {
    crossEstimation::lasso_path(d$X, d$Y)
  }),
  on_workloads("forest.", forest_workloads, function(d) {
    crossEstimation::ate.randomForest(d$X, d$Y, d$W)
  }),
  on_workloads("default.", forest_workloads, ate_of),
  on_workloads("lasso.", forest_workloads, function(d) ate_of(d, "lasso")),
  on_workloads("blocked.", forest_workloads["small"], function(d) ate_of(d, "ols", ~ group))
)
