#' Elastic-net paths as tables
#'
#' The columns are those that broom gives for glmnet's fits.
#'
#' @param x A result of [lasso_path()] or [cv_lasso()].
#' @param return_zeros Whether to list coefficients of 0 too.
#' @param ... Ignored, with a warning.
#' @return For a path, `tidy` has a row for each term and lambda; for a cross-validation, one for
#'   each lambda, with the measure as `estimate`. `glance` has a single row.
#' @examples
#' fit <- cv_lasso(as.matrix(mtcars[-1]), mtcars$mpg, nfolds = 5)
#' glance(fit)
#' head(tidy(fit$glmnet.fit))
#' @export
tidy.lasso_path <- function(x, return_zeros = FALSE, ...) {
  warn_of_dots(...)
  estimates <- t(coef(x))
  shown <- which(estimates != 0 | check_flag(return_zeros, "return_zeros"), arr.ind = TRUE)
  step <- unname(shown[, 1])
  data.frame(term = colnames(estimates)[shown[, 2]], step = step, estimate = estimates[shown],
             lambda = x$lambda[step], dev.ratio = x$dev.ratio[step])
}

#' @rdname tidy.lasso_path
#' @export
glance.lasso_path <- function(x, ...) {
  warn_of_dots(...)
  data.frame(nulldev = x$nulldev, nobs = x$nobs, converged = x$converged)
}

#' @rdname tidy.lasso_path
#' @export
tidy.cv_lasso <- function(x, ...) {
  warn_of_dots(...)
  data.frame(lambda = x$lambda, estimate = x$cvm, std.error = x$cvsd, conf.low = x$cvlo,
             conf.high = x$cvup, nzero = unname(x$nzero))
}

#' @rdname tidy.lasso_path
#' @export
glance.cv_lasso <- function(x, ...) {
  warn_of_dots(...)
  data.frame(lambda.min = x$lambda.min, lambda.1se = x$lambda.1se, nobs = x$glmnet.fit$nobs,
             converged = x$converged)
}
