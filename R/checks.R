# Checks of single arguments. Each returns the value as the engine wants it.

fail <- function(...) stop(..., call. = FALSE)

describe <- function(value) {
  if (is.null(value) || (is.atomic(value) && length(value) == 1 && !is.object(value))) {
    return(deparse1(as.vector(value)))
  }
  if (inherits(value, "formula")) return(backticks(deparse1(value)))
  paste0("of class ", class(value)[1], " and length ", length(value))
}

quote_labels <- function(labels, most = 8) {
  shown <- paste0("\"", utils::head(labels, most), "\"", collapse = ", ")
  if (length(labels) > most) paste(shown, "and", length(labels) - most, "more") else shown
}

is_number <- function(value) is.numeric(value) && length(value) == 1 && is.finite(value)

check_number <- function(value, name, valid = is.finite, wanted = "a number", null = FALSE) {
  if (null && is.null(value)) return(NULL)
  if (!is_number(value) || !valid(value)) {
    fail("`", name, "` must be ", wanted, ", but is ", describe(value), ".")
  }
  as.double(value)
}

check_count <- function(value, name, least = 1, null = FALSE) {
  whole <- function(x) x >= least && x == round(x) && x <= .Machine$integer.max
  check_number(value, name, whole, paste("a whole number of at least", least), null)
}

check_positive <- function(value, name, null = FALSE) {
  check_number(value, name, function(x) x > 0, "a positive number", null)
}

check_fraction <- function(value, name, example, null = FALSE) {
  check_number(value, name, function(x) x > 0 && x < 1,
               paste("a number strictly between 0 and 1, such as", example), null)
}

check_level <- function(value, name = "conf.level") check_fraction(value, name, 0.95)

check_alpha <- function(alpha) {
  check_number(alpha, "alpha", function(x) x >= 0 && x <= 1, "from 0 (ridge) to 1 (lasso)")
}

check_flag <- function(value, name) {
  if (!isTRUE(value) && !isFALSE(value)) {
    fail("`", name, "` must be TRUE or FALSE, but is ", describe(value), ".")
  }
  as.vector(value)
}

# As match.arg(), but its error names the argument.
check_choice <- function(value, name, choices) {
  if (identical(value, choices) || is.null(value)) return(choices[1])
  found <- if (is.character(value) && length(value) == 1) pmatch(value, choices) else NA
  if (is.na(found)) {
    fail("`", name, "` must be one of ", quote_labels(choices, 12), ", but is ", describe(value),
         ".")
  }
  choices[found]
}

check_length <- function(value, name, rows, of) {
  if (NROW(value) != rows) {
    fail("`", name, "` has ", NROW(value), if (is.null(dim(value))) " values" else " rows",
         ", but ", of, " has ", rows, " rows. They must describe the same units.")
  }
  value
}

check_no_dots <- function(...) {
  if (...length()) {
    given <- names(match.call(expand.dots = FALSE)$...)
    fail("Unknown argument", if (any(nzchar(given))) paste0(" `", given[nzchar(given)][1], "`"),
         ". Check its spelling on the help page.")
  }
}

# For methods that other packages call with arguments of their own. `harmless` ones change nothing.
warn_of_dots <- function(..., harmless = character()) {
  given <- filled_names(names(match.call(expand.dots = FALSE)$...), ...length())
  for (name in setdiff(given, harmless)) {
    warning(if (grepl("^V[0-9]+$", name)) "An unnamed argument" else paste0("`", name, "`"),
            " is not supported here, and was ignored.", call. = FALSE)
  }
}

# Fold ids of any type, numbered from 1 in sorted order.
check_fold_ids <- function(ids, name, rows, of) {
  ids <- check_length(as_labels(clean_column(ids, name), name), name, rows, of)
  if (anyNA(ids)) fail("`", name, "` is missing in row ", which(is.na(ids))[1], ".")
  distinct <- sort(unique(ids), method = "radix")
  if (length(distinct) < 2) fail("`", name, "` names a single fold, but needs at least two.")
  match(ids, distinct)
}
