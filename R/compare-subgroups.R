#' How much an effect differs between subgroups
#'
#' For each outcome and each variable of `subgroups`, compares the effect in each level with that in
#' each earlier one, with an interval. It is a difference of differences; for ratios of any kind a
#' ratio of ratios; and for a win probability a ratio of win odds. With two levels and two arms, the
#' p-value is that of the interaction in [anova.ate()]. No refit is needed.
#'
#' @param fit A result of [ate()] with `subgroups`.
#' @return As from [compare_arms()], with the same methods. A subgroup that has no estimate or no
#'   variance gives `NA`.
#' @examples
#' compare_subgroups(ate(len ~ supp, ToothGrowth, subgroups = ~ dose))
#' @export
compare_subgroups <- function(fit) {
  if (!inherits(fit, "ate")) fail("`fit` must be a result of ate(), but is ", describe(fit), ".")
  compared <- new_comparisons(fit, c(joint_arguments(fit), between.subgroups = TRUE), NULL,
                              "subgroup_comparisons")
  compared$effects$term <- fit$effects$term[seq_along(arms_of(fit)[-1])]
  compared$vcov <- square(compared$vcov, full_names(compared$effects))
  compared
}

subgroup_effect <- function(x) {
  scales <- unique(scales_of(x))
  name <- if (length(scales) > 1) "Comparison" else if (scales == "ratio") "Ratio" else "Difference"
  list(name = paste(name, "between subgroups"), title = function(subject) {
    paste(name, "between subgroups of the effect of", x$treatment, "on", subject)
  })
}
