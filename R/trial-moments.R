summary_format <- 1L
needing_rows <- c("blocks", "clusters", "weights", "subgroups", "missing")

#' Summarise a trial in chunks
#'
#' Linear cross-estimation needs only the counts, means and cross-products of each fold and arm.
#' `trial_moments` computes them for a chunk of rows, `merge` adds summaries up, and [ate()]
#' estimates from the result with the learner `"lasso"` (its default here), `"ridge"`, `"ols"`,
#' `"stepwise"` or `"none"`. Blocks, clusters and trees need the rows themselves.
#'
#' A unit's fold is a hash of its id and the seed, so neither the chunks nor their order matter;
#' `trial_folds` gives those folds. Every chunk needs the same covariates, `folds` and `seed`, and
#' the same levels in each factor. Avoid terms such as `scale(x)`, which depend on the chunk. There
#' can be at most 2,000 columns, counting each level. Each unit must be in one chunk only: ids are
#' not compared across chunks.
#'
#' A summary is plain R data with a format version. One saved by `saveRDS` opens in every later
#' release.
#'
#' @inheritParams ate
#' @param formula `outcome ~ treatment`.
#' @param data A data frame: one chunk, with one row for each unit.
#' @param id For `trial_moments`, a one-sided formula for a column of whole numbers or text that
#'   tells the units apart across all chunks. For `trial_folds`, such a column.
#' @param folds The number of folds.
#' @param seed A whole number that, with the id, fixes each unit's fold.
#' @param x,y,... Summaries to merge.
#' @return A summary, of class `trial_moments`; from `trial_folds`, each unit's fold, from 1.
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
trial_moments <- function(formula, data, covariates = NULL, id, folds = 10, seed = 1, ...) {
  refuse_for_summary(as.list(match.call())[needing_rows])
  check_no_dots(...)
  if (missing(data)) data <- NULL
  id <- if (!missing(id)) as_group_formula(id, substitute(id), data, parent.frame())
  if (is.null(id)) {
    fail("`id` is needed: a one-sided formula such as ~ user, for a column that tells the units ",
         "apart across all chunks.")
  }
  refuse_special_form(formula, "in a summary")
  trial <- read_trial(formula, data, force_covariates(covariates, substitute(covariates)),
                      list(id = id))
  if (length(trial$labels$id) != 1) fail("`id` must name one column.")
  ids <- trial$labels$id[[1]]
  if (anyDuplicated(ids)) {
    warning("`id` holds ", ids[anyDuplicated(ids)], " more than once. A summary takes every row ",
            "as randomized on its own; if a unit has several rows, combine them first, or the ",
            "interval will be too short.", call. = FALSE)
  }
  hashing <- hash_arguments(ids, folds, seed)
  arguments <- c(list(outcome = trial$outcome), hashing,
                 coded("arm", as_arm_factor(trial$arm, unique(arm_labels(unique(trial$arm))))))
  described <- list(roles = trial$roles, arm.values = trial$arms, dropped = sum(!trial$keep),
                    value.labels = trial$value.labels, units = trial$units, folds = hashing$folds,
                    seed = hashing$seed, event = trial$event)
  new_trial_moments(engine_call("summarise", arguments, trial$covariates), described)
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

new_trial_moments <- function(reply, described) {
  structure(c(list(format = summary_format, bytes = reply$bytes,
                   rows = stats::setNames(reply$rows, reply$arms), covariates = reply$covariates),
              described[c("roles", "arm.values", "value.labels", "units", "dropped", "folds",
                          "seed")], if (!is.null(described$event)) described["event"]),
            class = "trial_moments")
}

#' @rdname trial_moments
#' @export
merge.trial_moments <- function(x, y, ...) {
  if (missing(y)) return(x)
  if (...length()) return(Reduce(merge, list(x, y, ...)))
  if (!identical(check_summary(x)$roles, check_summary(y)$roles)) {
    fail("The summaries are of different formulas: ", paste(x$roles, collapse = " ~ "), " and ",
         paste(y$roles, collapse = " ~ "), ".")
  }
  dropped <- as.double(x$dropped) + y$dropped
  # A chunk whose rows were all dropped says nothing of the columns' types.
  if (!length(y$rows)) return(replace(x, "dropped", dropped))
  if (!length(x$rows)) return(replace(y, "dropped", dropped))
  check_mergeable(x, y)
  described <- replace(unclass(x), c("arm.values", "dropped"),
                       list(unique(unlist(list(x$arm.values, y$arm.values))), dropped))
  new_trial_moments(engine_call("merge", list(summary = x$bytes, other = y$bytes)), described)
}

# What only R knows of the chunks; the engine compares the rest.
check_mergeable <- function(x, y) {
  kinds <- vapply(list(x, y), function(summary) describe_arm_type(summary$arm.values), "")
  if (kinds[1] != kinds[2]) {
    fail("The treatment `", x$roles[["treatment"]], "` is ", kinds[1], " in one summary and ",
         kinds[2], " in the other. Read it in the same way in every chunk.")
  }
  if (!identical(tolower(x$event), tolower(y$event))) {
    fail("The summaries count different values of `", x$roles[["outcome"]], "` as the event. ",
         "Compare it with one in the formula, as in ", x$roles[["outcome"]], " == \"",
         c(x$event, y$event)[1], "\".")
  }
  for (name in intersect(names(x$units), names(y$units))) {
    if (x$units[[name]] != y$units[[name]]) {
      fail("`", name, "` is in ", x$units[[name]], " in one summary and in ", y$units[[name]],
           " in the other. Fix its unit, as with as.numeric(x, units = \"hours\").")
    }
  }
  if (sum(x$rows) >= 20 && length(x$covariates) && identical(x$bytes, y$bytes)) {
    fail("The two summaries are identical, so a chunk would count twice. Merge each chunk once.")
  }
}

describe_arm_type <- function(values) {
  if (!is.factor(values)) return(mode(values))
  paste("a factor with the levels", quote_labels(levels(values), Inf))
}

#' @export
print.trial_moments <- function(x, ...) {
  cat("Summary of ", paste(x$roles, collapse = " ~ "), ": ", format_count(sum(x$rows)), " rows, ",
      length(x$covariates), " covariates, ", x$folds, " folds, seed ", x$seed, "\n",
      "Arms: ", toString(paste0("\"", names(x$rows), "\" (", format_count(x$rows), ")")), "\n",
      sep = "")
  invisible(x)
}

check_summary <- function(x) {
  if (!inherits(x, "trial_moments")) {
    fail("Only results of trial_moments() can be merged, but one is ", describe(x), ".")
  }
  if (!is.list(x) || !is_number(x$format)) refuse_damaged("format")
  if (x$format != summary_format) {
    fail("The summary has format version ", x$format, ", but this release reads only version ",
         summary_format, ". Update crossEstimation.")
  }
  whole <- c(bytes = is.raw(x$bytes), rows = is.numeric(x$rows) && !anyNA(x$rows),
             roles = is.character(x$roles) && identical(names(x$roles), c("outcome", "treatment")),
             arm.values = is.atomic(x$arm.values) && length(x$arm.values) >= length(x$rows),
             dropped = is_number(x$dropped))
  if (!all(whole)) refuse_damaged(names(which(!whole))[1])
  x
}

refuse_damaged <- function(field) {
  fail("The summary is damaged: its `", field, "` is missing or altered. Make it again with ",
       "trial_moments().")
}

# The summary that ate() was given, as its first argument or as `data`; NULL if it has rows.
summary_among <- function(formula, data) {
  if (inherits(formula, "trial_moments")) {
    refuse_for_summary(list(data = data))
    return(check_summary(formula))
  }
  if (!inherits(data, "trial_moments")) return(NULL)
  if (any(parse_roles(formula)$names != check_summary(data)$roles)) {
    fail("`formula` is ", deparse1(formula), ", but the summary is of ",
         paste(data$roles, collapse = " ~ "), ".")
  }
  data
}

refuse_for_summary <- function(arguments) {
  for (name in names(Filter(Negate(is.null), arguments))) {
    fail("`", name, "` cannot be used with a summary: ", if (name %in% needing_rows) {
      "it holds only the moments of each fold and arm. Give ate() the rows for this design."
    } else {
      "its rows, covariates and folds were fixed by trial_moments()."
    })
  }
}

ate_from_summary <- function(summary, learner, control, settings) {
  arms <- order_arms(summary$arm.values, control, summary$roles[["treatment"]],
                     summary$value.labels)
  for (arm in setdiff(arms, names(summary$rows))) {
    fail("Arm \"", arm, "\" has no rows once those with missing values are dropped.")
  }
  arguments <- c(list(summary = summary$bytes, arms = arms), learner_arguments(learner), settings)
  asked <- list(outcome = summary$roles[["outcome"]], treatment = summary$roles[["treatment"]],
                dropped = summary$dropped, event = summary$event)
  new_ate(engine_call("ate_summary", arguments), c(asked, settings))
}
