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
  take.up <- Map(function(term, name) {
    read_take_up(evaluate_term(term, table, roles$env, role = TRUE), name, assigned)
  }, roles$take.up, names(roles$take.up))
  list(arm = if (length(factors) > 1) cell_labels(factors) else factors[[1]],
       arms = assigned[[1]]$values, assigned = assigned, taken = events_of(take.up),
       declared = declared,
       take.up = if (length(take.up)) lapply(take.up, `[[`, "values"),
       factors = if (length(factors) > 1) factors)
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
  Map(function(factor, first, name) order_arms(factor$values, first, name, factor$labels),
      assigned, control, names(assigned))
}

# The first factor varies fastest, as in the engine.
cross_levels <- function(levels) Reduce(function(a, b) c(outer(a, b, paste, sep = ":")), levels)

arm_labels <- function(values) {
  if (!is.numeric(values)) return(as_utf8(as.character(values)))
  values <- as.double(values) + 0 # turns -0 into 0
  sprintf(c("%.15g", "%.0f")[1 + (values == round(values))], values)
}

as_arm_factor <- function(arm, labels) {
  values <- unique(arm)
  structure(match(arm_labels(values), labels)[match(arm, values)], levels = labels,
            class = "factor")
}

means_control <- function(labels) tolower(trimws(labels)) %in% c("control", "placebo")

# The labels of the arms that occur in `values`, with the control first. A factor is `unordered` if
# the order of its levels had to be guessed.
order_arms <- function(values, control, name, value.labels = NULL, unordered = FALSE) {
  labels <- unique(arm_labels(sort(values, method = "radix")))
  if (!is.null(control)) {
    first <- given_control(control, values, labels, name, value.labels)
  } else if (is.character(values) && sum(means_control(labels)) == 1) {
    first <- labels[means_control(labels)]
  } else {
    first <- labels[1]
    if (unordered || control_is_doubtful(values, labels, value.labels)) {
      message("Taking \"", first, "\" as the control arm of `", name, "`. Set `control` to choose.")
    }
  }
  union(first, labels)
}

given_control <- function(control, values, labels, name, value.labels) {
  if (is.atomic(control) && length(control) == 1) {
    if (is.logical(values) && is.numeric(control) && control %in% 0:1) control <- control == 1
    if (is.character(control)) control <- spelled_as_in(control, labels)
    wanted <- c(arm_labels(control), arm_labels(value.labels[names(value.labels) == control]))
    if (any(wanted %in% labels)) return(intersect(wanted, labels)[1])
  }
  fail("`control` is ", describe(control), ", but the arms of `", name, "` are ",
       quote_labels(labels), ".")
}

# Text has no order of its own; and an order may put first an arm that is not the one called
# control.
control_is_doubtful <- function(values, labels, value.labels) {
  if (length(labels) < 2 || length(labels) > 50) return(FALSE)
  called_control <- c(labels[means_control(labels)],
                      arm_labels(value.labels[means_control(names(value.labels))]))
  is.character(values) || (any(called_control %in% labels) && !labels[1] %in% called_control)
}
