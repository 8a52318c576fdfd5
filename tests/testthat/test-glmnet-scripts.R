# A script for glmnet runs with only the function's name changed, and predict matches columns.
need_packages("glmnet", "bit64")
X <- as.matrix(mtcars[-1])
y <- mtcars$mpg
peer <- function(...) converged(glmnet::glmnet, ..., thresh = 1e-20)

test_that("glmnet's other arguments mean what they do there", {
  plain <- coef(lasso_path(X, y))
  expect_equal(coef(lasso_path(X, y, family = "gaussian", type.gaussian = "naive")), plain)
  expect_equal(coef(lasso_path(X, y, family = gaussian(), lower.limits = -Inf)), plain)
  expect_equal(coef(lasso_path(X, y, "gaussian")), plain)
  expect_equal(seeded(cv_lasso(X, y, type.measure = "mse", parallel = TRUE, nfold = 5))$cvm,
               seeded(cv_lasso(X, y, 5))$cvm)
  offset <- X[, "drat"]
  ours <- lasso_path(X, y, offset = offset, exclude = c(1, 5))
  theirs <- peer(X, y, offset = offset, exclude = c(1, 5))
  expect_equal(deviance(ours), deviance(theirs), tolerance = 1e-6)
  expect_equal(predict(ours, X, newoffset = offset), predict(theirs, X, newoffset = offset),
               tolerance = 1e-6)
  expect_error(predict(ours, X), "`newoffset` is needed")
})

test_that("what is lacking is said to be not supported", {
  for (argument in list(list(family = poisson), list(relax = TRUE), list(lower.limits = 0),
                        list(dfmax = 3), list(grouped = FALSE))) {
    expect_refusal(do.call(cv_lasso, c(list(X, y), argument)), "is not supported")
  }
  expect_refusal(predict(lasso_path(X, y), X, type = "class"), "is not supported")
})

test_that("predict has glmnet's types, and its exact fits", {
  ours <- lasso_path(X, y, nlambda = 5)
  theirs <- peer(X, y, nlambda = 5)
  expect_equal(predict(ours, X, s = 1, type = "response"), predict(ours, X, s = 1))
  expect_equal(predict(ours, s = 1, type = "coef"), coef(ours, s = 1))
  for (s in list(1, c(9, 1, 0.1))) {
    # glmnet 5.0 names the columns otherwise than 4.1 did, and gives a list for one `s` too.
    nonzero <- function(fit) unname(as.list(predict(fit, s = s, type = "nonzero")))
    expect_equal(nonzero(ours), nonzero(theirs))
  }
  expect_equal(c(coef(ours, s = 1, exact = TRUE, x = X, y = y)),
               as.vector(coef(peer(X, y, lambda = 1))), tolerance = 1e-6)
  expect_error(predict(ours, X, s = 1, exact = TRUE), "needs `x`, `y`")
  cv <- seeded(cv_lasso(X, y))
  expect_equal(predict(cv, s = "lambda.min", type = "coefficients"), coef(cv, s = "lambda.min"))
  withr::local_pdf(NULL)
  expect_no_warning(plot(ours, xvar = "lambda", label = TRUE))
  expect_no_warning(plot(cv, sign.lambda = -1))
})

test_that("a matrix's columns are matched by name", {
  fit <- lasso_path(X, y)
  expected <- predict(fit, X, s = 0.5)
  expect_equal(predict(fit, X[, 10:1], s = 0.5), expected)
  expect_equal(predict(fit, as.matrix(mtcars), s = 0.5), expected)
  expect_equal(predict(fit, Matrix::Matrix(X[, 10:1], sparse = TRUE), s = 0.5), expected)
  expect_equal(c(predict(fit, rev(X[1, ]), s = 0.5)), expected[1])
  expect_equal(c(predict(fit, unname(X), s = 0.5)), c(expected))
  expect_error(predict(fit, as.matrix(mtcars[-3])), "lacks the columns \"disp\"")
  expect_error(predict(fit, cbind(X, wt = 1)), "more than one column named `wt`")
  expect_warning(predict(fit, `colnames<-`(X, letters[1:10])), "taken in order")
})

test_that("a data frame's columns are matched as they were at fitting", {
  expect_as_lm <- function(data, newx = data) {
    expect_equal(c(predict(lasso_path(data, y, lambda = 0), newx)),
                 lm.fit(model.matrix(~ ., data.frame(data)), y)$fitted.values, ignore_attr = TRUE)
  }
  expect_as_lm(data.frame(V1 = factor(as.integer(mtcars$hp > 120)), V11 = mtcars$wt))
  expect_as_lm(cbind(mtcars["wt"], wt = mtcars$hp))
  nested <- data.frame(qsec = mtcars$qsec, m = I(X[, c("hp", "wt")]))
  expect_as_lm(nested)
  expect_as_lm(nested, data.frame(m = I(X[, c("wt", "hp")]), qsec = mtcars$qsec))
  times <- data.frame(wait = as.difftime(mtcars$hp, units = "hours"), day = .Date(mtcars$disp))
  expect_as_lm(times, transform(times, wait = as.difftime(mtcars$hp / 24, units = "days")))
  expect_error(predict(lasso_path(times, y), transform(times, day = as.POSIXct(day))), "`day` is a")
  expect_as_lm(mtcars["hp"], data.frame(hp = bit64::as.integer64(mtcars$hp)))
})

test_that("a logical penalty factor, and glmnet 5's list of controls, are taken", {
  x <- as.matrix(mtcars[-1])
  penalized <- colnames(x) != "wt"
  path <- function(...) lasso_path(x, mtcars$mpg, alpha = 0.5, ...)$beta
  expect_identical(path(penalty.factor = penalized), path(penalty.factor = penalized + 0))
  expect_identical(path(control = list(thresh = 1e-12)), path(thresh = 1e-12))
  expect_identical(path(control = list()), path())
  expect_identical(seeded(cv_lasso(x, mtcars$mpg, control = list(thresh = 1e-3)))$cvm,
                   seeded(cv_lasso(x, mtcars$mpg, thresh = 1e-3))$cvm)
  expect_error(path(control = list(fdev = 0)), "`fdev` is not supported in `control`")
})
