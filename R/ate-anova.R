#' Joint tests of a fit's effects
#'
#' For each outcome, tests that all arms are equal, that each term of a factorial is 0, and that
#' the effects are the same in every level of each variable of `subgroups`. Ratios are tested on
#' the log scale. No refit is needed.
#'
#' These are Wald tests with the fit's joint covariance, referred to an F distribution by the rule
#' of Johansen (1980). For one effect that is its t test, and in a simple design with no covariates
#' it is Welch's analysis of variance. Rates get the score test, which there is Pearson's. A
#' subgroup with no estimate, no variance, or a first stage whose F is below 10 is left out of its
#' test, with a message.
#'
#' @param object A result of [ate()].
#' @param x A result of `anova`.
#' @param ... Not used.
#' @return A data frame of `term`, the F `statistic`, its `df` and `den.df`, the `p.value`, and the
#'   `outcome`. The term of an interaction is the treatment, a colon, and the variable.
#' @seealso `vignette("analyses", "crossEstimation")`
#' @examples
#' anova(ate(weight ~ group, PlantGrowth))
#' anova(ate(len ~ supp, ToothGrowth, subgroups = ~ dose))
#' @importFrom stats anova
#' @export
anova.ate <- function(object, ...) {
  if (...length()) fail("anova() tests the effects of one fit, and takes no other argument.")
  reply <- engine_call("anova", joint_arguments(object))
  if (length(reply$left.out)) {
    message("Left out of the tests of interaction, for some or all outcomes: ",
            quote_labels(reply$left.out), ". Their effects cannot be estimated well enough.")
  }
  whole <- if (is.null(object$factors)) object$treatment else paste0("(", object$treatment, ")")
  term <- ifelse(nzchar(reply$variable), paste0(whole, ":", reply$variable),
                 ifelse(nzchar(reply$term), reply$term, object$treatment))
  tests <- list2DF(c(list(term = term), reply_table(reply, "tests"), reply["outcome"]))
  structure(tests, class = c("ate_anova", "data.frame"))
}

#' @rdname anova.ate
#' @export
tidy.ate_anova <- function(x, ...) as.data.frame(x)

#' @export
print.ate_anova <- function(x, digits = 3, ...) {
  if (ncol(x) != 6 || !nrow(x)) return(NextMethod())
  cat("Joint tests of no effect", if (!varies(x$outcome)) paste(" on", x$outcome[1]), "\n\n",
      sep = "")
  write_outline(outline(x, x$term, always = TRUE),
                list("F" = with_point(formatC(x$statistic, digits, format = "fg", flag = "#")),
                     df = format(x$df), "den. df" = format_fixed(x$den.df, 1),
                     "p-value" = format_p(x$p.value)))
  invisible(x)
}
