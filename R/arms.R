# Decides the order of the arms, and which is the control.

# Each row's `arm`, which in a factorial is its cell, and the `arms` that occur. `assigned` has each
# factor's distinct `values` and their `labels`. An `empty` row stands for no unit, and has no arm.
read_treatment <- function(roles, table, empty) {
  given <- lapply(roles$factors, function(term) {
    nested <- without_parentheses(term)
    if (head_of(nested) == "%in%" && any(all.vars(nested[[3]]) %in% names(table$columns))) {
      fail("`formula` nests the treatment, `", deparse1(nested), "`. ", group_advice)
    }
    evaluate_term(term, table, roles$env, role = TRUE, labelling = TRUE)
  })
  factors <- Map(as_labels, given, names(given))
  declared <- if (length(factors) == 1) {
    declared_arms(factors[[1]], value_labels(given[[1]]), empty)
  }
  if (any(empty)) factors <- lapply(factors, replace, empty, NA)
  assigned <- Map(function(arm, column) {
    list(values = unique(arm[!is.na(arm)]), labels = value_labels(column))
  }, factors, given)
  if (length(factors) > 1) check_cells(assigned, factors)
  take.up <- Map(function(term, name) {
    read_take_up(evaluate_term(term, table, roles$env, role = TRUE), name, assigned)
  }, roles$take.up, names(roles$take.up))
  list(arm = if (length(factors) > 1) cell_labels(factors) else factors[[1]],
       arms = assigned[[1]]$values, assigned = assigned, taken = events_of(take.up),
       declared = declared,
       take.up = if (length(take.up)) lapply(take.up, `[[`, "values"),
       factors = if (length(factors) > 1) factors)
}

# More cells than rows may be too many to name, so the engine is asked about them first.
check_cells <- function(assigned, factors) {
  levels <- lapply(assigned, function(factor) unique(arm_labels(factor$values)))
  rows <- length(factors[[1]])
  if (prod(lengths(levels)) > rows) {
    engine_call("kept_rows", c(coded_list("treatments", Map(as_arm_factor, factors, levels)),
                               list(outcomes = "", outcome = numeric(rows), outcome.kind = "mean")))
  }
}

# The arms that the data speaks of, whether or not they have units.
declared_arms <- function(arm, labels, empty) {
  unique(c(levels(arm), arm_labels(stats::na.omit(unique(arm[empty]))),
           arm_labels(labels[!grepl(non_answer, tolower(names(labels)))])))
}

cell_labels <- function(factors) {
  labels <- lapply(factors, function(x) arm_labels(unique(x))[match(x, unique(x))])
  replace(do.call(paste, c(unname(labels), sep = ":")), Reduce(`|`, lapply(factors, is.na)), NA)
}

# Each factor's labels with its control first, by the factor's name.
order_factors <- function(assigned, control) {
  if (length(assigned) == 1) {
    control <- list(control)
  } else {
    known <- !is.null(names(control)) && all(names(control) %in% names(assigned))
    if (length(control) && !known) {
      fail("For a factorial, `control` must name a level for each factor that needs one, as in ",
           "list(", names(assigned)[1], " = \"", assigned[[1]]$values[1], "\").")
    }
    control <- as.list(control)[names(assigned)]
  }
  levels <- Map(function(factor, first, name) order_arms(factor$values, first, name, factor$labels),
                assigned, control, names(assigned))
  if (length(levels) > 1) lapply(levels, as.vector) else levels
}

# The first factor varies fastest, as in the engine.
cross_levels <- function(levels) c(Reduce(function(a, b) outer(c(a), b, paste, sep = ":"), levels))

# The distinct values in order. Numerals go by their numbers.
sort_labels <- function(values) {
  distinct <- sort(unique(values), method = "radix")
  if (is.character(distinct) && are_numbers(distinct)) distinct[order(as.double(distinct))] else
    distinct
}

arm_labels <- function(values) {
  if (!is.numeric(values)) return(as_utf8(as.character(values)))
  values <- as.double(values) + 0 # turns -0 into 0
  sprintf(c("%.15g", "%.0f")[1 + (values == round(values))], values)
}

as_arm_factor <- function(arm, labels) {
  values <- unique(arm)
  structure(match(arm_labels(values), labels)[match(arm, values)], levels = c(labels),
            class = "factor")
}

means_control <- function(labels) tolower(trimws(labels)) %in% c("control", "placebo")

# The labels of the arms that occur in `values`, with the control first. A factor is `unordered` if
# the order of its levels had to be guessed. Where a value label made a later code the control, it
# is the attribute `control`.
order_arms <- function(values, control, name, value.labels = NULL, unordered = FALSE) {
  labels <- unique(arm_labels(sort_labels(values)))
  if (!is.null(control)) {
    return(union(given_control(control, values, labels, name, value.labels), labels))
  }
  shown <- label_codes(labels, value.labels)
  called <- which(means_control(shown))
  if (length(called) == 1 && !is.factor(values)) {
    moved <- called > 1 && shown[called] != labels[called]
    return(structure(union(labels[called], labels), control = if (moved) shown[called]))
  }
  if (unordered || control_is_doubtful(values, labels, called)) {
    message("Taking \"", shown[1], "\" as the control arm of `", name,
            "`. Set `control` to choose.")
  }
  labels
}

given_control <- function(control, values, labels, name, value.labels) {
  if (is.atomic(control) && length(control) == 1) {
    if (is.logical(values) && is.numeric(control) && control %in% 0:1) control <- control == 1
    if (is.character(control)) control <- spelled_as_in(control, labels)
    wanted <- c(arm_labels(control), arm_labels(value.labels[names(value.labels) == control]))
    alike <- labels[tolower(label_codes(labels, value.labels)) %in% tolower(control)]
    if (length(alike) == 1) wanted <- c(wanted, alike)
    if (any(wanted %in% labels)) return(intersect(wanted, labels)[1])
  }
  fail("`control` is ", describe(control), ", but the arms of `", name, "` are ",
       quote_labels(label_codes(labels, value.labels)), ".")
}

# Text has no order of its own, unless the alphabet and its numbers agree on one; and an order may
# put first an arm that is not among those `called` control.
control_is_doubtful <- function(values, labels, called) {
  if (length(labels) < 2 || length(labels) > 50) return(FALSE)
  settled <- are_numbers(labels) && labels[1] == sort(labels, method = "radix")[1]
  is.character(values) && !settled || length(called) && !1 %in% called
}
