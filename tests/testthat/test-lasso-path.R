need_packages("glmnet")

expect_path_of_glmnet <- function(x, y, ..., thresh = 1e-14) {
  ours <- lasso_path(x, y, ..., thresh = thresh)
  theirs <- converged(glmnet::glmnet, x, y, ..., thresh = thresh)
  expect_equal(ours$lambda, theirs$lambda, tolerance = 1e-6)
  expect_lt(relative_gap(coef(ours), coef(theirs)), 1e-4)
  expect_equal(ours$dev.ratio, theirs$dev.ratio, tolerance = 1e-5)
  expect_equal(ours$nulldev, theirs$nulldev)
}

expect_cv_of_glmnet <- function(x, y, ...) {
  force(list(...)) # random arguments must be drawn before the folds
  ours <- seeded(cv_lasso(x, y, ..., thresh = 1e-14))
  theirs <- suppressWarnings(seeded(converged(glmnet::cv.glmnet, x, y, ..., thresh = 1e-14)))
  expect_equal(ours$lambda, theirs$lambda, tolerance = 1e-6)
  expect_lt(max(abs(ours$cvm / theirs$cvm - 1)), 1e-4)
  expect_lt(relative_gap(ours$cvsd, theirs$cvsd), 1e-4)
  expect_equal(ours$index, theirs$index)
  expect_equal(ours[c("lambda.min", "lambda.1se")], theirs[c("lambda.min", "lambda.1se")],
               tolerance = 1e-6)
  expect_lt(relative_gap(predict(ours, x), predict(theirs, x)), 1e-4)
}

test_that("paths are glmnet's for every shape, alpha, centring and scaling", {
  set.seed(1)
  cases <- expand.grid(alpha = c(0, 0.3, 1), standardize = c(TRUE, FALSE),
                       intercept = c(TRUE, FALSE))
  for (shape in list(c(200, 10), c(40, 60), c(30, 250))) {
    d <- matrix_trial(shape[1], shape[2])
    for (k in seq_len(nrow(cases))) {
      # With p > n glmnet's own error at 1e-14 can exceed the tolerance.
      thresh <- if (shape[1] > shape[2]) 1e-14 else 1e-20
      do.call(expect_path_of_glmnet, c(list(d$X, d$Y, thresh = thresh), cases[k, ]))
    }
  }
})

test_that("weights, penalty factors and grids mean what they do in glmnet", {
  set.seed(2)
  d <- matrix_trial(100, 12)
  for (alpha in c(0, 0.5, 1)) {
    expect_path_of_glmnet(d$X, d$Y, alpha = alpha, weights = c(0, rexp(99)))
    expect_path_of_glmnet(d$X, d$Y, alpha = alpha, penalty.factor = c(0, Inf, runif(10, 0.5, 3)))
    expect_path_of_glmnet(d$X, d$Y, alpha = alpha, penalty.factor = runif(12, 0.5, 3))
    expect_path_of_glmnet(d$X, d$Y, alpha = alpha, lambda = c(0.01, 5, 0.3, 0))
    expect_path_of_glmnet(d$X, d$Y, alpha = alpha, nlambda = 20, lambda.min.ratio = 0.05)
    expect_path_of_glmnet(cbind(d$X, 3), d$Y, alpha = alpha)
  }
})

test_that("an ill-conditioned path is glmnet's once glmnet has converged", {
  set.seed(3)
  base <- matrix(rnorm(300 * 6), 300) + 2 * rnorm(300) + 3
  x <- model.matrix(~ .^2 - 1, data.frame(base))
  expect_path_of_glmnet(x, base[, 1] * base[, 2] + 5 * rnorm(300), thresh = 1e-22)
})

test_that("cross-validation is cv.glmnet's from the same seed", {
  set.seed(4)
  for (shape in list(c(300, 10), c(60, 40), c(50, 220))) {
    d <- matrix_trial(shape[1], shape[2])
    for (alpha in c(0, 0.5, 1)) {
      if (shape[1] > 2 * shape[2] || alpha < 1) expect_cv_of_glmnet(d$X, d$Y, alpha = alpha)
    }
    expect_cv_of_glmnet(d$X, d$Y, nfolds = 5, lambda.min.ratio = 0.05, weights = rexp(shape[1]))
  }
  d <- matrix_trial(40, 5)
  expect_cv_of_glmnet(d$X, d$Y, nfolds = 40, weights = rexp(40))
  expect_cv_of_glmnet(d$X, d$Y, intercept = FALSE, standardize = FALSE)
  expect_cv_of_glmnet(d$X, d$Y, lambda = c(1, 0.5, 0.1, 0.01), foldid = rep(1:4, 10))
})

test_that("an outlier in one fold does not spoil the others' fits", {
  set.seed(5)
  d <- matrix_trial(60, 20)
  d$X[1, 2] <- 1e9
  expect_cv_of_glmnet(d$X, d$Y, nfolds = 10, lambda.min.ratio = 0.05)
})

test_that("coef and predict interpolate as glmnet does", {
  set.seed(6)
  d <- matrix_trial()
  ours <- lasso_path(d$X, d$Y)
  theirs <- converged(glmnet::glmnet, d$X, d$Y, thresh = 1e-16)
  s <- c(100, 0.31, 0.02, 0)
  # The names of glmnet 4.1, which 5.0 has changed.
  named <- function(columns) `colnames<-`(as.matrix(columns), paste0("s", 1:4))
  expect_equal(coef(ours, s = s), named(coef(theirs, s = s)), tolerance = 1e-6)
  expect_equal(predict(ours, d$X, s = s), named(predict(theirs, d$X, s = s)), tolerance = 1e-6)
  expect_equal(ours$df, theirs$df)
  expect_error(predict(ours, d$X[, 1:3]), "has 3 columns, but the fit has 8")
  expect_error(coef(ours, lambda = 1), "Unknown argument `lambda`")
})

test_that("a data frame with a factor is fitted and predicted as its indicators are", {
  d <- frame_trial()
  x <- model.matrix(~ age + site - 1, d)
  fit <- lasso_path(d[c("age", "site")], d$y)
  expect_equal(coef(fit), coef(lasso_path(x, d$y)))
  expect_equal(predict(fit, d[1:5, c("site", "age")]), predict(fit, x[1:5, ]))
  expect_error(predict(fit, d["age"]), "lacks the columns \"sitea\"")
  expect_error(predict(fit, data.frame(age = 1, site = "B")), "never saw: \"B\"")
  expect_error(predict(fit, data.frame(age = "1", site = "b")), "`age` held numbers")
})

test_that("a fit that does not converge says so", {
  set.seed(7)
  d <- matrix_trial(100, 40)
  expect_warning(fit <- lasso_path(d$X, d$Y, alpha = 0.5, maxit = 5), "did not converge")
  expect_false(fit$converged)
  expect_output(print(fit), "did not converge")
  expect_warning(cv_lasso(d$X, d$Y, maxit = 5), "did not converge")
})

test_that("paths print and plot", {
  fit <- seeded(cv_lasso(mtcars[-1], mtcars$mpg))
  expect_output(print(fit), "1se")
  expect_output(print(fit$glmnet.fit), "%Dev")
  withr::local_pdf(NULL)
  expect_silent(plot(fit, main = "Mileage"))
  expect_silent(plot(fit$glmnet.fit, xvar = "lambda"))
})
