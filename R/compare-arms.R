#' Compare any arms, with no refit
#'
#' Gives pairwise comparisons or contrasts of your own, for each outcome and subgroup of a fit. They
#' are of the fit's own kind: after `contrast = "ratio"` a pair gives a ratio, and weights apply to
#' the logarithms of the means. A pair's hazard ratio and log-rank test are from those two arms
#' alone; other contrasts of hazards go through the control, which assumes that all are
#' proportional. A win probability can be compared only with the control.
#'
#' @param fit A result of [ate()].
#' @param contrasts `"pairwise"`; or a matrix with a row for each contrast and a column for each
#'   arm, or one such row. Weights must add to 0. Columns go by their names, and an arm that is not
#'   named gets 0; with no names they are in the order of `fit$arms`, the control first.
#' @param x,object A result of `compare_arms`.
#' @param adjust,family As in [plot.ate()].
#' @param ... Passed to the same method of [ate()]'s result: `adjust` for `tidy`, for one.
#' @return An object of class `arm_comparisons`, with `effects` and `vcov` as in [ate()]. It has the
#'   methods `print`, `tidy`, `plot`, `coef`, `vcov` and `confint`.
#' @seealso [anova.ate()], [compare_subgroups()]
#' @examples
#' fit <- ate(weight ~ group, PlantGrowth)
#' tidy(compare_arms(fit), adjust = "max_t")
#' compare_arms(fit, rbind("treated vs control" = c(ctrl = -1, trt1 = 0.5, trt2 = 0.5)))
#' @export
compare_arms <- function(fit, contrasts = "pairwise") {
  if (!inherits(fit, "ate")) fail("`fit` must be a result of ate(), but is ", describe(fit), ".")
  for (what in effect_kind(fit)$label) {
    fail("compare_arms() is not supported for ", what, ", which compares no arms.")
  }
  asked <- c(joint_arguments(fit), contrast_arguments(contrasts, arms_of(fit)))
  compared <- new_comparisons(fit, asked, describe_weights(asked, contrasts, fit))
  if (has_incomplete_blocks(fit) && any(methods_of(compared) != "log-rank")) {
    warning("Some blocks lack an arm", if (length(fit$subgroups)) ", overall or in a subgroup",
            ". Two arms are compared here through the control, which can be biased if effects ",
            "differ between blocks. To compare them in the blocks that have both, fit again with ",
            "one of the two as `control`.", call. = FALSE)
  }
  if (has_old_hazards(fit) && length(arms_of(fit)) > 2) {
    warning("This result is from version 2.2.0, which compares two arms' hazards through the ",
            "control. That is wrong unless all are proportional: call ate() again.", call. = FALSE)
  }
  compared
}

# `key` is a line for the result to print.
new_comparisons <- function(fit, asked, key, class = NULL) {
  reply <- engine_call("compare_arms", c(asked, fit["conf.level"]))
  rows <- reply_table(reply, "rows")
  effects <- list2DF(c(list(term = rows$comparison), reply_table(reply, "effects"), rows[-1]))
  effects <- without_arms(effects, reply$methods)
  shares <- attr(fit, "shares")[match(effects$outcome, attr(fit, "joint")$outcome)]
  structure(c(list(effects = effects, vcov = square(reply$vcov, full_names(effects))),
              fit[c("outcome", "treatment", "contrast", "conf.level")]),
            class = c(class, "arm_comparisons"), size = size_of(fit), methods = reply$methods,
            asked = asked, glossary = attr(fit, "glossary"), shares = shares,
            measures = attr(fit, "measures")[match(effects$outcome, fit$outcome)],
            key = c(attr(fit, "key"), key))
}

# Weights with no names go by an order that the user may not have had in mind.
describe_weights <- function(asked, contrasts, fit) {
  if (is.character(contrasts) || !is.null(colnames(rbind(contrasts)))) return(NULL)
  arms <- relabel(arms_of(fit), attr(fit, "glossary"))
  weights <- matrix(sprintf("\"%s\" = %.3g", arms, asked$weights), length(arms))
  paste0("Weights of ", asked$contrasts, ": ", apply(weights, 2, toString), ".")
}

