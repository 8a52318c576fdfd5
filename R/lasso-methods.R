#' Coefficients, predictions and plots of an elastic-net path
#'
#' @param object,x A result of [lasso_path()] or [cv_lasso()].
#' @param newx New rows. Their columns are matched to the fit's by name, or in order where either
#'   has no names.
#' @param type `"link"` and `"response"` give predictions: for a binomial fit, log odds and
#'   chances, and `"class"` the likelier class. `"coefficients"` is `coef`, and `"nonzero"` lists
#'   the columns in use.
#' @param exact Whether to fit again at `s`, and not interpolate. Give `x`, `y`, and any weights,
#'   penalty factors, offset or exclusions again, by name.
#' @param newoffset The new rows' offset, if the fit had one.
#' @param label Whether to number the curves.
#' @param sign.lambda -1 plots against the negative of log lambda.
#' @param s Lambdas. Between those of the path, coefficients are interpolated as glmnet does. For
#'   `cv_lasso` it may also be `"lambda.1se"` or `"lambda.min"`.
#' @param xvar What to plot the coefficients against: their L1 norm, log lambda, or the deviance
#'   explained.
#' @param digits Significant digits.
#' @param ... For `plot`, graphical parameters; with `exact`, the data.
#' @return `coef` and `predict` give a matrix with a column for each lambda.
#' @examples
#' x <- as.matrix(mtcars[-1])
#' fit <- lasso_path(x, mtcars$mpg)
#' coef(fit, s = 1)
#' predict(fit, x[1:3, ], s = c(1, 0.1))
#' plot(fit, xvar = "lambda")
#' @export
predict.lasso_path <- function(object, newx, s = NULL,
                               type = c("link", "response", "coefficients", "nonzero", "class"),
                               exact = FALSE, newoffset = NULL, ...) {
  type <- prediction_type(type, object)
  coefficients <- coef(object, s = s, exact = exact, ...)
  if (type == "coefficients") return(coefficients)
  slopes <- coefficients[-1, , drop = FALSE]
  if (type == "nonzero") return(nonzero_columns(slopes))
  if (missing(newx)) fail("`newx` is needed: the rows to predict.")
  if (isTRUE(object$offset) == is.null(newoffset)) {
    fail("`newoffset` is needed if the fit had an `offset`, and only then.")
  }
  newx <- new_rows(newx, object)
  link <- as.matrix(newx %*% slopes) + rep(coefficients[1, ], each = nrow(newx)) +
    as_offset(newoffset, "newoffset", nrow(newx), "`newx`")
  if (type == "link" || is.null(object$classnames)) return(link)
  link[] <- if (type == "class") object$classnames[1 + (link > 0)] else stats::plogis(link)
  link
}

prediction_type <- function(type, fit) {
  types <- c("link", "response", "coefficients", "nonzero")
  # "c" has always been short for the coefficients, and these four for the default.
  if (identical(type, "c") || identical(type, types)) return(check_choice(type, "type", types))
  type <- check_choice(type, "type", c(types, "class"))
  if (type == "class" && is.null(fit$classnames)) {
    fail("`type = \"class\"` is not supported for least squares. Fit with `family = \"binomial\"`.")
  }
  type
}

# In glmnet's shape: a data frame where every lambda has as many.
nonzero_columns <- function(slopes) {
  used <- lapply(asplit(slopes != 0, 2), function(column) if (any(column)) unname(which(column)))
  used <- stats::setNames(c(used), colnames(slopes))
  if (all(lengths(used) == max(1, lengths(used)))) list2DF(used) else used
}

#' @rdname predict.lasso_path
#' @importFrom stats deviance
#' @export
deviance.lasso_path <- function(object, ...) (1 - object$dev.ratio) * object$nulldev

#' @rdname predict.lasso_path
#' @export
coef.lasso_path <- function(object, s = NULL, exact = FALSE, ...) {
  # Without `exact` glmnet ignores the data, so scripts give it either way.
  given <- list(...)
  data <- filled_names(names(given), length(given)) %in% c("x", "y", object$settings$vectors)
  do.call(check_no_dots, lapply(given[!data], is.null))
  if (is.null(s)) return(rbind("(Intercept)" = object$a0, object$beta))
  if (!is.numeric(s) || !length(s) || anyNA(s) || any(s < 0)) {
    fail("`s` must be lambdas of 0 or more, but is ", describe(s), ".")
  }
  interpolate_path(if (check_flag(exact, "exact")) refit_at(object, s, ...) else object, s)
}

interpolate_path <- function(object, s) {
  coefficients <- coef(object)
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
plot.lasso_path <- function(x, xvar = c("norm", "lambda", "dev"), label = FALSE, ...) {
  xvar <- check_choice(xvar, "xvar", c("norm", "lambda", "dev"))
  along <- switch(xvar, norm = colSums(abs(x$beta)), lambda = log(x$lambda), dev = x$dev.ratio)
  title <- switch(xvar, norm = "L1 norm", lambda = "log(lambda)", dev = "Deviance explained")
  shown <- union(1, which(rowSums(x$beta != 0) > 0))
  draw(graphics::matplot, list(...), x = along, y = t(x$beta[shown, , drop = FALSE]), type = "l",
       lty = 1, xlab = title, ylab = "Coefficient")
  if (check_flag(label, "label")) {
    graphics::text(along[length(along)], x$beta[shown, length(along)], shown, cex = 0.5,
                   pos = if (xvar == "lambda") 2 else 4, xpd = TRUE)
  }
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
  cat("Cross-validated ", measure_words(x), "\n", sep = "")
  print(data.frame(Lambda = x$lambda[at], Index = at, Measure = x$cvm[at], SE = x$cvsd[at],
                   Nonzero = x$nzero[at], row.names = names(at)), digits = digits)
  if (!x$converged) cat("The fit did not converge.\n")
  invisible(x)
}

#' @rdname predict.lasso_path
#' @export
plot.cv_lasso <- function(x, sign.lambda = 1, ...) {
  sign <- check_number(sign.lambda, "sign.lambda", function(x) abs(x) == 1, "1 or -1")
  plot_curve(sign * log(x$lambda), x$cvm, x$cvsd, x$index, list(...),
             ylab = paste("Held-out", measure_words(x)),
             xlab = paste0(if (sign < 0) "-", "log(lambda)"))
  count_axis(sign * log(x$lambda), x$nzero)
  invisible(x)
}

# A fit from version 2.0.0 has no `name`.
# A fit of version 2.2.0 or before has no `name`.
measure_words <- function(fit) {
  sub("auc", "AUC", tolower(sub("-", " ", c(fit[["name"]], measure_names["mse"])[[1]])))
}

count_axis <- function(along, counts) {
  at <- unique(round(seq(1, length(along), length.out = 8)))
  graphics::axis(3, at = along[at], labels = counts[at], tick = FALSE, line = -0.5)
}
