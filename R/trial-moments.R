#' Summarise a trial in chunks
#'
#' Linear cross-estimation needs only the counts, means and cross-products of each fold and arm.
#' `trial_moments` computes them for a data frame, or for a whole table that it reads a chunk at a
#' time. `merge` adds summaries up, and [ate()] estimates from the result with the learner `"lasso"`
#' (its default here), `"ridge"`, `"ols"`, `"stepwise"` or `"none"`. Clusters, pairs, factorials,
#' compliers, censored times and trees need the rows themselves.
#'
#' A unit's fold is a hash of its id and the seed, so it does not depend on its chunk;
#' `trial_folds` gives those folds. Every chunk needs the same formulas, `folds`, `seed` and types
#' of column, but may have arms, blocks and levels of its own. Avoid terms such as `scale(x)`, which
#' depend on the chunk. Each unit must be in one chunk only: ids are not compared across chunks.
#'
#' There can be at most 2,000 covariate columns, counting each level, and 2 GB in all. A summary
#' grows with the square of its columns, and with the combinations of block, subgroups and missing
#' outcomes that occur. Weights make it eight times as large. It is plain R data with a format
#' version: one saved by `saveRDS` opens in every later release.
#'
#' @inheritParams ate
#' @param formula `outcome ~ treatment`. The left side may have several outcomes inside `cbind`, and
#'   ratios from [ratio_of()].
#' @param data The rows, one for each unit: a data frame; a result of `DBI::dbSendQuery`, which is
#'   read to its end and cleared; a dbplyr table; or a function of no arguments that returns the
#'   next chunk as a data frame, and `NULL` at the end. After an empty chunk it is asked again, up
#'   to 100 times, and has ended if no rows come. If the reading fails, the error says how far it
#'   got, and its field `summary` holds the rows up to there.
#' @param id For `trial_moments`, a one-sided formula for a column of whole numbers or text that
#'   tells the units apart across all chunks. With `frequencies` it tells the rows apart, and their
#'   units are spread over the folds. For `trial_folds`, such a column.
#' @param folds The number of folds.
#' @param seed A whole number that, with the id, fixes each unit's fold.
#' @param blocks A one-sided formula for the groups within which treatment was assigned.
#' @param x,y,... Summaries to merge.
#' @return A summary, of class `trial_moments`; from `trial_folds`, each unit's fold, from 1.
#' @seealso `vignette("scale", "crossEstimation")`
#' @examples
#' set.seed(1)
#' users <- data.frame(user = 1:2000, before = rnorm(2000), variant = rep(0:1, 1000))
#' users$after <- users$before + 0.1 * users$variant + rnorm(2000)
#'
#' chunks <- split(users, rep(1:4, each = 500))
#' parts <- lapply(chunks, function(chunk) {
#'   trial_moments(after ~ variant, chunk, covariates = ~ before, id = ~ user)
#' })
#' ate(Reduce(merge, parts))
#'
#' # The same, in memory.
#' ate(after ~ variant, users, ~ before, learner = "lasso", folds = trial_folds(users$user))
#' @export
trial_moments <- function(formula, data, covariates = NULL, id, folds = 10, seed = 1, ...,
                          blocks = NULL, weights = NULL, subgroups = NULL, frequencies = NULL) {
  refuse_for_summary(as.list(match.call())[needing_rows])
  check_no_dots(...)
  if (missing(data)) data <- NULL
  chunks <- as_chunks(data)
  if (!is.null(chunks)) on.exit(chunks$close())
  if (is.null(chunks) && !is.null(data) && !is.data.frame(data)) {
    fail("`data` must be a data frame, a dbplyr table, a result of DBI::dbSendQuery(), or a ",
         "function that returns the next chunk, but is ", describe(data), ".")
  }
  # Only its names matter here.
  like <- if (is.null(chunks)) data else chunks$like()
  asked <- c(
    list(formula = formula, covariates = force_covariates(covariates, substitute(covariates))),
    group_formulas(c(if (!missing(id)) "id", "blocks", "weights", "subgroups", "frequencies"), like)
  )
  if (is.null(asked$id)) {
    fail("`id` is needed: a one-sided formula such as ~ user, for a column that tells the units ",
         "apart across all chunks.")
  }
  refuse_special_form(formula, "in a summary", allowed = c("several outcomes", "ratio_of()"))
  summarise <- function(rows) summarise_rows(rows, asked, folds, seed)
  if (is.null(chunks)) summarise(data) else summarise_chunks(chunks, asked, summarise)
}

