#' An index of several outcomes
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this is the mean of its parts,
#' each less the control arm's mean and over its standard deviation (Kling, Liebman and Katz 2007).
#' With one part, the effect is in the control's SDs. The standard error allows for those being
#' estimated. Subgroups keep the whole trial's means and SDs.
#'
#' **A row that lacks any part lacks the index.** It is left out, of the means and SDs too, unless
#' `missing = "model"` models it.
#'
#' @param ... The parts: numbers, or events. Where less is better, write `-y`.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso `vignette("analyses", "crossEstimation")`
#' @examples
#' ate(index_of(mpg, -qsec) ~ am, mtcars)
#' @export
index_of <- function(...) refuse_outside_formula("index_of")

is_negated <- function(term) head_of(term) == "-" && length(term) == 2

index_terms <- function(given) {
  lapply(unname(given), function(term) if (is_negated(term)) term[[2]] else term)
}

read_index <- function(given, name, table, env) {
  labels <- vapply(given, column_name, "", USE.NAMES = FALSE)
  if (anyDuplicated(labels)) fail("`", name, "` has `", labels[anyDuplicated(labels)], "` twice.")
  parts <- lapply(index_terms(given), function(term) {
    read_columns(list(term), column_name(term), table, env)
  })
  columns <- Map(function(part, term) (1 - 2 * is_negated(term)) * part$columns[[1]], parts, given)
  shown <- paste0(labels, vapply(parts, function(part) c(event_label(part$event), "")[1], ""))
  list(columns = stats::setNames(columns, paste0("part", seq_along(parts))),
       constants = list(parts = labels),
       remark = paste0("Index: the mean of ", toString(shown), ", in the control arm's SDs."))
}
