#' Coefficients, predictions and plots of an elastic-net path
#'
#' @param object,x A result of [lasso_path()] or [cv_lasso()].
#' @param newx New rows, with the columns of the fit in the same order.
#' @param s Lambdas. Between those of the path, coefficients are interpolated as glmnet does. For
#'   `cv_lasso` it may also be `"lambda.1se"` or `"lambda.min"`.
#' @param xvar What to plot the coefficients against: their L1 norm, log lambda, or the deviance
#'   explained.
#' @param digits Significant digits.
#' @param ... For `plot`, graphical parameters.
#' @return `coef` and `predict` give a matrix with a column for each lambda.
#' @examples
#' x <- as.matrix(mtcars[-1])
#' fit <- lasso_path(x, mtcars$mpg)
#' coef(fit, s = 1)
#' predict(fit, x[1:3, ], s = c(1, 0.1))
#' plot(fit, xvar = "lambda")
#' @export
predict.lasso_path <- function(object, newx, s = NULL, ...) {
  coefficients <- coef(object, s = s, ...)
  slopes <- coefficients[-1, , drop = FALSE]
  newx <- new_rows(newx, rownames(slopes), object$xlevels)
  as.matrix(newx %*% slopes) + rep(coefficients[1, ], each = nrow(newx))
}

# A data frame is matched to the fit by name, and its categories by level; a matrix by position.
new_rows <- function(newx, names, xlevels) {
  if (is.data.frame(newx)) return(encode_like(newx, as_utf8(names), xlevels))
  if (is.null(dim(newx))) newx <- if (length(names) == 1) cbind(newx) else rbind(newx)
  if (ncol(newx) != length(names)) {
    fail("`newx` has ", ncol(newx), " columns, but the fit has ", length(names), ".")
  }
  if (anyNA(newx)) fail("`newx` has missing values. Fill them in, or leave those rows out.")
  check_finite(newx, "newx")
}

encode_like <- function(data, names, xlevels) {
  columns <- unlist(unname(Map(function(column, name) {
    known <- xlevels[match(name, as_utf8(as.character(names(xlevels))))]
    if (is.null(unlist(known)) && !name %in% names) return(NULL)
    encode_column(check_complete(as_column(column, name), name), name, unlist(known))
  }, data, as_utf8(names(data)))), recursive = FALSE)
  absent <- setdiff(names, names(columns))
  if (length(absent)) fail("`newx` lacks the columns ", quote_labels(absent), ".")
  matrix(unlist(columns[names]), nrow(data), dimnames = list(rownames(data), names))
}

# A named list of one column of numbers, or of an indicator for each of the fit's levels.
encode_column <- function(column, name, levels) {
  if (is.null(levels)) {
    if (is.character(column) || is.factor(column)) {
      fail("`", name, "` held numbers in the fit, but holds text or a factor in `newx`.")
    }
    return(stats::setNames(list(check_finite(as.double(column), name)), name))
  }
  column <- as_utf8(as.character(column))
  if (!all(column %in% levels)) {
    fail("`", name, "` has levels that the fit never saw: ", quote_labels(setdiff(column, levels)),
         ".")
  }
  stats::setNames(lapply(levels, function(level) as.double(column == level)), paste0(name, levels))
}

#' @rdname predict.lasso_path
#' @export
coef.lasso_path <- function(object, s = NULL, ...) {
  check_no_dots(...)
  coefficients <- rbind("(Intercept)" = object$a0, object$beta)
  if (is.null(s)) return(coefficients)
  if (!is.numeric(s) || !length(s) || anyNA(s) || any(s < 0)) {
    fail("`s` must be lambdas of 0 or more, but is ", describe(s), ".")
  }
  position <- if (length(unique(object$lambda)) == 1) {
    rep(1, length(s))
  } else {
    stats::approx(object$lambda, seq_along(object$lambda), s, rule = 2, ties = min)$y
  }
  share <- rep(position - floor(position), each = nrow(coefficients))
  between <- coefficients[, floor(position), drop = FALSE] * (1 - share) +
    coefficients[, ceiling(position), drop = FALSE] * share
  colnames(between) <- paste0("s", seq_along(s))
  between
}

#' @rdname predict.lasso_path
#' @export
print.lasso_path <- function(x, digits = 4, ...) {
  print(data.frame(Df = x$df, "%Dev" = round(100 * x$dev.ratio, 2),
                   Lambda = signif(x$lambda, digits), check.names = FALSE))
  if (!x$converged) cat("The fit did not converge.\n")
  invisible(x)
}

#' @rdname predict.lasso_path
#' @export
plot.lasso_path <- function(x, xvar = c("norm", "lambda", "dev"), ...) {
  xvar <- check_choice(xvar, "xvar", c("norm", "lambda", "dev"))
  along <- switch(xvar, norm = colSums(abs(x$beta)), lambda = log(x$lambda), dev = x$dev.ratio)
  label <- switch(xvar, norm = "L1 norm", lambda = "log(lambda)", dev = "Deviance explained")
  shown <- union(1, which(rowSums(x$beta != 0) > 0))
  draw(graphics::matplot, list(...), x = along, y = t(x$beta[shown, , drop = FALSE]), type = "l",
       lty = 1, xlab = label, ylab = "Coefficient")
  count_axis(along, x$df)
  invisible(x)
}

#' @rdname predict.lasso_path
#' @export
predict.cv_lasso <- function(object, newx, s = c("lambda.1se", "lambda.min"), ...) {
  predict(object$glmnet.fit, newx, s = chosen_lambda(object, s), ...)
}

#' @rdname predict.lasso_path
#' @export
coef.cv_lasso <- function(object, s = c("lambda.1se", "lambda.min"), ...) {
  coef(object$glmnet.fit, s = chosen_lambda(object, s), ...)
}

chosen_lambda <- function(fit, s) {
  if (is.numeric(s)) s else fit[[check_choice(s, "s", c("lambda.1se", "lambda.min"))]]
}

#' @rdname predict.lasso_path
#' @export
print.cv_lasso <- function(x, digits = 4, ...) {
  at <- x$index[, 1]
  cat("Cross-validated mean squared error\n")
  print(data.frame(Lambda = x$lambda[at], Index = at, Measure = x$cvm[at], SE = x$cvsd[at],
                   Nonzero = x$nzero[at], row.names = names(at)), digits = digits)
  if (!x$converged) cat("The fit did not converge.\n")
  invisible(x)
}

#' @rdname predict.lasso_path
#' @export
plot.cv_lasso <- function(x, ...) {
  plot_curve(log(x$lambda), x$cvm, x$cvsd, x$index, list(...), xlab = "log(lambda)")
  count_axis(log(x$lambda), x$nzero)
  invisible(x)
}

count_axis <- function(along, counts) {
  at <- unique(round(seq(1, length(along), length.out = 8)))
  graphics::axis(3, at = along[at], labels = counts[at], tick = FALSE, line = -0.5)
}
