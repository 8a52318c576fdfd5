# ate() on a summary.

needing_rows <- c("clusters", "missing", "delta")

# The summary that ate() was given, as its first argument or as `data`; NULL if it has rows.
summary_among <- function(formula, data) {
  if (inherits(formula, "trial_moments")) {
    refuse_for_summary(list(data = data))
    return(check_summary(formula))
  }
  if (is.raw(formula)) fail("For the bytes of a summary, call read_trial_moments() on them first.")
  if (!inherits(data, "trial_moments")) {
    if (is_streamed(data) || is.function(data) && !length(formals(data))) {
      fail("`data` is a table to be read in chunks. Summarise it with trial_moments(), and give ",
           "the result in its place.")
    }
    return(NULL)
  }
  data <- check_summary(data)
  if (any(parse_roles(formula)$names != data$roles)) {
    fail("`formula` is ", deparse1(formula), ", but the summary is of ",
         paste(data$roles, collapse = " ~ "), ".")
  }
  data
}

refuse_for_summary <- function(arguments) {
  for (name in names(Filter(Negate(is.null), arguments))) {
    fail("`", name, "` cannot be used with a summary: ", if (name %in% needing_rows) {
      "it holds only the moments of each fold and arm. Give ate() the rows for this."
    } else {
      "its rows, columns, design and folds were fixed by trial_moments()."
    })
  }
}

# With the control first.
summary_arms <- function(summary, control) {
  order_arms(summary$arm.values, control, summary$roles[["treatment"]], summary$value.labels,
             isTRUE(summary$unordered))
}

ate_from_summary <- function(request, control) {
  summary <- request$summary
  settings <- request$settings
  arms <- summary_arms(summary, control)
  dated <- summary$kinds[names(summary$kinds) %in% summary$outcomes]
  refuse_dates(as.list(dated[dated %in% c("dates", "times")]), settings$contrast)
  arguments <- c(list(summary = summary$bytes, arms = arms, glossary = summary$glossary),
                 learner_arguments(request$learner), settings)
  asked <- list(outcome = summary$outcomes, treatment = summary$roles[["treatment"]],
                dropped = summary$dropped, event = summary$event, subgroups = summary$subgroups,
                weighted.by = summary$weighted.by, key = summary[["key"]],
                glossary = summary$glossary, control = attr(arms, "control"))
  structure(new_ate(engine_call("ate_summary", arguments), c(asked, settings)),
            described = if (length(summary[["blocks"]])) list(blocks = summary[["blocks"]]))
}
