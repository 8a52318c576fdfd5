#' Each row's fold, predictions and influence
#'
#' Gives what a fit made of each row, so that someone else can check it in plain R, or find the rows
#' that it rests on. The fit must have been made with `keep = TRUE`. Given back as `folds`, with the
#' same `seed`, the result gives the same fit.
#'
#' @param x A result of [ate()].
#' @param data The data that was fitted, if its columns are wanted beside these.
#' @param ... Not used.
#' @return A data frame with a row for each outcome, repeat and analysed row, in that order:
#'   * `.outcome`, `.repeat`, and `.row`, the row's number in `data`. With `visit` that is a unit's
#'     first row, and with `frequencies` a row comes once for each of its units.
#'   * `.arm`, and `.fold`, which is `NA` if the learner used none.
#'   * `.observed`: the column that was adjusted. It is the outcome itself for a mean, a ratio's
#'     numerator, and otherwise a pseudo-outcome.
#'   * `.pred.` and each arm's name: the prediction of `.observed` under that arm, held out if the
#'     fit is cross-fitted. One constant for each arm has moved them to its level, which changes no
#'     estimate.
#'   * `.influence`: the row's influence on the overall effect, on that effect's own scale. Its SD
#'     over the root of the number of rows is about the standard error. With clusters or pairs, add
#'     it up within each, and divide the root of the sum of squares by the number of rows. With
#'     several effects there is a column for each, named `.influence.` and its term.
#' @seealso `vignette("validation", "crossEstimation")`
#' @examples
#' fit <- ate(len ~ supp, ToothGrowth, ~ dose, "ols", seed = 1, keep = TRUE)
#' head(augment(fit))
#' @export
augment.ate <- function(x, data = NULL, ...) {
  warn_of_dots(...)
  rows <- attr(x, "rows")
  if (is.null(rows)) fail("This result holds no rows. Fit it again with `keep = TRUE`.")
  if (is.null(data)) return(rows)
  if (!is.data.frame(data) || nrow(data) < max(rows$.row)) {
    fail("`data` must be the data frame that was fitted, with at least ", max(rows$.row), " rows.")
  }
  own <- as.data.frame(data)[rows$.row, !names(data) %in% names(rows), drop = FALSE]
  data.frame(own, rows, row.names = NULL, check.names = FALSE)
}

#' @importFrom generics augment
#' @export
generics::augment

row_values <- function(reply, fit) {
  arms <- arms_of(fit)
  influences <- reply_fields(reply, "influences")
  terms <- if (length(influences) > 1) paste0(".", fit$effects$term[seq_along(influences)])
  list2DF(c(
    list(.outcome = rep(reply$kept.outcome, reply$kept.size),
         .repeat = rep(as.integer(reply$kept.repeat), reply$kept.size), .row = reply$kept.row,
         .arm = factor(arms[reply$kept.arm], arms),
         .fold = replace(reply$kept.fold, reply$kept.fold == 0, NA),
         .observed = reply$kept.observed),
    stats::setNames(reply_fields(reply, "predictions"), paste0(".pred.", arms)),
    stats::setNames(influences, paste0(".influence", terms))
  ))
}
