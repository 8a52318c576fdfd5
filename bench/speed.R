# Times the package beside its peers, in one run, and prints ratios. Seconds are medians with a warm
# JVM, and include sending the data to Java.
source("bench/common.R")
invisible(loadNamespace("glmnet"))

lasso_estimate <- function(d) ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min")

bench_ate_glmnet <- function() {
  targets <- c(figure1 = 6, figure2 = 10, square = 20, wide = 20, tall = 60)
  by_row(names(targets), function(name) {
    d <- make_workload(lasso_workloads, name)
    row <- race(name, function() lasso_estimate(d), target = targets[[name]], function() {
      oracle_glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min", tight = FALSE)
    })
    withr::local_options(crossEstimation.early.stop = FALSE)
    cbind(row, ratio.without.stop = row$peer / seconds(function() lasso_estimate(d), warm = TRUE))
  })
}

bench_outcomes <- function() {
  d <- make_workload(lasso_workloads, "tall")
  rows <- data.frame(W = d$W, Y = d$Y + d$X[, 1:20] + rnorm(20 * length(d$Y)))
  time <- function(count) {
    formula <- reformulate("W", paste0("cbind(", toString(paste0("Y.", seq_len(count))), ")"))
    seconds(function() ate(formula, rows, d$X, "lasso"), warm = TRUE, budget = 5)
  }
  times <- data.frame(one = time(1), twenty = time(20))
  cbind(times, ratio = times$twenty / times$one, at.most = 3)
}

# What 9,999 draws add to a single one, in seconds.
bench_draws <- function() {
  set.seed(1)
  d <- linear_trial(10000, 10, 0.5, 0.5, "harmonic")
  rows <- data.frame(d[-1], pair = ave(d$W, d$W, FUN = seq_along))
  by_row(list(simple = NULL, paired = ~ pair), function(blocks) {
    time <- function(draws) {
      test <- function() randomization_test(Y ~ W, rows, d$X, "lasso", blocks, draws = draws)
      seconds(function() suppressWarnings(test()), warm = TRUE, budget = 1)
    }
    data.frame(paired = !is.null(blocks), added = time(9999) - time(1), at.most = 2)
  })
}

bench_cv_lasso <- function() {
  by_row(names(lasso_workloads), function(name) {
    d <- make_workload(lasso_workloads, name)
    race(name, function() cv_lasso(d$X, d$Y), function() glmnet::cv.glmnet(d$X, d$Y), 3)
  })
}

# The worst breach of the lasso's optimality conditions along a path, as a share of lambda.
optimality_error <- function(fit, x, y) {
  beta <- as.matrix(fit$beta)
  residuals <- y - x %*% beta - rep(fit$a0, each = nrow(x))
  scales <- sqrt(colMeans(x^2) - colMeans(x)^2)
  gradient <- sweep(crossprod(x, residuals) / nrow(x) / scales, 2, fit$lambda, "/")
  max(ifelse(beta == 0, abs(gradient) - 1, abs(gradient - sign(beta))))
}

bench_lasso_path <- function() {
  by_row(names(lasso_workloads), function(name) {
    d <- make_workload(lasso_workloads, name)
    cbind(race(name, function() lasso_path(d$X, d$Y), function() glmnet::glmnet(d$X, d$Y), 1.5),
          our.error = optimality_error(lasso_path(d$X, d$Y), d$X, d$Y),
          peer.error = optimality_error(glmnet::glmnet(d$X, d$Y), d$X, d$Y))
  })
}

bench_loop <- function() {
  set.seed(1)
  trials <- replicate(100, linear_trial(50, 10, 0, 0.5, "harmonic"), simplify = FALSE)
  race("100 calls, n = 50, p = 10", function() for (d in trials) ate.glmnet(d$X, d$Y, d$W),
       function() for (d in trials) oracle_glmnet(d$X, d$Y, d$W, tight = FALSE), 30)
}

bench_fresh <- function() {
  script <- function(load, fit) {
    code <- paste0(load, "; source('bench/workloads.R'); set.seed(1); ",
                   "d <- lasso_workloads$figure2(); fit <- ", fit,
                   "d$X, d$Y, d$W, lambda.choice = 'lambda.min')")
    function() stopifnot(system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(code))) == 0)
  }
  race("Rscript, figure2", script("library(crossEstimation)", "ate.glmnet("),
       script("source('tests/testthat/helper-oracle.R')", "oracle_glmnet(tight = FALSE, "), 1.5)
}

