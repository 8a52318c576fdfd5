# Reads a trial from a data frame. Every row is kept, since the engine decides which of them count.
#
# `asked` holds the `formula`, the `covariates` and the one-sided formulas, by argument name.
read_trial <- function(data, asked) {
  if (is.null(asked$subset)) return(read_all_rows(data, asked))
  taken <- take_subset(asked$subset, data, asked[names(asked) != "subset"])
  trial <- within_subset(read_all_rows(taken$data, taken$asked))
  if (trial$table$rows != length(taken$kept)) fail("`subset` needs the columns to be in `data`.")
  # An arm that `subset` leaves out has not been lost.
  c(trial[names(trial) != "declared"], list(kept = taken$kept, given.rows = taken$rows))
}

read_all_rows <- function(data, asked) {
  formula <- asked$formula
  weights <- asked$weights
  subgroups <- asked$subgroups
  frequencies <- asked$frequencies
  roles <- parse_roles(formula)
  groups <- Filter(Negate(is.null), asked[names(asked) %in% c("id", "visit", "blocks", "clusters")])
  group_terms <- Map(parse_groups, groups, names(groups))
  table <- new_table(data)
  if (!length(groups)) tell_of_grouping(data)
  outcomes <- read_outcomes(roles, table)
  roles$outcomes <- lapply(outcomes, `[[`, "terms")
  counts <- read_frequencies(frequencies, table)
  treatment <- read_treatment(roles, table, counts == 0)
  # A visit names an outcome, so a date keeps its spelling.
  readers <- lapply(names(groups), function(name) if (name == "visit") dated_labels else as_labels)
  columns <- list(
    outcomes = lapply(outcomes, `[[`, "columns"), arm = treatment$arm, factors = treatment$factors,
    take.up = treatment$take.up,
    labels = Map(label_columns, group_terms, groups, list(table), readers),
    weights = read_amounts(weights, table, "weights", "~ 1 / chance"), frequencies = counts,
    subgroups = read_subgroups(subgroups, table, roles, counts == 0)
  )
  reserved <- unlist(lapply(c(formula, groups, weights, frequencies), names_in))
  if (length(counts) && is.null(table$counts)) {
    warn_of_uncounted_terms(c(formula, groups, subgroups, weights))
  }
  covariates <- read_covariates(asked$covariates, table, roles, reserved)
  close_table(table)
  point_to_frequencies(columns, weights)
  if (is.null(c(weights, frequencies))) point_to_cells(table, reserved, columns$outcomes[[1]][[1]])
  point_to_successes(roles, columns$outcomes)

  trial <- list(roles = roles$names, parsed = roles, table = table, declared = treatment$declared,
                event = events_of(outcomes), arms = treatment$arms, assigned = treatment$assigned,
                value.labels = treatment$assigned[[1]]$labels, taken = treatment$taken,
                constants = lapply(outcomes, `[[`, "constants"),
                units = replace(table$units, names(covariates$units), covariates$units),
                key = key_of(outcomes), glossary = subgroup_glossary(columns$subgroups))
  others <- other_columns(table, unlist(lapply(c(formula, groups), names_in)))
  c(trial, columns, list(covariates = covariates, others = others))
}

# What the results of a trial show in place of its codes. `levels` are by factor of the treatment.
trial_glossary <- function(trial, levels) {
  c(arm_glossary(levels, lapply(trial$assigned, `[[`, "labels")), trial$glossary)
}

label_columns <- function(terms, formula, table, read = as_labels) {
  Map(function(term, name) {
    env <- formula_environment(formula)
    read(evaluate_term(term, table, env, role = TRUE, labelling = TRUE), name)
  }, terms, names(terms))
}

# A number for each row, from the `argument` that a formula was given as.
read_amounts <- function(formula, table, argument, example) {
  if (is.null(formula)) return(NULL)
  check_one_sided(formula, argument, example)
  term <- without_parentheses(formula[[2]])
  summed <- head_of(term) == "+" && all(vapply(operands(term), is.name, NA))
  if (summed || head_of(term) == ":" || "." %in% all.vars(term)) {
    fail("`", argument, "` must name one column, or compute one, as in ", example,
         ". For a sum, write ~ I(a + b).")
  }
  amounts <- as_column(evaluate_term(term, table, formula_environment(formula)), argument)
  if (is.character(amounts) && are_numbers(unique(amounts))) amounts <- as.double(amounts)
  if (is_text(amounts)) refuse_text(amounts, column_name(term), paste0("In `", argument, "`, "))
  as.double(amounts)
}

tell_of_grouping <- function(data) {
  if (inherits(data, "grouped_df")) {
    message("`data` is grouped by ",
            toString(backticks(utils::head(names(attr(data, "groups")), -1))),
            ", and the groups are ignored. If treatment was assigned within them, give `blocks`.")
  }
}
