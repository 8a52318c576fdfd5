#' A summary from each arm's count, mean and standard deviation
#'
#' For a trial of which only published or logged figures are at hand. [ate()] gives from the result
#' what it would from the rows, with no covariates: any `contrast`, and then [compare_arms()],
#' adjusted p-values and sequential intervals. [check_trial()] tests the arms' sizes.
#'
#' Each position of the vectors is one outcome in one arm. Vectors that are named by arm, as from
#' [table()] and [tapply()], are matched by name. Lines of the same outcome and arm, such as one for
#' each day, are pooled, so no unit may be counted in two. If the arms' shares changed between them,
#' give `block`. The figures must be of the units that were randomized: a rate for each session is
#' not one, if users were.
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
#' @param block Each line's block, such as its day. Arms are compared within blocks.
#' @return A summary of class `trial_moments`, for [ate()].
#' @seealso [trial_moments()], `vignette("scale", "crossEstimation")`
#' @examples
#' visitors <- trial_aggregates(c("control", "new"), n = c(10000, 9900), mean = c(0.102, 0.113))
#' ate(visitors, contrast = "lift")
#' check_trial(visitors)
#' @export
trial_aggregates <- function(arm, n, mean, sd = NULL, outcome = NULL, block = NULL) {
  labels <- function(x, name, count) {
    require_figures(as_labels(clean_column(x, name), name), name, count)
  }
  arm <- labels(arm, "arm", length(arm))
  numbers <- function(x, name, ...) {
    x <- as_column(in_arms_order(x, name, arm_labels(arm)), name)
    if (is_text(x)) x <- figures_in(as.character(x), name)
    as.double(require_figures(check_finite(x, name), name, length(arm), ...))
  }
  n <- numbers(n, "n")
  if (!is_exactly_whole(n) || any(n < 0)) fail("`n` must be whole numbers of units, 0 or more.")
  if (is.null(outcome)) outcome <- "outcome"
  outcome <- as.character(labels(outcome, "outcome", length(n)))
  sd <- if (is.null(sd)) n * NA else deviations(numbers(sd, "sd", FALSE), n, outcome)
  figures <- list(arms = arm_labels(arm), outcomes = outcome, n = n,
                  mean = numbers(mean, "mean", needed = n > 0), sd = sd,
                  blocks = if (!is.null(block)) arm_labels(labels(block, "block", length(n))))
  if (!any(n > 0)) fail("`n` is 0 throughout.")
  reply <- engine_call("aggregate", lapply(figures, `[`, n > 0))
  outcomes <- unique(outcome[n > 0])
  new_trial_moments(reply, list(roles = c(outcome = outcomes_side(outcomes), treatment = "arm"),
                                arm.values = unique(arm[n > 0]), dropped = 0, folds = 10, seed = 1,
                                outcomes = outcomes, blocks = if (!is.null(block)) "block",
                                declared = if (!all(n > 0)) arm_labels(sort(unique(arm)))))
}

# Names that are not the arms' mean nothing, and nor do the numbers of a data frame's rows.
in_arms_order <- function(x, name, arms) {
  if (sum(dim(x) > 1) > 1) {
    fail("`", name, "` must be a vector, but is a table. as.data.frame() gives a line a cell.")
  }
  given <- names(drop(x))
  numbered <- identical(given, as.character(seq_along(x))) & !all(given %in% arms)
  if (any(numbered, !any(given %in% arms), identical(given, arms))) return(x)
  if (!identical(sort(given), sort(unique(arms))) || anyDuplicated(arms)) {
    fail("`", name, "` is named ", quote_labels(given), ", but `arm` is ", quote_labels(arms),
         ". Give them in the same order.")
  }
  as.vector(x)[match(arms, given)]
}

figures_in <- function(text, name) {
  figures <- suppressWarnings(as.double(text))
  for (k in utils::head(which(is.na(figures) & !is_blank(text) & !is.na(text)), 1)) {
    fail("`", name, "` must be numbers, but holds \"", text[k], "\" in position ", k, ".")
  }
  figures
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
  for (name in unique(outcome[!measured])) {
    message("`sd` is missing", if (varies(outcome)) paste0(" for `", name, "`"), ", so the mean ",
            "is taken as a rate: each unit's value is 0 or 1.")
  }
  replace(sd, measured & is.na(sd), 0)
}

# The left side of a formula with these outcomes.
outcomes_side <- function(outcomes) {
  if (length(outcomes) == 1) outcomes else paste0("cbind(", toString(outcomes), ")")
}
