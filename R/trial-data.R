# Reads a trial from a data frame, and drops the rows that cannot be analysed.
#
# `groups` holds the one-sided formulas, by argument name, that label rows: blocks, clusters or id.
read_trial <- function(formula, data, covariates, groups = list()) {
  roles <- parse_roles(formula)
  groups <- Filter(Negate(is.null), groups)
  group_terms <- Map(parse_groups, groups, names(groups))
  table <- new_table(data)
  measured <- evaluate_term(roles$outcome, table, roles$env, role = TRUE)
  check_bar(roles$outcome, roles$treatment, table, roles$env)
  outcome <- read_outcome(measured, roles$names[["outcome"]])
  treatment <- evaluate_term(roles$treatment, table, roles$env, role = TRUE)
  arm <- read_arms(treatment, roles$names[["treatment"]])
  labels <- Map(label_columns, group_terms, groups, list(table))
  reserved <- unlist(lapply(c(formula, groups), names_in))
  covariates <- read_covariates(covariates, table, roles, reserved)
  close_table(table)

  needed <- c(stats::setNames(list(outcome$values, arm), roles$names),
              unlist(unname(labels), recursive = FALSE))
  keep <- !Reduce(`|`, lapply(needed, is.na))
  trial <- list(roles = roles$names, parsed = roles, table = table, event = outcome$event,
                arms = unique(arm[!is.na(arm)]), keep = keep,
                value.labels = attr(treatment, "labels"),
                units = c(time_units(stats::setNames(list(measured), roles$names[[1]])),
                          covariates$units))
  outcome <- outcome$values
  if (!all(keep)) {
    report_dropped(arm[!keep], names(Filter(anyNA, needed)))
    outcome <- outcome[keep]
    arm <- arm[keep]
    labels <- lapply(labels, lapply, `[`, keep)
    covariates <- keep_rows(covariates, keep)
  }
  c(trial, list(outcome = outcome, arm = arm, labels = labels, covariates = covariates))
}

# In other packages a bar after the outcome brings in weights or groups, and one after the treatment
# brings nesting. Here each is an operator only where that is all it can be.
check_bar <- function(outcome, treatment, table, env) {
  is_flag <- function(term) all(evaluate_term(term, table, env) %in% c(0, 1, NA))
  outcome <- without_parentheses(outcome)
  if (head_of(outcome) == "|" && !all(vapply(operands(outcome), is_flag, NA))) {
    fail("`formula` has `", deparse1(outcome), "` on its left, but `|` can join only two events.")
  }
  treatment <- without_parentheses(treatment)
  if (head_of(treatment) == "%in%" && any(all.vars(treatment[[3]]) %in% names(table$columns))) {
    fail("`formula` nests the treatment, `", deparse1(treatment), "`. ", group_advice)
  }
}

label_columns <- function(terms, formula, table) {
  Map(function(term, name) {
    as_labels(evaluate_term(term, table, formula_environment(formula), role = TRUE), name)
  }, terms, names(terms))
}

report_dropped <- function(arm, columns) {
  counts <- table(factor(arm))
  where <- c(sprintf("%d in arm \"%s\"", utils::head(counts, 8), utils::head(names(counts), 8)),
             if (anyNA(arm)) paste(sum(is.na(arm)), "with no arm"))
  message("Dropped ", length(arm), if (length(arm) == 1) " row" else " rows", " with a missing ",
          paste0("`", unique(columns), "`", collapse = " or "), ": ", toString(where), ".")
}

# The engine's arguments for a trial's outcome, arms, blocks and clusters.
trial_arguments <- function(trial, arms) {
  if (!length(trial$outcome)) fail("No rows are left once those with missing values are dropped.")
  c(list(outcome = trial$outcome, row.numbers = if (!all(trial$keep)) which(trial$keep)),
    coded("arm", as_arm_factor(trial$arm, arms)),
    coded("blocks", combine_labels(trial$labels$blocks)),
    coded("clusters", combine_labels(trial$labels$clusters)))
}

# One level for each combination that occurs. They are numbered as they first appear, so that the
# folds of a seed do not depend on how the labels are coded.
combine_labels <- function(columns) {
  if (!length(columns)) return(NULL)
  codes <- 1
  for (name in names(columns)) {
    column <- check_spelling(columns[[name]], name)
    # Numbers that print alike, as 0.1 + 0.2 and 0.3 do, are one label.
    if (is.double(column)) column <- ifelse(column == round(column), column, signif(column, 15))
    pairs <- (codes - 1) * length(column) + match(column, unique(column))
    codes <- match(pairs, unique(pairs))
  }
  first <- !duplicated(codes)
  labels <- do.call(paste, c(lapply(unname(columns), `[`, first), sep = ":"))
  structure(codes, levels = labels, class = "factor")
}