bench_forest <- function() {
  targets <- c(small = 5, wide = 5, large = 15)
  by_row(names(targets), function(name) {
    d <- make_workload(forest_workloads, name)
    row <- race(name, function() ate.randomForest(d$X, d$Y, d$W),
                function() oracle_forest(d$X, d$Y, d$W, engine = "ranger"), targets[[name]])
    # On `large`, randomForest takes far more than a minute.
    slow <- if (name == "large") NA else seconds(function() oracle_forest(d$X, d$Y, d$W))
    cbind(row, ratio.to.randomForest = slow / row$ours)
  })
}

bench_default <- function() {
  if (!have_trials()) return(NULL)
  actg <- two_arms(read_trial("actg175"))
  social <- read_trial("social_pressure")
  rbind(
    race("actg175, two arms", function() analyse(actg), target = 1 / 3, function() {
      oracle_forest(actg$data[actg$covariates], actg$data$cd420, actg$data$arms, engine = "ranger")
    }),
    data.frame(workload = "social_pressure", ours = seconds(function() analyse(social)), peer = NA,
               ratio = NA, target = NA)
  )
}

# Each size runs in a fresh process, twice if it is quick, so that its peak memory is its own.
bench_growth <- function() {
  rows <- by_row(10^(2:6), function(n) {
    run <- in_fresh_r(function(n) {
      set.seed(1)
      d <- nonlinear_trial(n, 20)
      fit <- function(...) suppressMessages(ate(Y ~ W, data.frame(d[-1]), d$X, ...))
      ratio <- NULL
      ours <- seconds(function() ratio <<- fit()$gain$variance.ratio, warm = n < 1e6, budget = 1)
      peer <- seconds(function() fit(learner_boost(0.2, 5, 200), folds = 3, repeats = 1),
                      budget = 1)
      data.frame(variance.ratio = ratio, ours, boost = peer, over.boost = ours / peer)
    }, n)
    data.frame(rows = n, run$result, mb = run$peak)
  })
  cbind(rows, time.growth = rows$ours / c(NA, head(rows$ours, -1)),
        memory.growth = rows$mb / c(NA, head(rows$mb, -1)))
}

bench_sparse <- function() {
  d <- make_workload(list(sparse = sparse_trial), "sparse")
  race("cv_lasso, 100,000 x 20,000", function() cv_lasso(d$X, d$Y),
       function() glmnet::cv.glmnet(d$X, d$Y), 1)
}

# Debian keeps the reference BLAS beside OpenBLAS, so a process can be started on either.
bench_blas <- function() {
  reference <- Sys.glob("/usr/lib/*/blas/libblas.so.3")
  if (!length(reference)) return(message("Skipped: the reference BLAS (libblas3) was not found."))
  time_all <- function() {
    times <- by_row(names(lasso_workloads), function(name) {
      d <- make_workload(lasso_workloads, name)
      vapply(list(ate.glmnet = function() ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"),
                  cv_lasso = function() cv_lasso(d$X, d$Y),
                  lasso_path = function() lasso_path(d$X, d$Y)), seconds, 0, TRUE, 1.5)
    })
    list(times = times, about = paste0(extSoftVersion()[["BLAS"]], ": ", engine_info()$reason))
  }
  folders <- c(dirname(reference), Sys.glob("/usr/lib/*/lapack"), R.home("lib"))
  usual <- in_fresh_r(time_all)$result
  slow <- in_fresh_r(time_all, env = c(R_LD_LIBRARY_PATH = paste(folders, collapse = ":")))$result
  cat(usual$about, slow$about, "Seconds on the second over seconds on the first:", sep = "\n")
  data.frame(workload = names(lasso_workloads), slow$times / usual$times)
}

run_parts(list(ate.glmnet = bench_ate_glmnet, cv_lasso = bench_cv_lasso,
               outcomes = bench_outcomes, draws = bench_draws, lasso_path = bench_lasso_path,
               loop = bench_loop, fresh = bench_fresh,
               forest = bench_forest, default = bench_default, growth = bench_growth,
               sparse = bench_sparse, blas = bench_blas))
