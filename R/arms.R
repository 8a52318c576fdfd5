# Decides the order of the arms, and which is the control.

read_arms <- function(treatment, name) {
  arm <- check_spelling(as_labels(treatment, name), name)
  if (is.character(arm) && "NA" %in% arm) {
    message("\"NA\" was taken as an arm of `", name, "`, since the others are short codes too.")
  }
  arm
}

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

# The labels of the arms that occur in `values`, with the control first.
order_arms <- function(values, control, name, value.labels = NULL) {
  labels <- unique(arm_labels(sort(values, method = "radix")))
  if (!is.null(control)) {
    first <- given_control(control, values, labels, name, value.labels)
  } else if (is.character(values) && sum(means_control(labels)) == 1) {
    first <- labels[means_control(labels)]
  } else {
    first <- labels[1]
    if (control_is_doubtful(values, labels, value.labels)) {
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
