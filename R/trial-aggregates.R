#' A summary from each arm's count, mean and standard deviation
#'
#' For a trial of which only published or logged figures are at hand. [ate()] gives from the result
#' what it would from the rows, with no covariates: any `contrast`, and then [compare_arms()],
#' adjusted p-values and sequential intervals. [check_trial()] tests the arms' sizes.
#'
#' Each position of the vectors is one outcome in one arm. Those of the same outcome and arm, such
#' as one for each day, are pooled, so no unit may be counted in two. The figures must be of the
#' units that were randomized: a rate for each session is not one, if users were.
#'
#' Several outcomes are taken to be of the same units. Their covariance cannot be known and is given
#' as 0, so `adjust = "max_t"` gains nothing from it.
#'
#' @param arm The arms' labels or numbers.
#' @param n The number of units.
#' @param mean Their mean; for an outcome that is 0 or 1, the rate.
#' @param sd Their standard deviation, as from [stats::sd()], and not the standard error. Where it
#'   is `NULL` or `NA`, `mean` is a rate.
#' @param outcome The outcomes' names, if there are several.
#' @return A summary of class `trial_moments`, for [ate()].
#' @seealso [trial_moments()], `vignette("scale", "crossEstimation")`
#' @examples
#' visitors <- trial_aggregates(c("control", "new"), n = c(10000, 9900), mean = c(0.102, 0.113))
#' ate(visitors, contrast = "lift")
#' check_trial(visitors)
#' @export
trial_aggregates <- function(arm, n, mean, sd = NULL, outcome = NULL) {
  arm <- require_figures(as_labels(clean_column(arm, "arm"), "arm"), "arm", length(arm))
  numbers <- function(x, name, ...) {
    x <- require_figures(check_finite(as_column(x, name), name), name, length(arm), ...)
    if (is_text(x)) fail("`", name, "` must be numbers, but is ", describe(x), ".")
    as.double(x)
  }
  n <- numbers(n, "n")
  if (!is_exactly_whole(n) || any(n < 0)) fail("`n` must be whole numbers of units, 0 or more.")
  outcome <- as_labels(if (is.null(outcome)) "outcome" else outcome, "outcome")
  outcome <- as.character(require_figures(outcome, "outcome", length(n)))
  figures <- list(arms = arm_labels(arm), outcomes = outcome, n = n,
                  mean = numbers(mean, "mean", needed = n > 0),
                  sd = deviations(numbers(if (is.null(sd)) NA else sd, "sd", FALSE), n, outcome))
  if (!any(n > 0)) fail("`n` is 0 throughout.")
  reply <- engine_call("aggregate", lapply(figures, `[`, n > 0))
  outcomes <- unique(outcome[n > 0])
  new_trial_moments(reply, list(roles = c(outcome = outcomes_side(outcomes), treatment = "arm"),
                                arm.values = unique(arm[n > 0]), dropped = 0, folds = 10, seed = 1,
                                outcomes = outcomes,
                                declared = if (!all(n > 0)) arm_labels(sort(unique(arm)))))
}

# One value may serve for all, but for the means, where that would be a slip.
require_figures <- function(x, name, count, needed = TRUE) {
  if (length(x) != count && (length(x) != 1 || name == "mean")) {
    fail("`", name, "` must have a value for each of the ", count, " in `arm`, but has ", length(x),
         ".")
  }
  x <- x[rep_len(seq_along(x), count)]
  for (k in utils::head(which(is.na(x) & needed), 1)) {
    fail("`", name, "` is missing in position ", k, ".")
  }
  x
}

# A single unit has no standard deviation, which does not make its outcome a rate.
deviations <- function(sd, n, outcome) {
  measured <- outcome %in% outcome[!is.na(sd)]
  for (k in utils::head(which(measured & is.na(sd) & n > 1), 1)) {
    fail("`sd` is missing in position ", k, ", but is given for the same outcome in others.")
  }
  replace(sd, measured & is.na(sd), 0)
}

# The left side of a formula with these outcomes.
outcomes_side <- function(outcomes) {
  if (length(outcomes) == 1) outcomes else paste0("cbind(", toString(outcomes), ")")
}
