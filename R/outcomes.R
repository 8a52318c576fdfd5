# Turns an outcome into numbers.

# For the functions that take matrices, which have no way to report an event.
as_outcome <- function(x, name) {
  x <- as_column(clean_column(refuse_censored(x, name), name), name)
  if (is_text(x)) refuse_labels(x, name)
  check_finite(as.double(x), name)
}

# Each outcome as its kind reads it, with the `units` of the times in it.
read_outcomes <- function(roles, table) {
  Map(function(terms, name) {
    before <- table$units
    table$units <- character()
    kind <- outcome_kinds()[[attr(terms, "kind")]]
    read <- kind$read(attr(terms, "given"), name, table, roles$env)
    read$units <- table$units
    warn_of_mixed_units(read$units, name)
    table$units <- c(before, read$units[!names(read$units) %in% names(before)])
    read
  }, roles$outcomes, names(roles$outcomes))
}

# An outcome whose terms are each a column: the `columns` for the engine, and any `event`.
read_columns <- function(terms, name, table, env) {
  labels <- if (length(terms) == 1) name else vapply(terms, column_name, "")
  measured <- Map(function(term, label) evaluate_outcome(term, label, table, env), terms, labels)
  read_measured(measured, labels, table)
}

evaluate_outcome <- function(term, label, table, env) {
  check_bar(term, table, env)
  evaluate_term(term, table, env, role = TRUE, name = label)
}

read_measured <- function(measured, labels, table) {
  measured <- lapply(measured, in_unit_of, measured[[1]])
  units <- time_units(stats::setNames(measured, labels))
  table$units[names(units)] <- units
  read <- Map(read_outcome, measured, labels)
  list(columns = lapply(read, `[[`, "values"), event = read[[1]]$event)
}

# An argument of an outcome's marker that is not a column.
read_constant <- function(term, what, name, table, env) {
  tryCatch(eval(term, table$columns, env), error = function(e) {
    fail("The ", what, " of `", name, "` could not be computed: ", conditionMessage(e), ".")
  })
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

# The lines that a result prints to say how its outcomes were read; NULL if there are none.
key_of <- function(outcomes) {
  statuses <- unique(unlist(lapply(outcomes, `[[`, "status")))
  units <- do.call(c, unname(lapply(outcomes, `[[`, "units")))
  c(if (length(statuses)) paste0("Event: ", toString(statuses), "."),
    unique(unlist(lapply(outcomes, `[[`, "remark"), use.names = FALSE)),
    if (length(units)) paste0("Time: ", describe_units(units[!duplicated(names(units))]), "."))
}

# A list of the `values`, and for two labels the `event` that counts as 1.
read_outcome <- function(x, name, role = "outcome") {
  if (is.matrix(refuse_censored(x, name)) && ncol(x) > 1) {
    fail("The outcome `", name, "` must be one column, but has ", ncol(x),
         ". For several outcomes, name each inside cbind().")
  }
  read <- read_event(x, name, role)
  if (!is.null(read)) return(read)
  x <- as_column(x, name)
  numbers <- !is_text(x) || all(is.na(x)) || is.character(x) && are_numbers(unique(x))
  if (!numbers) refuse_labels(x, name)
  list(values = as.double(x))
}

refuse_labels <- function(x, name) {
  values <- as.character(x)
  labels <- unique(values[!is.na(values)])
  start <- paste0("The outcome `", name, "` must be numeric or logical, but ")
  if (is.ordered(x) && length(labels) > 2) {
    fail(start, "has ", length(labels), " ordered levels. Compare their order, as in ",
         "win_probability(", name, "); give them scores, as in as.integer(", name,
         "); or compare them with a cut-off, as in ", name, " >= \"", levels(x)[2], "\".")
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