summarise_rows <- function(data, asked, folds, seed) {
  trial <- read_trial(asked$formula, data, asked$covariates, asked[c("id", "blocks")],
                      asked$weights, asked$subgroups, frequencies = asked$frequencies)
  if (length(trial$labels$id) != 1) fail("`id` must name one column.")
  ids <- trial$labels$id[[1]]
  if (anyDuplicated(ids)) {
    warning("`id` holds ", ids[anyDuplicated(ids)], " more than once. A summary takes every row ",
            "as randomized on its own; if a unit has several rows, combine them first, or the ",
            "interval will be too short.", call. = FALSE)
  }
  hashing <- hash_arguments(ids, folds, seed)
  arm <- as_arm_factor(trial$arm, unique(arm_labels(unique(trial$arm))))
  blocks <- lasting_labels(trial$labels$blocks)
  arguments <- c(list(outcome = trial$outcome), hashing, study_arguments(trial, NULL),
                 coded("arm", arm), coded("blocks", blocks))
  new_trial_moments(engine_call("summarise", arguments, trial$covariates), list(
    roles = trial$roles, arm.values = trial$arms, value.labels = trial$value.labels,
    units = trial$units, dropped = trial$dropped, folds = hashing$folds, seed = hashing$seed,
    event = trial$event, outcomes = names(trial$outcomes), blocks = names(trial$labels$blocks),
    weighted.by = if (!is.null(asked$weights)) column_name(asked$weights[[2]]),
    subgroups = names(trial$subgroups), crossed = crossed_labels(trial$covariates),
    kinds = column_kinds(trial$table, names_used(asked),
                         names_used(asked[c("blocks", "subgroups")])),
    spellings = number_spellings(trial, arm, blocks), na.read = trial$table$na.read,
    key = trial$key,
    glossary = trial_glossary(trial, lapply(trial$assigned, function(factor) levels(arm)))
  ))
}

names_used <- function(asked) {
  unlist(lapply(Filter(is.language, asked), names_in), use.names = FALSE)
}

# Blocks with labels that mean the same in every chunk, whatever type a column has there.
lasting_labels <- function(columns) {
  blocks <- combine_labels(columns)
  if (is.null(blocks)) return(NULL)
  labels <- lapply(unname(columns), function(x) arm_labels(x[!duplicated(as.integer(blocks))]))
  if (length(labels) > 1) labels <- lapply(labels, function(x) gsub("([:\\\\])", "\\\\\\1", x))
  structure(blocks, levels = do.call(paste, c(labels, sep = ":")))
}

#' @rdname trial_moments
#' @export
trial_folds <- function(id, folds = 10, seed = 1) {
  ids <- check_complete(as_labels(clean_column(id, "id"), "id"), "id")
  engine_call("summarise", c(hash_arguments(ids, folds, seed), folds.only = TRUE))$folds + 1L
}

hash_arguments <- function(ids, folds, seed) {
  exact <- function(x) all(x == round(x) & abs(x) <= 2^53)
  if (is.numeric(ids) && !exact(ids)) {
    fail("`id` must hold text, or whole numbers no larger than 2^53. Read longer ids as text.")
  }
  c(if (is.numeric(ids)) list(id.numbers = as.double(ids)) else list(id.texts = as.character(ids)),
    list(folds = check_count(folds, "folds", least = 2),
         seed = check_number(seed, "seed", exact, "a whole number")))
}
