need_packages("callr", "glmnet", "withr")

on_kernel <- function(kernel, work, threads = 2) {
  withr::local_options(crossEstimation.kernel = kernel, crossEstimation.threads = threads)
  work
}

has_jblas <- nzchar(system.file("native", "crossEstimation.so", package = "crossEstimation"))

# Each shape takes another route, and has enough active features for their factor to grow in blocks.
for (shape in list(c(5000, 160), c(1450, 300), c(240, 660))) {
  test_that(paste("both kernels give glmnet's estimate on", shape[1], "by", shape[2]), {
    set.seed(shape[2])
    X <- matrix(rnorm(prod(shape)), shape[1])
    W <- rep(0:1, length.out = shape[1])
    Y <- drop(X %*% (2 / sqrt(seq_len(shape[2])))) * (1 + W / 2) + rnorm(shape[1])
    fold <- oracle_folds(W, 5)
    expected <- oracle_glmnet(X, Y, W, lambda.choice = "lambda.min", fold = fold)
    for (kernel in c("java", if (has_jblas) "jblas")) {
      fit <- function(threads) {
        on_kernel(kernel, ate.glmnet(X, Y, W, lambda.choice = "lambda.min", foldid = fold), threads)
      }
      found <- fit(1)
      expect_equal(c(found$tau, found$var), c(expected$tau, expected$var), tolerance = 1e-5)
      expect_identical(attr(found, "kernel"), kernel)
      expect_identical(fit(3), found)
    }
  })
}

test_that("both kernels give lm's slopes, with dependent columns in several blocks", {
  set.seed(1)
  X <- matrix(rnorm(3000 * 300), 3000)
  X[, c(40, 130, 131, 290)] <- X[, 1:4] + X[, 5:8]
  d <- data.frame(y = rowSums(X) + rnorm(3000), w = 0:1)
  expected <- coef(lm(y ~ w * scale(X, scale = FALSE), d))[["w"]]
  for (kernel in c("java", if (has_jblas) "jblas")) {
    fit <- on_kernel(kernel, suppressMessages(ate(y ~ w, d, X, "ols", cross_fit = FALSE)))
    expect_equal(fit$effects$estimate, expected, tolerance = 1e-9)
    expect_identical(fit$kernel, kernel)
  }
})

test_that("a large problem takes the kernel that the trial chose, and gives glmnet's path", {
  set.seed(1)
  X <- matrix(rnorm(12000 * 950), 12000)
  y <- drop(X %*% rnorm(950, sd = 0.1)) + rnorm(12000)
  lambda <- c(0.2, 0.05, 0.01)
  expected <- as.matrix(converged(glmnet::glmnet, X, y, lambda = lambda, thresh = 1e-18)$beta)
  for (kernel in c("auto", "java", if (has_jblas) "jblas")) {
    fit <- on_kernel(kernel, lasso_path(X, y, lambda = lambda))
    expect_equal(as.matrix(fit$beta), expected, tolerance = 1e-6)
    expect_identical(fit$kernel, on_kernel(kernel, engine_info())$kernel)
  }
})

test_that("jblas loads in silence on any Java that R starts", {
  skip_if_not(has_jblas)
  run <- callr::rscript(withr::local_tempfile(lines = "cat(crossEstimation::engine_info()$reason)"),
                        show = FALSE)
  expect_match(run$stdout, "^jblas ran at")
  expect_identical(run$stderr, "")
})

test_that("products made on many threads at once are those of one thread", {
  skip_if_not(has_jblas)
  set.seed(1)
  X <- matrix(rnorm(900 * 400), 900)
  y <- drop(X %*% rnorm(400, sd = 0.1)) + rnorm(900)
  expected <- crossprod(X)
  for (shape in list(list(1:900, 1:100), list(1:900, 1:400), list(1:80, 1:400))) {
    curve <- function() {
      rows <- shape[[1]]
      fit <- cv_lasso(X[rows, shape[[2]]], y[rows], foldid = rows %% 20, nlambda = 25,
                      lambda.min.ratio = 0.05)
      fit[c("cvm", "cvsd")]
    }
    alone <- on_kernel("jblas", curve(), threads = 1)
    expect_equal(on_kernel("java", curve()), alone, tolerance = 1e-6)
    for (again in 1:3) expect_identical(on_kernel("jblas", curve(), threads = 32), alone)
  }
  expect_identical(crossprod(X), expected)
})

# Debian keeps the reference BLAS beside OpenBLAS, so its R can be started on either.
reference <- Sys.glob(paste0("/usr/lib/*/", c("blas/libblas", "lapack/liblapack"), ".so.3"))
if (length(reference) == 2 && startsWith(R.home(), "/usr/lib")) {
  test_that("a slow BLAS is named, and passed over", {
    folders <- paste(c(dirname(reference), R.home("lib")), collapse = ":")
    info <- callr::r(function() crossEstimation::engine_info(),
                     env = c(callr::rcmd_safe_env(), R_LD_LIBRARY_PATH = folders))
    expect_identical(info$blas, normalizePath(reference[1]))
    expect_identical(info$kernel, "java")
  })
}

test_that("small products stay in Java, and the option is checked", {
  expect_identical(lasso_path(as.matrix(mtcars[-1]), mtcars$mpg)$kernel, "java")
  expect_identical(on_kernel("java", engine_info())$kernel, "java")
  expect_error(on_kernel("blas", engine_info()), "crossEstimation.kernel.*\"auto\"")
})
