# Turns an outcome into numbers.

# For the functions that take matrices, which have no way to report an event.
as_outcome <- function(x, name) {
  x <- as_column(covariate_numerals(clean_column(refuse_censored(x, name), name), x, FALSE), name)
  if (is_text(x)) refuse_labels(x, name)
  check_finite(as.double(x), name)
}

# Each outcome as its kind reads it, with its `terms` and the `units` of the times in it.
read_outcomes <- function(roles, table) {
  outcomes <- Map(split_matrix, roles$outcomes, names(roles$outcomes), list(table), list(roles$env))
  outcomes <- do.call(c, unname(outcomes))
  Map(function(terms, name) {
    before <- table$units
    table$units <- character()
    kind <- outcome_kinds()[[attr(terms, "kind")]]
    read <- kind$read(attr(terms, "given"), name, table, roles$env)
    read$units <- table$units
    warn_of_mixed_units(read$units, name)
    table$units <- c(before, read$units[!names(read$units) %in% names(before)])
    c(read, list(terms = terms))
  }, outcomes, names(outcomes))
}

# A list of the outcome, or of one for each column if it is a matrix or a data frame.
split_matrix <- function(terms, name, table, env) {
  term <- terms$value
  whole <- stats::setNames(list(terms), name)
  tabular <- function(name) {
    length(dim(if (name %in% names(table$columns)) table$columns[[name]] else get0(name, env))) > 1
  }
  if (!any(vapply(all.vars(term), tabular, NA))) return(whole)
  # Whatever goes wrong here is told when the outcome is read.
  value <- tryCatch(suppressWarnings(eval(term, table$columns, env)), error = identity)
  if (length(dim(value)) != 2 || ncol(value) < 2 || inherits(value, "Surv")) return(whole)
  given <- c(colnames(value), character(ncol(value)))
  do.call(c, lapply(seq_len(ncol(value)), function(k) {
    parse_outcomes(bquote(.(term)[, .(k + 0)]), if (is.na(given[k])) "" else given[k])
  }))
}

# An outcome whose terms are each a column: the `columns` for the engine, and any `event`.
read_columns <- function(terms, name, table, env) {
  labels <- if (length(terms) == 1) name else vapply(terms, column_name, "")
  measured <- Map(function(term, label) evaluate_outcome(term, label, table, env), terms, labels)
  if (length(terms) > 1) refuse_dates(Filter(is_date, stats::setNames(measured, labels)))
  if (is_date(measured[[1]])) table$dated[[labels]] <- measured[[1]]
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
  read <- read_event(refuse_censored(x, name), name, role)
  if (!is.null(read)) return(read)
  x <- as_column(x, name)
  if (is_text(x) && !all(is.na(x))) refuse_labels(x, name)
  list(values = as.double(x))
}

refuse_labels <- function(x, name) {
  count <- sum(!is.na(unique(x)))
  if (is.ordered(x) && count > 2) {
    fail("The outcome `", name, "` must be numeric or logical, but has ", count, " ordered ",
         "levels. Compare their order, as in win_probability(", name, "); give them scores, as in ",
         "as.integer(", name, "); or compare them with a cut-off, as in ", name, " >= \"",
         levels(x)[2], "\".")
  }
  refuse_text(x, name, "The outcome ",
              "Convert it to numbers, or compare it with the value that counts as an event.")
}
