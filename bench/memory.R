# Peak memory of the whole R process, data included, each in a fresh one; and the largest problems.
source("bench/common.R")
source("bench/growth.R")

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

# 20 million users with 50 covariates, in chunks that differ in their ids, arms and outcomes.
made_up_users <- function(chunks = 200, rows = 1e5) {
  set.seed(1)
  X <- matrix(rnorm(rows * 50), rows)
  noisy <- drop(X %*% (1 / 1:50)) + matrix(rnorm(rows * 20), rows)
  d <- data.frame(X = X, sessions = 1 + rpois(rows, 2))
  done <- 0
  function() {
    if (done == chunks) return(NULL)
    done <<- done + 1
    d$id <- (done - 1) * rows + seq_len(rows)
    d$W <- rbinom(rows, 1, 0.5)
    d[paste0("Y", 1:20)] <- lapply(1:20, function(k) noisy[, k] + d$W)
    d
  }
}

# Of twenty metrics, five are ratios.
summarise_users <- function(data, metrics) {
  outcomes <- c(paste0("Y", 1:15), sprintf("ratio_of(Y%d, sessions)", 16:20))[seq_len(metrics)]
  formula <- as.formula(paste0("cbind(", toString(paste0("m", seq_len(metrics), " = ", outcomes)),
                               ") ~ W"))
  ate(trial_moments(formula, data, reformulate(paste0("X.", 1:50)), id = ~ id))
}

# Making up the rows is not timed. Reading them from SQLite is, and so is the estimate.
stream <- function() {
  timed <- function(source, metrics, run, ...) {
    found <- in_fresh_r(java = "-Xmx512m", run, made_up_users, summarise_users, metrics, ...)
    data.frame(source, metrics, found$result,
               rows.a.second = found$result$rows / found$result$seconds, process.mb = found$peak)
  }
  file <- withr::local_tempfile()
  connection <- DBI::dbConnect(RSQLite::SQLite(), file)
  next_chunk <- made_up_users(chunks = 20)
  while (!is.null(d <- next_chunk())) DBI::dbWriteTable(connection, "users", d, append = TRUE)
  DBI::dbDisconnect(connection)
  rbind(by_row(c(1, 20), function(metrics) {
    timed("function", metrics, function(make, summarise, metrics) {
      next_chunk <- make()
      making <- 0
      spent <- system.time(fit <- summarise(function() {
        making <<- making + system.time(d <- next_chunk(), gcFirst = FALSE)[[3]]
        d
      }, metrics))[[3]]
      data.frame(rows = nobs(fit), seconds = spent - making, estimate = coef(fit)[[1]])
    })
  }), by_row(c(1, 20), function(metrics) {
    timed("SQLite", metrics, function(make, summarise, metrics, file) {
      users <- dplyr::tbl(DBI::dbConnect(RSQLite::SQLite(), file), "users")
      spent <- system.time(fit <- summarise(users, metrics))[[3]]
      data.frame(rows = nobs(fit), seconds = spent, estimate = coef(fit)[[1]])
    }, file)
  }))
}

run_parts(list(groups = ten_times_the_groups,
               peers = beside_peers, tenfold = ten_times_the_rows, largest = largest,
               stream = stream))
