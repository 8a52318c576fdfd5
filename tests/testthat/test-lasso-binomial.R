need_packages("glmnet", "Matrix", "broom", "survival")

set.seed(1)
X <- matrix(rnorm(300 * 15), 300) + 2
y <- rbinom(300, 1, plogis(X[, 1] - X[, 2] - 0.5))
weights <- rexp(300)
fold <- rep_len(1:5, 300)

peer <- function(fit, ...) converged(fit, ..., thresh = 1e-16)

cases <- list(
  list(), list(alpha = 0.3), list(alpha = 0), list(weights = weights), list(offset = rnorm(300)),
  list(intercept = FALSE), list(standardize = FALSE), list(lambda = c(0.05, 0.001)),
  list(penalty.factor = c(0, Inf, runif(13, 0.5, 2))), list(y = rbinom(300, 1, 0.06)),
  list(y = cbind(1 + rpois(300, 2), rpois(300, exp(X[, 1] / 2))), weights = weights),
  list(x = Matrix::Matrix(X * (X > 2.7), sparse = TRUE), weights = weights),
  list(x = cbind(X, matrix(rnorm(300 * 400), 300)), lambda.min.ratio = 0.1)
)

test_that("binomial paths and curves are glmnet's", {
  for (case in cases) {
    given <- c(replace(list(x = X, y = y), names(case), case), family = "binomial",
               foldid = list(fold), keep = TRUE)
    ours <- do.call(cv_lasso, c(given, thresh = 1e-16))
    theirs <- do.call(peer, c(glmnet::cv.glmnet, given))
    expect_equal(ours$lambda, theirs$lambda, tolerance = 1e-6)
    expect_lt(relative_gap(coef(ours$glmnet.fit), coef(theirs$glmnet.fit)), 1e-4)
    fields <- c("dev.ratio", "nulldev", "classnames")
    if (is.matrix(given$y)) fields <- fields[1:2]
    expect_equal(ours$glmnet.fit[fields], theirs$glmnet.fit[fields], tolerance = 1e-5)
    expect_lt(max(abs(c(ours$cvm / theirs$cvm, ours$cvsd / theirs$cvsd) - 1)), 1e-4)
    expect_lt(relative_gap(ours$fit.preval, theirs$fit.preval), 1e-4)
    expect_equal(ours[c("index", "foldid", "name")], theirs[c("index", "foldid", "name")])
  }
})

test_that("every measure, and what is kept, is cv.glmnet's in both families", {
  measures <- list(binomial = c("mse", "mae", "class", "auc"), gaussian = c("mse", "mae"))
  for (family in names(measures)) for (measure in measures[[family]]) {
    given <- list(X, y, weights = weights, offset = X[, 3] / 5, family = family, foldid = fold,
                  type.measure = measure, keep = TRUE)
    ours <- do.call(cv_lasso, c(given, thresh = 1e-16))
    theirs <- do.call(peer, c(glmnet::cv.glmnet, given))
    fields <- c("cvm", "cvsd", "lambda.min", "lambda.1se", "fit.preval", "name")
    expect_equal(ours[fields], theirs[fields], tolerance = 1e-5, ignore_attr = "dimnames")
  }
  expect_output(print(ours), "mean absolute error")
  expect_refusal(cv_lasso(X, y, type.measure = "auc"), "binomial family")
})

test_that("predict gives log odds, chances and classes, however the classes are written", {
  for (outcome in list(y, y == 1, c("no", "yes")[y + 1], factor(y, 1:0, c("b", "a")))) {
    ours <- lasso_path(X, outcome, family = "binomial", thresh = 1e-16)
    theirs <- peer(glmnet::glmnet, X, outcome, family = "binomial")
    for (type in c("link", "response", "class")) {
      expect_equal(predict(ours, X, s = 0.02, type = type),
                   predict(theirs, X, s = 0.02, type = type),
                   tolerance = 1e-5, ignore_attr = "dimnames")
    }
  }
  expect_equal(coef(ours, s = 0.0123, exact = TRUE, x = X, y = outcome),
               coef(update(ours, lambda = 0.0123)), tolerance = 1e-6, ignore_attr = "dimnames")
  expect_refusal(lasso_path(X, rep(1:3, 100), family = "binomial"), "needs two")
  expect_refusal(lasso_path(X, replace(y, 7, NA), family = "binomial"), "row 7")
  expect_refusal(lasso_path(X, survival::Surv(weights, y), family = "binomial"), "censored")
  expect_refusal(lasso_path(X, cbind(y, -y), family = "binomial"), "0 or more")
  expect_refusal(lasso_path(X, y, family = binomial("probit")), "is not supported")
})

test_that("after a family in third place, unnamed arguments are glmnet's", {
  for (family in list("gaussian", "binomial", binomial())) {
    named <- lasso_path(X, y, family = family, weights = weights, offset = X[, 3], alpha = 0.5)
    passed_on <- function(...) lasso_path(...)
    for (placed in list(lasso_path(X, y, family, weights, X[, 3], 0.5),
                        lasso_path(X, y, family, weights, alpha = 0.5, offset = X[, 3]),
                        passed_on(X, y, family, weights = weights, X[, 3], 0.5))) {
      expect_identical(coef(placed), coef(named))
    }
  }
  placed <- lasso_path(X, y, "binomial", weights)
  expect_identical(coef(update(placed, weights = NULL)), coef(lasso_path(X, y, "binomial")))
})

test_that("tidy and glance are broom's, and update fits again", {
  ours <- cv_lasso(X, y, foldid = fold, family = "binomial", thresh = 1e-16)
  theirs <- peer(glmnet::cv.glmnet, X, y, foldid = fold, family = "binomial")
  expect_same <- function(ours, theirs, columns = names(theirs)) {
    expect_equal(ours[columns], as.data.frame(theirs)[columns], tolerance = 1e-5,
                 ignore_attr = TRUE)
  }
  expect_same(tidy(ours), broom::tidy(theirs))
  expect_same(glance(ours), broom::glance(theirs))
  expect_same(tidy(ours$glmnet.fit, TRUE), broom::tidy(theirs$glmnet.fit, TRUE)[order(
    match(broom::tidy(theirs$glmnet.fit, TRUE)$term, rownames(coef(ours)))
  ), ])
  expect_equal(nrow(tidy(ours$glmnet.fit)), sum(coef(ours$glmnet.fit) != 0))
  expect_same(glance(ours$glmnet.fit), broom::glance(theirs$glmnet.fit), c("nulldev", "nobs"))
  expect_identical(update(ours, alpha = 0.5)$cvm,
                   cv_lasso(X, y, foldid = fold, family = "binomial", thresh = 1e-16,
                            alpha = 0.5)$cvm)
  expect_identical(coef(update(ours$glmnet.fit)), coef(update(ours$glmnet.fit, nlambda = 100)))
  expect_equal(coef(update(ours$glmnet.fit)), coef(ours$glmnet.fit), tolerance = 1e-6)
})
