# The parts of speed.R that compare the matrix kernels.
source("bench/turns.R")

# The default beside the Java kernel, and beside one crossprod(X).
bench_kernels <- function() {
  by_row(c("wide", "deep", "big"), function(name) {
    row <- take_turns(name, list(), list(kernel = "java"), 3)
    d <- make_workload(lasso_workloads, name)
    product <- seconds(function() crossprod(d$X))
    cbind(row, crossprod = product, warm.over.crossprod = row$warm / product)
  })
}

# Debian keeps the reference BLAS beside OpenBLAS, so a process can be started on either.
bench_reference_blas <- function() {
  files <- Sys.glob(paste0("/usr/lib/*/", c("blas/libblas", "lapack/liblapack"), ".so.3"))
  if (length(files) < 2) return(message("This part needs Debian's libblas3 and liblapack3."))
  env <- c(R_LD_LIBRARY_PATH = paste(c(dirname(files), R.home("lib")), collapse = ":"))
  take_turns("deep", list(env = env), list(kernel = "java", env = env), 3)
}

bench_big_glmnet <- function() {
  d <- make_workload(lasso_workloads, "big")
  race("big", function() ate.glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min"), function() {
    oracle_glmnet(d$X, d$Y, d$W, lambda.choice = "lambda.min", tight = FALSE)
  })
}
