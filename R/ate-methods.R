#' Methods for the result of [ate()]
#'
#' `print` gives the effects beside the unadjusted ones. `summary` adds the arms, the learner's
#' held-out fit, a stack's weights, and the covariates that mattered. `coef`, `vcov` and `confint`
#' are over the contrasts, one for each arm against the control.
#'
#' For a ratio, lift or odds ratio, the estimate, standard error and covariance are on that
#' contrast's own scale, while the statistic and interval come from the log scale.
#'
#' @param object,x A result of [ate()].
#' @param parm Contrasts, by name or number.
#' @param level,conf.level The intervals' level; by default that of the fit.
#' @param digits Significant digits.
#' @param ... Not used.
#' @return `tidy` gives a data frame of `term`, `estimate`, `std.error`, `statistic`, `df`,
#'   `p.value`, `conf.low` and `conf.high`. `glance` gives one row that describes the fit.
#' @seealso [plot.ate()]
#' @examples
#' set.seed(1)
#' fit <- ate(len ~ supp, ToothGrowth, covariates = ~ dose, learner = "ols")
#' summary(fit)
#' tidy(fit)
#' glance(fit)
#' confint(fit, level = 0.9)
#' @export
summary.ate <- function(object, ...) structure(unclass(object), class = "summary.ate")

#' @rdname summary.ate
#' @export
coef.ate <- function(object, ...) stats::setNames(object$effects$estimate, object$effects$term)

#' @rdname summary.ate
#' @export
vcov.ate <- function(object, ...) object$vcov

#' @rdname summary.ate
#' @export
nobs.ate <- function(object, ...) sum(object$arms$n)

#' @rdname summary.ate
#' @export
confint.ate <- function(object, parm = NULL, level = object$conf.level, ...) {
  check_no_dots(...)
  effects <- object$effects
  tails <- (1 + c(-1, 1) * check_level(level, "level")) / 2
  half <- outer(stats::qt(tails[2], effects$df) * effects$std.error, c(-1, 1))
  shift <- if (object$contrast == "lift") 1 else 0
  ratio <- effects$estimate + shift
  limits <- if (object$contrast == "difference") ratio + half else ratio * exp(half / ratio) - shift
  dimnames(limits) <- list(effects$term, paste(format(100 * tails, trim = TRUE), "%"))
  if (is.null(parm)) return(limits)
  if (!all(parm %in% c(effects$term, seq_along(effects$term)))) {
    fail("`parm` must be among ", quote_labels(effects$term), ", but is ", describe(parm), ".")
  }
  limits[parm, , drop = FALSE]
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname summary.ate
#' @export
tidy.ate <- function(x, conf.level = x$conf.level, ...) {
  effects <- x$effects
  if (check_level(conf.level) != x$conf.level) {
    effects[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level))
  }
  effects
}

#' @rdname summary.ate
#' @export
glance.ate <- function(x, ...) {
  data.frame(x[c("design", "learner", "contrast", "control")], arms = nrow(x$arms), nobs = nobs(x),
             units = sum(x$arms$units), x[c("dropped", "folds", "repeats")],
             variance.ratio = mean(x$gain$variance.ratio))
}
