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
  source <- with_surveyed_ids(source)
  fold <- sql_fold(quote(c1), source$id.length, hashing, source$dialect)
  keys <- c(lapply(stats::setNames(nm = grouped), as.name), plan$keys, list(fold = fold))
  ranged <- names(plan$summed) %in% vapply(unlist(roles$outcomes), column_name, "")
  sums <- sum_groups(source$table, keys, plan$summed, ranged, source$dialect)
  counted <- utils::tail(make.unique(c(columns, "(rows)")), 1)
  asked$frequencies <- stats::as.formula(call("~", as.name(counted)),
                                         list2env(stats::setNames(list(sums$counts), counted)))
  trial <- read_summarised(groups_as_rows(sums, plan, source, columns), asked)
  summarise_trial(trial, asked, c(hashing, repeated.id = source$repeated.id,
                                  group_arguments(sums, names(plan$summed), trial)))
}

# The `table` with only the columns that are used, of which the first is the id. They go by
# `aliases`, so that the rest of the query holds no name of the user's.
open_source <- function(table, used, needs.math) {
  aliases <- stats::setNames(sprintf("c%d", seq_along(used)), used)
  table <- dplyr::select(dplyr::ungroup(table), dplyr::all_of(stats::setNames(used, aliases)))
  dialect <- dialect_of(dbplyr::remote_con(table))
  types <- column_types(table)
  enums <- enum_levels(table, types)
  table <- with_exact_labels(table, replace(types, names(enums), "text"), dialect)
  types[types == "text" | names(types) %in% names(enums)] <- "label"
  survey <- if (dialect$name == "SQLite") survey_sqlite(table, dialect)
  if (dialect$name == "SQLite") {
    types <- stored_types(survey, types, used)
    if (needs.math) dialect <- with_sqlite_math(dialect, dbplyr::remote_con(table))
  }
  if (types[1] == "blob") fail("`id` must hold text or whole numbers, but holds blobs.")
  types[1] <- if (types[1] %in% c("whole", "number")) types[1] else "label"
  list(table = table, aliases = aliases, enums = enums, types = stats::setNames(types, used),
       dialect = dialect, survey = survey)
}

# Texts are compared byte for byte, whatever their collation. A blank id is missing.
with_exact_labels <- function(table, types, dialect) {
  if (is.null(dialect$exact.text)) return(table)
  # Where SQLite declares no type, the column may be text.
  texts <- types == "text" | types == "logical" & dialect$name == "SQLite"
  columns <- quoted(table, names(types))
  if (texts[1]) columns[1] <- sprintf("NULLIF(%s, '')", sprintf(dialect$exact.text, columns[1]))
  calls <- lapply(stats::setNames(sprintf(dialect$exact.text, columns), names(types))[texts],
                  dbplyr::sql)
  with_calls(dplyr::mutate, table, calls)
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

# What bridge/SummaryJobs.java reads of the groups.
group_arguments <- function(sums, summed, trial) {
  place <- function(names) match(names, summed, nomatch = 0L) - 1L
  pieces <- trial$covariates$pieces
  folds <- as.integer(sums$keys$fold)
  outcomes <- lapply(trial$parsed$outcomes, function(terms) place(vapply(terms, column_name, "")))
  arguments <- c(
    lapply(sums[c("sums", "least", "most", "products")], c),
    list(origins = sums$origins, folds = replace(folds, is.na(folds), -1L),
         covariates = rep(place(names(pieces)), vapply(pieces, piece_width, 0))),
    stats::setNames(outcomes, sprintf("outcome%d", seq_along(outcomes)))
  )
  stats::setNames(arguments, paste0("group.", names(arguments)))
}
