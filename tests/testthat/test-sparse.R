need_packages("Matrix")
need_packages("glmnet")

sparse_trial <- function(n, p, density) {
  X <- Matrix::rsparsematrix(n, p, density, rand.x = function(k) round(rexp(k), 2) + 0.5)
  d <- data.frame(w = rep_len(0:1, n), site = sample(3, n, TRUE))
  d$y <- as.vector(X[, 1:10] %*% rep(3, 10)) + d$w + d$site + rnorm(n)
  list(X = X, d = d)
}

test_that("sparse and dense covariates give the same results", {
  set.seed(1)
  for (shape in list(c(900, 20), c(150, 120), c(120, 500))) {
    trial <- sparse_trial(shape[1], shape[2], 0.05)
    d <- trial$d
    expect_same <- function(run) {
      expect_equal(unwarned(seeded(run(trial$X))), unwarned(seeded(run(as.matrix(trial$X)))),
                   tolerance = 1e-7)
    }
    expect_same(function(x) predict(lasso_path(x, d$y, weights = d$site), trial$X))
    expect_same(function(x) cv_lasso(x, d$y, alpha = 0.5, thresh = 1e-20)[1:5])
    expect_same(function(x) ate.glmnet(x, d$y, d$w, alpha = 0.9))
    for (learner in c("ridge", "forest", "boost", if (shape[2] == 20) c("ols", "lasso", "auto"))) {
      expect_same(function(x) figures(y ~ w, d, x, learner, repeats = 1))
      expect_same(function(x) figures(y ~ w, d, x, learner, repeats = 1, blocks = ~ site))
    }
  }
})

test_that("a large sparse path, solved on residuals, is glmnet's", {
  set.seed(2)
  trial <- sparse_trial(6000, 1200, 0.005)
  ours <- seeded(cv_lasso(trial$X, trial$d$y, nfolds = 3, nlambda = 30, thresh = 1e-14))
  theirs <- seeded(converged(glmnet::cv.glmnet, trial$X, trial$d$y, nfolds = 3, nlambda = 30,
                             thresh = 1e-14))
  expect_equal(ours$lambda, theirs$lambda)
  expect_gt(max(ours$nzero), 1000)
  expect_lt(relative_gap(ours$glmnet.fit$beta, theirs$glmnet.fit$beta), 1e-4)
  expect_equal(ours$cvm, theirs$cvm, tolerance = 1e-5)
})

test_that("sparse columns and a factor of thousands of levels are never made dense", {
  skip_if_not_installed("callr")
  # Dense, each would take 800 MB.
  ratios <- callr::r(function() {
    options(java.parameters = "-Xmx200m")
    set.seed(3)
    d <- data.frame(w = rep(0:1, 10000), town = factor(sample(5000, 20000, TRUE)))
    d$y <- rnorm(5000, sd = 3)[d$town] + rnorm(20000)
    X <- Matrix::sparseMatrix(1:20000, as.integer(d$town), x = 1)
    vapply(list(~ town, X), function(covariates) {
      set.seed(4)
      crossEstimation::ate(y ~ w, d, covariates, "lasso", folds = 3)$gain$variance.ratio
    }, 0)
  })
  expect_lt(ratios[1], 0.5)
  expect_equal(ratios[1], ratios[2], tolerance = 1e-6)
})
