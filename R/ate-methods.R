#' Methods for the result of [ate()]
#'
#' `print` gives the effects beside the unadjusted ones. `summary` adds the arms, the learner's
#' held-out fit, a stack's weights, and the covariates that mattered. `coef`, `vcov` and `confint`
#' are over the contrasts, one for each arm against the control.
#'
#' For a ratio, lift or odds ratio, the estimate, standard error and covariance are on that
#' contrast's own scale, while the statistic and interval come from the log scale.
#'
#' @section Other packages:
#' * `mice::pool` takes the fit's degrees of freedom, and pools ratios on the log scale. `ate` works
#'   inside `with()` on imputations, with the covariates named.
#' * `lmtest::coeftest` and `coefci` give the tests and intervals of `tidy`.
#' * `multcomp::glht` sees the effects, or the logarithms of ratios, named `log.` and the term. It
#'   takes one whole number of degrees of freedom, so it gets `df.residual`, the fewest of any
#'   effect, rounded down.
#' * `emmeans::emmeans(fit, ~ treatment)` gives the arms' adjusted means. An arm's difference from
#'   the control has the fit's degrees of freedom, and anything else the fewest that could apply.
#'   It refuses where some blocks lack an arm.
#'
#' @param object,x A result of [ate()].
#' @param parm Contrasts, by name or number; negative numbers leave them out.
#' @param level,conf.level The intervals' level; by default that of the fit.
#' @param digits Significant digits.
#' @param conf.int Whether to give the intervals.
#' @param exponentiate By default each contrast is on its own scale. As in broom, `FALSE` gives a
#'   ratio, lift or odds ratio as the logarithm of the ratio, and `TRUE` exponentiates a difference
#'   and its interval, as for a logged outcome.
#' @param ... Not used, and warned of.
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
summary.ate <- function(object, ...) {
  warn_of_dots(...)
  structure(unclass(object), class = "summary.ate")
}

#' @rdname summary.ate
#' @export
coef.ate <- function(object, ...) {
  warn_of_dots(..., harmless = "complete")
  stats::setNames(object$effects$estimate, object$effects$term)
}

#' @rdname summary.ate
#' @export
coef.summary.ate <- function(object, ...) {
  warn_of_dots(...)
  table <- as.matrix(object$effects[c("estimate", "std.error", "statistic", "p.value")])
  dimnames(table) <- list(object$effects$term, c("Estimate", "Std. Error", "t value", "Pr(>|t|)"))
  table
}

#' @rdname summary.ate
#' @export
vcov.ate <- function(object, ...) {
  warn_of_dots(..., harmless = "complete")
  object$vcov
}

#' @rdname summary.ate
#' @importFrom stats df.residual
#' @export
df.residual.ate <- function(object, ...) min(object$effects$df)

#' @rdname summary.ate
#' @importFrom stats formula
#' @export
formula.ate <- function(x, ...) {
  as_term <- function(name) {
    term <- tryCatch(str2lang(name), error = function(e) NULL)
    if (is.call(term) && deparse1(term) == name) term else as.name(name)
  }
  written <- attr(x, "call")$formula
  if (head_of(written) != "~") written <- call("~", as_term(x$outcome), as_term(x$treatment))
  stats::as.formula(written, parent.frame())
}

#' @importFrom stats getCall
#' @export
getCall.ate <- function(x, ...) {
  if (is.null(attr(x, "call"))) {
    fail("This result has no call: it is from a summary, or from version 2.0.0. Call ate() again.")
  }
  attr(x, "call")
}

is_ratio <- function(fit) fit$contrast != "difference"

ratios_of <- function(fit) fit$effects$estimate + (fit$contrast == "lift")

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
  limits <- if (is_ratio(object)) {
    ratios_of(object) * exp(half / ratios_of(object)) - (object$contrast == "lift")
  } else {
    effects$estimate + half
  }
  dimnames(limits) <- list(effects$term, paste(format(100 * tails, trim = TRUE), "%"))
  if (is.null(parm)) return(limits)
  known <- if (is.character(parm)) effects$term else sign(parm[1]) * seq_along(effects$term)
  if (!all(parm %in% known)) {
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
tidy.ate <- function(x, conf.level = x$conf.level, conf.int = TRUE, exponentiate = NULL, ...) {
  # The first two are what mice asks of every model.
  warn_of_dots(..., harmless = c("effects", "parametric"))
  effects <- x$effects
  if (check_level(conf.level) != x$conf.level) {
    effects[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level))
  }
  if (!is.null(exponentiate) && check_flag(exponentiate, "exponentiate") != is_ratio(x)) {
    scaled <- c("estimate", "conf.low", "conf.high")
    if (is_ratio(x)) effects$std.error <- effects$std.error / ratios_of(x)
    rescale <- switch(x$contrast, difference = exp, lift = log1p, log)
    effects[scaled] <- lapply(effects[scaled], rescale)
  }
  if (check_flag(conf.int, "conf.int")) effects else effects[!startsWith(names(effects), "conf.")]
}

#' @rdname summary.ate
#' @export
glance.ate <- function(x, ...) {
  warn_of_dots(...)
  data.frame(x[c("design", "learner", "contrast", "control")], arms = nrow(x$arms), nobs = nobs(x),
             units = sum(x$arms$units), x[c("dropped", "folds", "repeats")],
             variance.ratio = mean(x$gain$variance.ratio), df.residual = df.residual(x))
}
