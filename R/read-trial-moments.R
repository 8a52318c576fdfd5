#' Open a summary that Java or Spark wrote
#'
#' Reads the bytes of `TrialMoments.toBytes()`, so that [ate()] and [check_trial()] can use the
#' summary, and `merge` can add others to it. A summary that R made is stored with `saveRDS`.
#'
#' @param file The path of a file that holds the bytes, or the bytes as a raw vector.
#' @param treatment What results are to call the treatment, whose name Java does not store.
#' @return A summary of class `trial_moments`. Its arms are numbers, or logical, if all are.
#' @seealso [trial_moments()], `vignette("java", "crossEstimation")`
#' @examples
#' file <- tempfile()
#' writeBin(trial_aggregates(0:1, c(500, 500), c(0.2, 0.3))$bytes, file)
#' ate(read_trial_moments(file, "variant"))
#' @export
read_trial_moments <- function(file, treatment = "arm") {
  if (!is.character(treatment) || length(treatment) != 1 || is.na(treatment)) {
    fail("`treatment` must be one name, but is ", describe(treatment), ".")
  }
  reply <- engine_call("open_summary", list(summary = read_bytes(file)))
  outcomes <- replace(reply$outcomes, !nzchar(reply$outcomes), "outcome")
  arms <- typed_arms(reply$assigned)
  new_trial_moments(reply, list(
    roles = c(outcome = outcomes_side(outcomes), treatment = treatment), arm.values = arms,
    dropped = reply$dropped, folds = reply$folds, seed = reply$seed, outcomes = outcomes,
    blocks = if (reply$blocked == 1) "blocks", weighted.by = if (reply$weighted == 1) "weights",
    subgroups = if (length(reply$subgroups)) reply$subgroups, from.java = TRUE
  ))
}

typed_arms <- function(labels) {
  if (length(labels) && all(labels %in% c("FALSE", "TRUE"))) return(as.logical(labels))
  numbered <- are_numbers(labels) && identical(arm_labels(as.double(labels)), labels)
  if (numbered) as.double(labels) else labels
}

read_bytes <- function(file) {
  if (is.raw(file) && length(file) > 1) return(as.vector(file))
  if (!is.character(file) || !isTRUE(utils::file_test("-f", file) & file.size(file) > 1)) {
    fail("`file` must be the path of a file that holds a summary, or its bytes, but is ",
         describe(file), ".")
  }
  bytes <- readBin(file, "raw", file.size(file))
  if (identical(bytes[1:2], as.raw(c(0x1f, 0x8b)))) {
    fail("`file` is compressed. If saveRDS() wrote it, open it with readRDS().")
  }
  bytes
}
