# Rows that stand for several units each: reads `frequencies`, and spots counts given in other ways.

read_frequencies <- function(formula, table) {
  counts <- read_amounts(formula, table, "frequencies", "~ n")
  if (!is.null(counts)) engine_call("frequencies", list(counts = counts), slight = TRUE)$counts
}

# `terms` are the formulas of a call.
warn_of_uncounted_terms <- function(terms) {
  for (name in unique(unlist(lapply(terms, chunk_dependent_calls)))) {
    warning("`", name, "` was computed from the rows without their `frequencies`. Write it with ",
            "fixed numbers.", call. = FALSE)
  }
}

# The units in some rows.
count_units <- function(rows, counts) sum(if (is.null(counts)) rows else counts[rows])

are_counts <- function(x) all(x == round(x) & x >= 0, na.rm = TRUE) && any(x > 1, na.rm = TRUE)

# Whole weights look like counts if they are named so, or if the rows are the cells of a table.
point_to_frequencies <- function(columns, weights) {
  if (is.null(weights) || !is.null(columns$frequencies) || !are_counts(columns$weights)) return()
  keys <- c(unlist(columns$outcomes, recursive = FALSE), columns["arm"], columns$take.up,
            columns$labels$blocks, columns$subgroups)
  sizes <- lengths(lapply(keys, unique))
  rows <- length(columns$arm)
  if (sizes[1] > max(2, rows / 2)) return()
  name <- column_name(weights[[2]])
  named <- grepl("(^|[^a-z])(n|nn|num|number|counts?|freq[a-z]*)$|^n[_.]", spaced_words(name))
  if (named || prod(sizes) <= 2 * rows && !anyDuplicated(list2DF(unname(keys)))) {
    message("`weights` are sampling weights, so each row counts as one unit. If `", name, "` is a ",
            "count of units, write `frequencies = ~ ", name, "` instead.")
  }
}

# A table of cells is short, and has few columns and few values of the outcome.
point_to_cells <- function(table, used, outcome) {
  columns <- table$columns
  small <- table$rows <= 1e4 && length(columns) %in% 3:(log2(table$rows) + 2)
  if (!small || length(unique(outcome)) > table$rows / 2) return()
  for (name in setdiff(names(Filter(is.numeric, columns)), used)) {
    if (counts_cells(columns[[name]], unname(columns[names(columns) != name]))) {
      message("Each row counts as one unit. If `", name, "` is a count of units, write ",
              "`frequencies = ~ ", name, "`.")
    }
  }
}

# The cells are nearly all the combinations of the `others`, each once. A row's number is no count.
counts_cells <- function(counts, others) {
  rows <- length(counts)
  if (!are_counts(counts) || any(lengths(others) != rows) || setequal(counts, seq_len(rows))) {
    return(FALSE)
  }
  prod(lengths(lapply(others, unique))) <= 1.5 * rows && !anyDuplicated(list2DF(others))
}

# As glm() reads cbind(successes, failures).
point_to_successes <- function(roles, outcomes) {
  if (!identical(unname(kinds_of(roles)), c("mean", "mean"))) return()
  terms <- lapply(roles$outcomes, function(terms) without_parentheses(terms$value))
  names <- vapply(terms, column_name, "")
  remainder <- head_of(terms[[2]]) == "-" && identical(terms[[2]][3], call("-", 0, terms[[1]])[3])
  opposed <- grepl("succes|dead|died|cases|^yes$", tolower(names[1])) &&
    grepl("fail|alive|surviv|controls|^no$", tolower(names[2])) || event_by_words(names) %in% 1
  if ((remainder || opposed) && all(vapply(outcomes, function(x) are_counts(x$value), NA))) {
    total <- if (remainder) column_name(terms[[2]][[2]]) else paste(names, collapse = " + ")
    message("`", deparse1(roles$outcome), "` is two outcomes here, and not successes and failures ",
            "as in glm(). If each row was assigned as a whole, write ratio_of(", names[1], ", ",
            total, "). If its units were, give a row with 1 for the successes and one with 0 for ",
            "the failures, and their counts as `frequencies`.")
  }
}
