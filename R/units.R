# What says which rows are of one unit: `id`, `visit`, and the columns that the call does not name.

# `labels` has the columns of `id` and `visit`, where they were given.
unit_arguments <- function(labels) {
  if (length(labels$visit) > 1) fail("`visit` must name one column.")
  ids <- if (length(labels$id)) unit_ids(labels$id)
  c(if (length(ids)) stats::setNames(ids, sub("^id", "unit", names(ids))),
    if (length(ids)) list(unit.name = paste(names(labels$id), collapse = ":")),
    coded_list("visit", lapply(labels$visit, as_visits)))
}

# Several columns name a unit together, as a site and a number within it do.
unit_ids <- function(columns) {
  ids <- as.vector(columns[[1]])
  if (length(columns) == 1 && (!is.double(ids) || all(ids %% 1 == 0, na.rm = TRUE))) {
    return(id_arguments(ids))
  }
  parts <- lapply(columns, function(column) as.character(as_groups(column)))
  joined <- do.call(paste, c(unname(parts), sep = ", "))
  id_arguments(replace(joined, Reduce(`|`, lapply(parts, is.na)), NA))
}

# The first number in each label, or -Inf if it has none.
visit_numbers <- function(labels) {
  found <- regexpr("((?<![[:alnum:]])-)?[0-9]+(\\.[0-9]+)?", labels, perl = TRUE)
  replace(rep(-Inf, length(labels)), found > 0, as.double(regmatches(labels, found)))
}

# Text is in the order of the numbers in it, so that "Week 2" comes before "Week 12".
as_visits <- function(column) {
  values <- unique(column)
  values <- values[!is.na(values)]
  values <- if (is.character(values)) {
    values[order(visit_numbers(values), values, method = "radix")]
  } else {
    sort(values)
  }
  structure(match(column, values), levels = arm_labels(values), class = "factor")
}

# A sample of the columns other than the `used`, as numbers that are equal where the values are.
other_columns <- function(table, used) {
  plain <- function(column) is.atomic(column) && is.null(dim(column))
  columns <- Filter(plain, table$columns[!names(table$columns) %in% used])
  if (!length(columns) || length(table$counts)) return(NULL)
  rows <- sampled_rows(table$rows)
  values <- vapply(columns, function(column) {
    x <- .subset(column, rows)
    if (is.character(x)) return(as.double(match(x, x, incomparables = c(NA, ""))))
    if (is.complex(x)) Re(x) else as.double(unclass(x))
  }, numeric(length(rows)), USE.NAMES = FALSE)
  list(others = names(columns), others.rows = rows - 1L, others.values = as.vector(values))
}

# The engine looks at all the rows of a small trial, which need not cost a call.
sampled_rows <- function(rows) {
  if (rows <= 5000) return(seq_len(rows))
  engine_call("sample_rows", list(rows = as.double(rows)), slight = TRUE)$rows + 1L
}
