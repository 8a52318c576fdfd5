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
  require_short_codes(source, plan$coded)
  grouped <- unname(source$aliases[plan$columns])
  spelled <- grouped[source$types[plan$columns] %in% c("whole", "number")]
  source <- with_surveyed_ids(source)
  fold <- sql_fold("c1", source$id.length, hashing, source$dialect)
  keys <- c(stats::setNames(nm = grouped), plan$keys, fold = fold)
  ranged <- names(plan$summed) %in% vapply(unlist(roles$outcomes), column_name, "")
  sums <- sum_groups(source, keys, spelled, plan$summed, ranged)
  counted <- utils::tail(make.unique(c(columns, "(rows)")), 1)
  asked$frequencies <- stats::as.formula(call("~", as.name(counted)),
                                         list2env(stats::setNames(list(sums$counts), counted)))
  trial <- read_summarised(groups_as_rows(sums, plan, source, columns), asked)
  summarise_trial(trial, asked, c(hashing, repeated.id = source$repeated.id,
                                  group_arguments(sums, names(plan$summed), trial)))
}

# A source with only the columns that are used, of which the first is the id. They go by
# `aliases`, so that the rest of the query holds no name of the user's.
open_source <- function(table, used, needs.math) {
  aliases <- stats::setNames(sprintf("c%d", seq_along(used)), used)
  connection <- dbplyr::remote_con(table)
  source <- list(connection = connection, dialect = dialect_of(connection), aliases = aliases)
  table <- dplyr::select(dplyr::ungroup(table), dplyr::all_of(stats::setNames(used, aliases)))
  source$query <- as.character(dbplyr::remote_query(table))
  found <- column_types(source)
  source <- c(with_exact_columns(source, found$types), found["enums"])
  types <- replace(found$types, found$types == "text", "label")
  source$types <- stats::setNames(replace(types, types == "single", "number"), used)
  if (source$dialect$name == "SQLite") {
    source <- with_stored_types(source)
    if (needs.math) source$dialect <- with_sqlite_math(source$dialect, connection)
  }
  if (source$types[1] == "blob") fail("`id` must hold text or whole numbers, but holds blobs.")
  if (!source$types[1] %in% c("whole", "number")) source$types[1] <- "label"
  source
}

# A data frame of all the table's `columns`, with a row for each group. A number that was summed has
# its mean there. The attribute `computed` has the terms that R cannot evaluate from those columns.
groups_as_rows <- function(sums, plan, source, columns) {
  keys <- with_enums(sums$keys, source$enums)
  rows <- lapply(stats::setNames(nm = columns), function(name) rep(NA, nrow(keys)))
  rows[[names(source$aliases)[1]]] <- replace(seq_len(nrow(keys)), is.na(keys$fold), NA)
  rows[plan$columns] <- keys[source$aliases[plan$columns]]
  # MariaDB's GROUP BY makes a number of a bit.
  flags <- plan$columns[source$types[plan$columns] == "logical"]
  rows[flags] <- lapply(rows[flags], function(flag) if (is.numeric(flag)) flag != 0 else flag)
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
