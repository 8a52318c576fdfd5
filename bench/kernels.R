# The parts of speed.R that compare the matrix kernels.

with_kernel <- function(kernel, work) {
  withr::with_options(list(crossEstimation.kernel = kernel), work)
}

# Each choice has a fresh process. Its first call is on seed 1, and its warm ones on three seeds.
bench_big <- function() {
  by_row(c("auto", "java", "jblas"), function(kernel) {
    run <- in_fresh_r(function(kernel) {
      options(crossEstimation.kernel = kernel)
      ran <- NULL
      time <- function(d) {
        set.seed(2)
        system.time(ran <<- ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"))[[3]]
      }
      first <- time(make_workload(lasso_workloads, "big"))
      over_seeds(3, function(seed) {
        d <- make_workload(lasso_workloads, "big", seed)
        warm <- time(d)
        product <- seconds(function() crossprod(d$X), budget = 2)
        data.frame(asked = kernel, ran = attr(ran, "kernel"), first, warm, crossprod = product,
                   first.over.crossprod = first / product, warm.over.crossprod = warm / product)
      })
    }, kernel)
    cbind(run$result, at.most = 6, mb = run$peak)
  })
}

bench_big_glmnet <- function() {
  d <- make_workload(lasso_workloads, "big")
  race("big", function() ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"), function() {
    oracle_glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min", tight = FALSE)
  })
}

# Java's seconds over jblas's, where cross-products take most of the time and where the factor does.
compare_kernels <- function() {
  set.seed(1)
  # The first size runs twice, and its first run only lets the JVM compile.
  times <- by_row(c(250, 250, 500, 1000, 1500, 2000), function(p) {
    X <- matrix(rnorm(3000 * p), 3000)
    y <- rnorm(3000)
    gain <- function(...) {
      time <- function() seconds(function() lasso_path(X, y, ...), warm = p < 1000, budget = 0.5)
      with_kernel("java", time()) / with_kernel("jblas", time())
    }
    data.frame(columns = p, cross.products = gain(nlambda = 1), with.factor = gain(lambda = 0))
  })
  cbind(times[-1, ], auto = engine_info()$kernel)
}

# Debian keeps the reference BLAS beside OpenBLAS, so a process can be started on either.
bench_kernels <- function() {
  compare <- function(...) {
    in_fresh_r(function() {
      source("bench/kernels.R")
      cbind(blas = basename(dirname(extSoftVersion()[["BLAS"]])), compare_kernels())
    }, ...)$result
  }
  reference <- Sys.glob("/usr/lib/*/blas/libblas.so.3")
  if (!length(reference)) {
    message("The reference BLAS (libblas3) was not found.")
    return(compare())
  }
  folders <- c(dirname(reference), Sys.glob("/usr/lib/*/lapack"), R.home("lib"))
  rbind(compare(), compare(env = c(R_LD_LIBRARY_PATH = paste(folders, collapse = ":"))))
}
