# Peak memory of the whole R process, data included, each in a fresh one; and the largest problems.
source("bench/common.R")

# `make` and `fit` are calls; `fit` sees the data as d. The time includes starting Java.
measure <- function(make, fit, ...) {
  run <- in_fresh_r(function(make, fit) {
    set.seed(1)
    d <- eval(make)
    system.time(eval(fit))[["elapsed"]]
  }, make, fit, ...)
  c(seconds = run$result, mb = run$peak)
}

lasso <- quote(ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"))
forest <- quote(ate.randomForest(d$X, d$Y, d$W))

beside_peers <- function() {
  compare <- function(workloads, name, ours, peer) {
    make <- bquote(.(workloads)[[.(name)]]())
    data.frame(fit = deparse(ours[[1]]), workload = name, data.alone = measure(make, NULL)[["mb"]],
               ours = measure(make, ours)[["mb"]], peer = measure(make, peer)[["mb"]])
  }
  glmnet <- quote(oracle_glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min", tight = FALSE))
  ranger <- quote(oracle_forest(d$X, d$Y, d$W, engine = "ranger"))
  rbind(by_row(raced_workloads, function(name) {
    compare(quote(lasso_workloads), name, lasso, glmnet)
  }), by_row(names(forest_workloads), function(name) {
    compare(quote(forest_workloads), name, forest, ranger)
  }))
}

ten_times_the_rows <- function() {
  scaled <- function(workloads, fit) {
    by_row(names(workloads), function(name) {
      make <- body(workloads[[name]])
      once <- measure(make, fit)
      make[[2]] <- 10 * make[[2]]
      ten <- measure(make, fit)
      data.frame(fit = deparse(fit[[1]]), workload = name, rows = make[[2]], t(ten),
                 time.growth = ten[["seconds"]] / once[["seconds"]])
    })
  }
  rbind(scaled(lasso_workloads[raced_workloads], lasso), scaled(forest_workloads, forest))
}

largest <- function() {
  sparse <- quote(ate(Y ~ W, data.frame(d[-1]), d$X, learner = "lasso"))
  data.frame(problem = c("sparse lasso, 100,000 x 20,000", "forest, 1,000,000 x 20"),
             rbind(measure(quote(sparse_trial()), sparse),
                   measure(quote(nonlinear_trial(1e6, 20)), forest)))
}

# Only summarising and merging are timed, not making up the rows.
stream <- function() {
  run <- in_fresh_r(java = "-Xmx512m", function() {
    set.seed(1)
    rows <- 2e5
    X <- matrix(rnorm(rows * 50), rows)
    signal <- drop(X %*% (1 / 1:50))
    total <- NULL
    spent <- 0
    for (chunk in 1:100) {
      d <- data.frame(id = (chunk - 1) * rows + seq_len(rows), W = rbinom(rows, 1, 0.5))
      d$Y <- signal + d$W + rnorm(rows)
      spent <- spent + system.time(gcFirst = FALSE, {
        part <- trial_moments(Y ~ W, d, X, id = ~ id)
        total <- if (is.null(total)) part else merge(total, part)
      })[["elapsed"]]
    }
    fit <- ate(total)
    data.frame(rows = nobs(fit), seconds = spent, rows.a.second = nobs(fit) / spent,
               estimate = coef(fit), heap.mb = engine_info()$heap.mb)
  })
  cbind(run$result, process.mb = run$peak)
}

run_parts(list(peers = beside_peers, tenfold = ten_times_the_rows, largest = largest,
               stream = stream))
