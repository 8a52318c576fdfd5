# What bridge/TrialArguments.java reads of a trial.

# `levels` has the labels of each factor of the treatment, with the control first.
trial_arguments <- function(trial, levels) {
  treatments <- if (length(levels) > 1) trial$factors else list(trial$arm)
  names(treatments) <- names(trial$assigned)
  take.up <- trial$take.up[[1]]
  if (is.character(take.up)) take.up <- as.double(take.up != levels[[1]][1])
  c(outcome_arguments(trial), coded_list("treatments", Map(as_arm_factor, treatments, levels)),
    coded_list("blocks", lapply(trial$labels$blocks, as_groups)),
    coded_list("clusters", lapply(trial$labels$clusters, as_groups)),
    coded_list("subgroups", trial$subgroups), unit_arguments(trial$labels), trial$others,
    list(weights = trial$weights, frequencies = trial$frequencies, take.up = take.up,
         take.up.name = names(trial$take.up), row.numbers = trial$kept))
}

outcome_arguments <- function(trial) {
  keys <- paste0("outcome", c("", seq_along(trial$outcomes)[-1]))
  parts <- Map(function(columns, constants, kind, key) {
    columns <- c(columns, constants, kind = kind)
    stats::setNames(columns, c(key, sprintf("%s.%s", key, names(columns)[-1])))
  }, trial$outcomes, trial$constants, kinds_of(trial$parsed), keys)
  c(do.call(c, unname(parts)), list(outcomes = names(trial$outcomes)))
}

coded_list <- function(key, factors) {
  if (!length(factors)) return(NULL)
  c(stats::setNames(list(names(factors)), key),
    do.call(c, unname(Map(coded, paste0(key, seq_along(factors)), factors))))
}

# A factor of blocks or clusters. They are numbered as they first appear, so that the folds of a
# seed do not depend on how the labels are coded. A label is the same whatever the column's type.
as_groups <- function(column) {
  # Numbers that print alike, as 0.1 + 0.2 and 0.3 do, are one label.
  if (is.double(column)) column <- ifelse(column == round(column), column, signif(column, 15))
  values <- unique(column)
  values <- values[!is.na(values)]
  labels <- if (is.integer(values)) sprintf("%d", values) else arm_labels(values)
  structure(match(column, values), levels = labels, class = "factor")
}

# The numbers of the rows that the engine will keep, for what R must compute from those alone.
kept_rows <- function(trial, arguments) engine_call("kept_rows", arguments, trial$covariates)$rows

# The engine's counts of the units in each arm, and of those that lack each outcome.
missing_table <- function(reply, outcomes, arms) {
  data.frame(outcome = rep(outcomes, each = length(arms)), arm = arms, n = reply$assigned,
             missing = reply$missing)
}
