# Turns an outcome into numbers.

# For the functions that take matrices, which have no way to report an event.
as_outcome <- function(x, name) {
  x <- as_column(clean_column(refuse_censored(x, name), name), name)
  if (is_text(x)) refuse_labels(x, name)
  check_finite(as.double(x), name)
}

# An outcome whose terms are each a column: the `columns` for the engine, and any `event`.
read_columns <- function(terms, name, table, env) {
  labels <- if (length(terms) == 1) name else vapply(terms, column_name, "")
  measured <- lapply(terms, function(term) {
    check_bar(term, table, env)
    evaluate_term(term, table, env, role = TRUE)
  })
  read <- Map(read_outcome, measured, labels)
  list(columns = lapply(read, `[[`, "values"), event = read[[1]]$event,
       units = time_units(stats::setNames(measured, labels)))
}

# In other packages a bar after the outcome brings in weights or groups. Here it is an operator only
# where that is all it can be.
check_bar <- function(outcome, table, env) {
  is_flag <- function(term) all(evaluate_term(term, table, env) %in% c(0, 1, NA))
  outcome <- without_parentheses(outcome)
  if (head_of(outcome) == "|" && !all(vapply(operands(outcome), is_flag, NA))) {
    fail("`formula` has `", deparse1(outcome), "` on its left, but `|` can join only two events.")
  }
}

# Named by their outcomes, if there are several.
events_of <- function(outcomes) {
  unlist(lapply(outcomes, `[[`, "event"), use.names = length(outcomes) > 1)
}

# A list of the `values`, and for two labels the `event` that counts as 1.
read_outcome <- function(x, name) {
  if (is.matrix(refuse_censored(x, name)) && ncol(x) > 1) {
    fail("The outcome `", name, "` must be one column, but has ", ncol(x),
         ". For several outcomes, name each inside cbind().")
  }
  x <- as_column(x, name)
  if (is.character(x) && are_numbers(unique(x))) x <- as.double(x)
  if (!is_text(x)) return(list(values = check_finite(as.double(x), name)))
  check_spelling(x, name)
  seen <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x), method = "radix")
  if (length(seen) > 2) refuse_labels(x, name)
  if (!length(seen)) return(list(values = rep(NA_real_, length(x))))
  event <- choose_event(if (nlevels(x) == 2) levels(x) else seen, is.factor(x), name)
  list(values = as.double(x == event), event = event)
}

choose_event <- function(labels, declared, name) {
  words <- tolower(trimws(labels))
  plain <- words %in% c("yes", "true", "y")
  if (sum(plain) == 1) return(labels[plain])
  if (length(labels) == 1) {
    if (words %in% c("no", "false", "n")) return(c(no = "yes", false = "true", n = "y")[[words]])
    fail("The outcome `", name, "` is \"", labels, "\" in every row, so its event is not known. ",
         "Compare it with the value that counts as one, as in ", name, " == \"", labels, "\".")
  }
  if (!declared) {
    message("Taking \"", labels[2], "\" as the event of `", name, "`, and \"", labels[1],
            "\" as its absence. To choose, write ", name, " == \"", labels[1], "\" in the formula.")
  }
  labels[2]
}

refuse_labels <- function(x, name) {
  values <- as.character(x)
  labels <- unique(values[!is.na(values)])
  start <- paste0("The outcome `", name, "` must be numeric or logical, but ")
  if (is.ordered(x) && length(labels) > 2) {
    fail(start, "has ", length(labels), " ordered levels. Give them scores, as in as.integer(",
         name, "), or compare them with a cut-off, as in ", name, " >= \"", levels(x)[2], "\".")
  }
  number <- !is.na(suppressWarnings(as.numeric(values)))
  if (sum(number) >= sum(!is.na(values)) / 2 && !all(number | is.na(values))) {
    row <- which(!number & !is.na(values))[1]
    fail(start, "row ", row, " holds \"", values[row],
         "\" among its numbers. Correct it, or mark it as missing.")
  }
  fail(start, "holds ", quote_labels(labels, 4),
       ". Convert it to numbers, or compare it with the value that counts as an event.")
}
