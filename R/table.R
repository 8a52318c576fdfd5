# The one reader of a user's columns. Each is cleaned when a term first needs it.

# Without `data`, as inside with(), columns are found where the formula was written.
new_table <- function(data) {
  table <- new.env(parent = emptyenv())
  table$cleaned <- new.env(parent = emptyenv())
  table$told <- table$warned <- table$units <- table$na.read <- character()
  table$dated <- list()
  if (is.null(data)) return(table)
  if (!is.data.frame(data)) fail("`data` must be a data frame, but is ", describe(data), ".")
  if (nrow(data) == 0) fail("`data` has no rows.")
  table$columns <- named_columns(data)
  table$rows <- nrow(data)
  # Only a database's groups have these: see R/database-summary.R.
  if (inherits(data, "database_groups")) list2env(attributes(data)[c("counts", "computed")], table)
  table
}

named_columns <- function(data) {
  columns <- as.list(data)
  attributes(columns) <- NULL
  stats::setNames(columns, filled_names(names(data), length(columns)))
}

filled_names <- function(names, count = length(names)) {
  if (is.null(names)) names <- character(count)
  unnamed <- which(is.na(names) | !nzchar(names))
  replace(names, unnamed, sprintf("V%d", unnamed))
}

backticks <- function(names) paste0("`", names, "`")

# Says what the reading did, once it has succeeded.
close_table <- function(table) {
  at_most_five <- function(said) {
    said <- unique(said)
    if (length(said) > 5) c(said[1:4], paste("Likewise in", length(said) - 4, "others.")) else said
  }
  for (sentence in at_most_five(table$told)) message(sentence)
  for (sentence in at_most_five(table$warned)) warning(sentence, call. = FALSE)
  twice <- unique(names(table$columns)[duplicated(names(table$columns))])
  if (length(twice)) {
    message("`data` has more than one column named ", toString(backticks(twice)),
            ". None of them was used.")
  }
}

clean_in <- function(table, column, name) {
  tell <- function(sentence) table$told[as.character(name)] <- sentence
  cleaned <- clean_column(column, name, tell, table$counts)
  # That depends on the other labels, so another chunk may read it otherwise.
  if (is.character(column) && is.character(name) && "NA" %in% unclass(column)) {
    table$na.read[name] <- if ("NA" %in% unclass(cleaned)) "a code" else "missing"
  }
  cleaned
}

refuse_repeated_names <- function(table, used) {
  for (name in intersect(used, names(table$columns)[duplicated(names(table$columns))])) {
    fail("`data` has more than one column named `", name, "`. Rename or drop all but one.")
  }
}

# The cleaned columns among some names. A variable from outside `data` counts as a column if it has
# a value for each row. `read` is given each as it was cleaned, as it was given, and its name.
cleaned_columns <- function(table, names, env, read = function(cleaned, ...) cleaned) {
  refuse_repeated_names(table, names)
  columns <- lapply(stats::setNames(nm = names), function(name) {
    if (name %in% names(table$columns)) {
      given <- table$columns[[name]]
      if (is.null(table$cleaned[[name]])) table$cleaned[[name]] <- clean_in(table, given, name)
      return(read(table$cleaned[[name]], given, name))
    }
    refuse_unsplit(name, table)
    value <- get0(name, env)
    rows <- if (is.null(table$rows)) max(2, NROW(value)) else table$rows
    if (is.atomic(value) && NROW(value) == rows) read(clean_in(table, value, name), value, name)
  })
  Filter(Negate(is.null), columns)
}
