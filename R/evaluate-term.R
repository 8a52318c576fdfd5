# Evaluates a term among a table's cleaned columns.

# A `role` is the outcome, the treatment or a group, where a misread label would bias the estimate.
# A column that is `labelling` names things, so none of its codes is taken as a number.
evaluate_term <- function(term, table, env, role = FALSE, labelling = FALSE,
                          name = column_name(term)) {
  if (is_computed(term, table)) return(table$computed[[deparse1(term)]])
  read <- column_reader(term, table, env, role, labelling)
  sources <- cleaned_columns(table, all.vars(term), env, read)
  mask <- list2env(sources, parent = cleaning_scope(term, table, env, read))
  table$extracted <- list()
  value <- tryCatch(eval(respell(term, sources), mask), error = identity)
  reached <- c(sources, table$extracted)
  check_marks(term, reached, value)
  check_case(term, reached)
  if (has_failed(value)) explain_failure(term, value, table, env)
  if (is.null(table$rows)) table$rows <- NROW(value)
  check_length(value, name, table$rows, if (is.null(table$columns)) "the outcome" else "`data`")
  if (is.call(term) && length(table$counts)) require_row_by_row(term, value, sources, mask)
  reached <- Filter(function(x) NROW(x) == table$rows, reached)
  if (role) {
    if (is.call(term)) check_sources(term, sources, value, table$counts)
    Map(check_values, reached, names(reached), list(term), labelling, list(table))
    if (!labelling) value <- read_numerals(value, measured = TRUE)
  }
  record_term(term, name, value, reached, mask, table, labelling)
}

# The function that every cleaned column of a term passes through, however the term reaches it.
column_reader <- function(term, table, env, role, labelling) {
  as.labels <- labelling && is_column(unwrapped(term))
  function(cleaned, given, name) {
    if (role) cleaned <- read_flag(cleaned, given, name, term, table, labelling)
    if (as.labels) cleaned else term_numerals(cleaned, name, term, env)
  }
}

# What a column's values show to have gone wrong before it got here.
check_values <- function(x, name, term, labelling, table) {
  if (labelling && !is_column(term)) check_long_source(x, name, term)
  if (!labelling) check_clock_times(x, name, term, table)
  check_level_numbers(x, name, term, table)
  calls <- all.names(term)
  by_order <- any(orderings %in% calls) || name %in% used_as_number(term)
  if (by_order && !"ordered" %in% calls) check_order(x, name, table)
}

is_computed <- function(term, table) {
  is.call(term) && length(table$computed) && deparse1(term) %in% names(table$computed)
}

has_failed <- function(value) inherits(value, "error") || is.function(value) || is.null(value)

# Notes a term's units and stray codes in the table, and gives its value as it is to be used.
record_term <- function(term, name, value, sources, mask, table, labelling) {
  units <- units_of_term(term, name, value, sources, mask)
  table$units[names(units)] <- units
  if (!labelling || !is_column(term)) {
    for (source in names(sources)) check_codes(sources[[source]], source, term, value, table)
  }
  if (is_column(term)) return(value)
  without_noise(if (length(value_labels(value))) without_stale_labels(value, sources) else value,
                term, sources)
}

is_column <- function(term) is.name(term) || head_of(term) %in% c("$", "[[", "[")

# A difference has the rounding error of the numbers that went into it, which may be far larger than
# itself. The engine, which sees only the result, could not tell that from data.
without_noise <- function(value, term, sources) {
  if (!is_sum(term) || !largest_double(value) || is.matrix(value)) return(value)
  noise <- 4 * .Machine$double.eps * sum(vapply(sources, largest_double, 0))
  ends <- range(unclass(value), na.rm = TRUE)
  if (!is.finite(noise) || diff(ends) > noise || all(ends == round(ends))) return(value)
  replace(unclass(value), !is.na(value), round(mean(ends), -ceiling(log10(2 * noise))))
}

is_sum <- function(term) all(all.names(term) %in% c("-", "+", "(", "I", "$", all.vars(term)))

largest_double <- function(x) if (is.double(x)) max(0, abs(unclass(x)), na.rm = TRUE) else 0

# Where d$y, d[, "y"], with(d, y) and get("y") are read as y would be.
cleaning_scope <- function(term, table, env, read) {
  reach <- function(value, name) read(clean_in(table, value, name), value, name)
  extracted <- function(from, value, name) {
    if (!is.data.frame(from)) return(value)
    if (is.atomic(value)) {
      value <- reach(value, name)
      table$extracted[[as.character(name)]] <- value
      return(value)
    }
    if (is.data.frame(value) && ncol(value) == 1) value[[1]] <- reach(value[[1]], names(value))
    value
  }
  scope <- list2env(parent = list2env(numeric_comparisons(), parent = env), list(
    "$" = function(x, name) {
      name <- as.character(substitute(name))
      extracted(x, eval(call("$", quote(x), name)), name)
    },
    "[[" = function(x, i, ...) extracted(x, x[[i, ...]], i),
    "[" = function(x, ...) {
      written <- sys.call()
      written[[1]] <- base::`[`
      if (!is.language(x)) written[2] <- list(x)
      extracted(x, eval(written, parent.frame()), deparse1(sys.call()))
    },
    with = function(data, expr) {
      used <- intersect(all.vars(substitute(expr)), names(data))
      cleaned <- Map(function(name) reach(data[[name]], name), used)
      eval(substitute(expr), utils::modifyList(as.list(data), cleaned), parent.frame())
    }
  ))
  by_name <- any(c("get", "get0", "mget", "eval") %in% all.names(term))
  lapply(if (by_name) unique(names(table$columns)), function(name) {
    delayedAssign(name, cleaned_columns(table, name, env, read)[[1]], assign.env = scope)
  })
  scope
}
