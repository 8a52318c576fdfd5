# trial_moments(in_database = TRUE). The database's groups are read as a table with frequencies, so
# that labels, events and missing values mean what they do in rows. The engine then adds the scatter
# within each group.

summarise_in_database <- function(table, asked, folds, seed) {
  for (name in c("weights", "frequencies")) {
    if (!is.null(asked[[name]])) refuse_in_database("`", name, "`")
  }
  hashing <- hash_settings(folds, seed)
  columns <- colnames(table)
  id <- parse_groups(asked$id, "id")
  if (length(id) != 1 || !is.name(id[[1]])) fail("`id` must name one column.")
  roles <- parse_roles(asked$formula)
  terms <- terms_to_plan(asked, roles, columns)
  placed <- c(list(c(id, emptyenv())), terms$labelling, terms$measured)
  called <- unlist(lapply(placed, function(own) all.names(own[[1]])))
  source <- open_source(table, columns_to_plan(placed, columns), any(called %in% math_functions))
  plan <- plan_terms(terms, source)
  grouped <- source$aliases[plan$columns]
  fold <- sql_fold(quote(c1), source$types[[1]] == "label", hashing, source$dialect)
  keys <- c(lapply(stats::setNames(nm = grouped), as.name), plan$keys, list(fold = fold))
  ranged <- names(plan$summed) %in% vapply(unlist(roles$outcomes), column_name, "")
  sums <- sum_groups(source$table, keys, plan$summed, ranged, source$dialect)
  if (source$dialect$name != "SQLite" && !differ_in_bitmap(source)) {
    warn_of_repeats(survey_columns(source$table))
  }
  asked$frequencies <- stats::as.formula(call("~", quote(`(rows)`)),
                                         list2env(list("(rows)" = sums$counts)))
  trial <- read_summarised(groups_as_rows(sums, plan, source, columns), asked)
  summarise_trial(trial, asked, c(hashing, group_arguments(sums, names(plan$summed), trial)))
}

# The `table` with only the columns that are used, of which the first is the id. They go by
# `aliases`, so that the rest of the query holds no name of the user's.
open_source <- function(table, used, needs.math) {
  aliases <- stats::setNames(sprintf("c%d", seq_along(used)), used)
  table <- dplyr::select(dplyr::ungroup(table), dplyr::all_of(stats::setNames(used, aliases)))
  dialect <- dialect_of(dbplyr::remote_con(table))
  types <- column_types(table)
  if (dialect$name == "SQLite") {
    types <- stored_types(table, types, used)
    if (needs.math) dialect <- with_sqlite_math(dialect, dbplyr::remote_con(table))
  }
  enums <- enum_levels(table, types)
  types[names(enums)] <- "label"
  types[1] <- if (types[1] %in% c("whole", "number")) types[1] else "label"
  list(table = with_enums_as_text(table, enums), aliases = aliases, enums = enums,
       types = stats::setNames(types, used), dialect = dialect)
}

# A data frame of all the table's `columns`, with a row for each group. A number that was summed has
# its mean there. The attribute `computed` has the terms that R cannot evaluate from those columns.
groups_as_rows <- function(sums, plan, source, columns) {
  keys <- with_enums(sums$keys, source$enums)
  rows <- lapply(stats::setNames(nm = columns), function(name) rep(NA, nrow(keys)))
  rows[[names(source$aliases)[1]]] <- replace(seq_len(nrow(keys)), is.na(keys$fold), NA)
  rows[plan$columns] <- keys[source$aliases[plan$columns]]
  means <- lapply(stats::setNames(seq_along(plan$summed), names(plan$summed)), function(k) {
    ifelse(sums$least[, k] < sums$most[, k], sums$origins[k] + sums$sums[, k] / sums$counts,
           sums$least[, k]) + 0
  })
  rebuilt <- lapply(plan$rebuilt, function(placed) {
    eval(placed[[1]], list(.keys = keys), placed[[2]])
  })
  bare <- names(means) %in% columns
  rows[names(means)[bare]] <- means[bare]
  structure(list2DF(rows), class = c("database_groups", "data.frame"), counts = sums$counts,
            computed = c(means, rebuilt))
}

# What bridge/SummaryJobs.java reads of the groups that were kept.
group_arguments <- function(sums, summed, trial) {
  place <- function(names) match(names, summed, nomatch = 0L) - 1L
  pieces <- trial$covariates$pieces
  outcomes <- lapply(trial$parsed$outcomes, function(terms) place(vapply(terms, column_name, "")))
  arguments <- c(
    lapply(sums[c("sums", "least", "most", "products")], function(x) c(x[trial$keep, ])),
    list(origins = sums$origins, folds = as.integer(sums$keys$fold[trial$keep]),
         covariates = rep(place(names(pieces)), vapply(pieces, piece_width, 0))),
    stats::setNames(outcomes, sprintf("outcome%d", seq_along(outcomes)))
  )
  stats::setNames(arguments, paste0("group.", names(arguments)))
}
