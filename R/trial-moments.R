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
#' @section In the database:
#' With `in_database = TRUE`, one `GROUP BY` sums the numbers and their products within each
#' combination of arm, fold, block, subgroup, category and missing values. Nothing is written.
#' Databases other than SQLite, DuckDB, PostgreSQL and MariaDB are refused.
#'
#' Terms of text, factors and dates may be any that go row by row. Terms of numbers may use
#' arithmetic, comparisons, `&`, `|`, `!`, `%in%`, `is.na`, `ifelse`, `pmin`, `pmax`, `abs`,
#' `log`, `log1p`, `exp`, `sqrt` and `floor`; and `factor` or `cut` with fixed breaks. Compute
#' anything else beforehand with `dplyr::mutate`.
#' `weights`, `frequencies` and interactions of numbers need the
#' rows fetched, as do more than about 50 numeric columns, or more than 500,000 combinations.
#'
#' @inheritParams ate
#' @param formula `outcome ~ treatment`. The left side may have several outcomes inside `cbind`, and
#'   ratios from [ratio_of()].
#' @param data The rows, one for each unit: a data frame; a result of `DBI::dbSendQuery`, which is
#'   read to its end and cleared; a dbplyr table; an Arrow table, dataset or query; or a function of
#'   no arguments that returns the next chunk as a data frame, and `NULL` at the end. After an
#'   empty chunk it is asked again, up to 100 times, and has ended if no rows come. If the reading
#'   fails, the error says how far it got, and its field `summary` holds the rows up to there.
#' @param id For `trial_moments`, a one-sided formula for a column of whole numbers or text that
#'   tells the units apart across all chunks. With `frequencies` it tells the rows apart, and their
#'   units are spread over the folds. For `trial_folds`, such a column.
#' @param folds The number of folds.
#' @param seed A whole number that, with the id, fixes each unit's fold.
#' @param blocks A one-sided formula for the groups within which treatment was assigned.
#' @param in_database `TRUE` has the database compute the sums of a dbplyr table, so that no rows
#'   are fetched. See below. For `trial_folds`, it gives the folds that the database would.
#' @param x,y,... Summaries to merge.
#' @return A summary, of class `trial_moments`; from `trial_folds`, each unit's fold, from 1.
#' @seealso [trial_aggregates()], [read_trial_moments()], `vignette("scale", "crossEstimation")`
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
                          blocks = NULL, weights = NULL, subgroups = NULL, frequencies = NULL,
                          in_database = FALSE, subset = NULL) {
  refuse_for_summary(as.list(match.call())[needing_rows])
  check_no_dots(...)
  if (missing(data)) data <- NULL
  if (check_flag(in_database, "in_database")) require_database_table(data)
  chunks <- as_chunks(data)
  if (is.null(chunks)) require_rows(data) else on.exit(chunks$close())
  # Only its names matter here.
  like <- if (is.null(chunks)) data else chunks$like()
  asked <- c(
    list(formula = formula, covariates = force_covariates(covariates, substitute(covariates))),
    group_formulas(c(if (!missing(id)) "id", "blocks", "weights", "subgroups", "frequencies",
                     "subset"), like)
  )
  if (is.null(asked$id)) {
    fail("`id` is needed: a one-sided formula such as ~ user, for a column that tells the units ",
         "apart across all chunks.")
  }
  refuse_special_form(formula, "in a summary", allowed = c("several outcomes", "ratio_of()"))
  if (in_database && !is.null(asked$subset)) {
    fail("`subset` cannot be used with `in_database`. Apply dplyr::filter() to the table instead.")
  }
  if (in_database) return(summarise_in_database(data, asked, folds, seed))
  summarise <- function(rows) summarise_rows(rows, asked, folds, seed)
  if (is.null(chunks)) summarise(data) else summarise_chunks(chunks, asked, summarise)
}

require_rows <- function(data) {
  if (!is.null(data) && !is.data.frame(data)) {
    fail("`data` must be a data frame, a dbplyr table, a result of DBI::dbSendQuery(), an Arrow ",
         "table or dataset, or a function that returns the next chunk, but is ", describe(data),
         ".")
  }
}

# A summary's ids deal its folds, and do not arrange its rows.
read_summarised <- function(data, asked) {
  trial <- read_trial(data, asked)
  trial$ids <- trial$labels$id
  trial$labels$id <- NULL
  trial
}

summarise_rows <- function(data, asked, folds, seed) {
  trial <- read_summarised(data, asked)
  if (length(trial$ids) != 1) fail("`id` must name one column.")
  ids <- c(id_arguments(as.vector(trial$ids[[1]])), id.name = names(trial$ids))
  summarise_trial(trial, asked, c(hash_settings(folds, seed), ids))
}

# `hashing` has the `folds` and the `seed`, and whatever tells the engine each row's fold.
summarise_trial <- function(trial, asked, hashing) {
  levels <- list(unique(arm_labels(trial$arms)))
  arguments <- c(hashing, trial_arguments(trial, levels))
  reply <- engine_call("summarise", arguments, trial$covariates)
  new_trial_moments(reply, list(
    roles = trial$roles, arm.values = trial$arms, value.labels = trial$value.labels,
    units = trial$units, dropped = reply$dropped, folds = hashing$folds, seed = hashing$seed,
    event = trial$event, outcomes = names(trial$outcomes), blocks = names(trial$labels$blocks),
    weighted.by = if (!is.null(asked$weights)) column_name(asked$weights[[2]]),
    subgroups = names(trial$subgroups), crossed = crossed_labels(trial$covariates),
    kinds = column_kinds(trial$table, names_used(asked),
                         names_used(asked[c("blocks", "subgroups")])),
    spellings = number_spellings(trial, arguments), na.read = trial$table$na.read,
    key = trial$key,
    glossary = trial_glossary(trial, stats::setNames(levels, names(trial$assigned)))
  ))
}

names_used <- function(asked) {
  unlist(lapply(Filter(is.language, asked), names_in), use.names = FALSE)
}

#' @rdname trial_moments
#' @export
trial_folds <- function(id, folds = 10, seed = 1, in_database = FALSE) {
  ids <- as.vector(check_complete(as_labels(clean_column(id, "id"), "id"), "id"))
  hashing <- hash_settings(folds, seed)
  if (check_flag(in_database, "in_database")) return(database_folds(ids, hashing))
  engine_call("summarise", c(hashing, id_arguments(ids), folds.only = TRUE))$folds + 1L
}

is_exactly_whole <- function(x) all(x == round(x) & abs(x) <= 2^53)

id_arguments <- function(ids) {
  # The engine takes a blank id as missing.
  if (!is.numeric(ids)) return(list(id.texts = replace(as.character(ids), is.na(ids), "")))
  if (!is_exactly_whole(ids[!is.na(ids)])) {
    fail("`id` must hold text, or whole numbers no larger than 2^53. Read longer ids as text.")
  }
  list(id.numbers = as.double(ids))
}

hash_settings <- function(folds, seed) {
  list(folds = check_count(folds, "folds", least = 2),
       seed = check_number(seed, "seed", is_exactly_whole, "a whole number"))
}