contrast_arguments <- function(contrasts, arms) {
  if (is.character(contrasts)) {
    check_choice(contrasts, "contrasts", "pairwise")
    return(NULL)
  }
  if (!is.numeric(contrasts) || !length(contrasts) || length(dim(contrasts)) > 2) {
    fail("`contrasts` must be \"pairwise\" or a numeric matrix, but is ", describe(contrasts), ".")
  }
  given <- rbind(contrasts, deparse.level = 0)
  weights <- matrix(0, length(arms), nrow(given))
  weights[arms_of_columns(given, arms), ] <- t(given)
  labels <- if (is.null(rownames(given))) character(nrow(given)) else rownames(given)
  labels[!nzchar(labels)] <- paste("contrast", which(!nzchar(labels)))
  list(contrasts = labels, weights = c(weights))
}

arms_of_columns <- function(contrasts, arms) {
  named <- colnames(contrasts)
  if (is.null(named) && ncol(contrasts) == length(arms)) named <- arms
  if (is.null(named) || !all(named %in% arms) || anyDuplicated(named)) {
    fail("`contrasts` must have a column for each arm, or columns named for arms. The arms are ",
         quote_labels(arms), ".")
  }
  match(named, arms)
}

# What bridge/EffectJobs.java needs to make the effects of a fit, or of its comparisons, again.
table_arguments <- function(x) {
  if (inherits(x, "ate")) return(c(joint_arguments(x), usual = TRUE))
  if (is.null(attr(x, "asked"))) {
    fail("These comparisons are from version 2.1.0. Call compare_arms() on the fit again.")
  }
  attr(x, "asked")
}

# What bridge/StoredEffects.java reads.
joint_arguments <- function(fit) {
  tables <- list(joint = if (is.null(attr(fit, "joint"))) old_joint(fit) else attr(fit, "joint"),
                 first.stage = lapply(Filter(Negate(is.character), fit$first.stage), as.double),
                 assigned = Filter(is.double, fit$assigned[1:8]))
  fields <- Map(function(table, name) {
    stats::setNames(as.list(table), sprintf("%s:%s", name, names(table)))
  }, tables, names(tables))
  c(do.call(c, unname(fields)), list(arms = arms_of(fit), contrast = fit$contrast,
                                     factors = names(fit$factors)),
    stats::setNames(as.list(fit$factors), sprintf("factors%d", seq_along(fit$factors))))
}

# Version 2.0.0 kept no degrees of freedom by arm, so a new contrast gets the fewest of any effect.
old_joint <- function(fit) {
  tested <- on_test_scale(fit)
  ones <- rep(1, nrow(fit$arms))
  list(outcome = fit$outcome, variable = "", subgroup = "overall", value = tested$value,
       variance = unname(diag(tested$covariance)), df = fit$effects$df,
       covariance = c(tested$covariance), arm.variance = ones, arm.df = ones, pair.share = 1,
       pair.df = min(fit$effects$df))
}

#' @rdname compare_arms
#' @export
tidy.arm_comparisons <- function(x, ...) tidy.ate(x, ...)

#' @export
coef.arm_comparisons <- function(object, ...) coef.ate(object, ...)

#' @export
vcov.arm_comparisons <- function(object, ...) vcov.ate(object, ...)

#' @rdname compare_arms
#' @param parm,level As in [confint.ate()].
#' @export
confint.arm_comparisons <- function(object, parm = NULL, level = object$conf.level, ...) {
  confint.ate(object, parm, level, ...)
}

#' @export
print.arm_comparisons <- function(x, digits = 3, ...) {
  cat(describe_effects(x), key_lines(x), "\n\n", sep = "")
  write_outline(comparison_lines(x),
                c(scale_column(x), effect_columns(x$effects, x$conf.level, digits)))
  writeLines(notes_on_methods(x))
  invisible(x)
}

#' @rdname compare_arms
#' @export
plot.arm_comparisons <- function(x, ..., adjust = NULL, family = "all") {
  plot_forest(with_labels(x), adjust, family, list(...))
  invisible(x)
}

comparison_lines <- function(x) {
  effects <- with_labels(x)$effects
  if (inherits(x, "subgroup_comparisons") && !varies(effects$term)) {
    return(outline(effects["outcome"], effects$subgroup, always = TRUE))
  }
  outline(effects, effects$term, always = TRUE)
}
