# Reads a trial from a data frame, and drops the rows that cannot be analysed.
#
# `groups` holds the one-sided formulas, by argument name, that label rows: blocks, clusters or id.
read_trial <- function(formula, data, covariates, groups = list()) {
  check_roles(formula)
  if (missing(data) || !is.data.frame(data)) {
    fail("`data` must be a data frame, but is ", if (missing(data)) "missing" else describe(data),
         ".")
  }
  if (nrow(data) == 0) fail("`data` has no rows.")
  roles <- c(outcome = column_name(formula[[2]]), treatment = column_name(formula[[3]]))
  measured <- evaluate_column(formula[[2]], data, formula)
  outcome <- as_outcome(measured, roles[["outcome"]])
  treatment <- evaluate_column(formula[[3]], data, formula)
  arm <- check_spelling(as_labels(treatment, roles[["treatment"]]), roles[["treatment"]])
  labels <- Map(label_columns, groups, names(groups), list(data))
  reserved <- unlist(lapply(c(formula, groups), names_in))
  covariates <- read_covariates(covariates, data, formula, reserved)

  needed <- c(stats::setNames(list(outcome, arm), roles), unlist(unname(labels), recursive = FALSE))
  keep <- !Reduce(`|`, lapply(needed, is.na))
  trial <- list(roles = roles, arms = unique(arm[!is.na(arm)]), keep = keep,
                value.labels = attr(treatment, "labels"),
                units = c(time_units(stats::setNames(list(measured), roles[[1]])),
                          covariates$units))
  if (!all(keep)) {
    report_dropped(arm[!keep], names(Filter(anyNA, needed)))
    outcome <- outcome[keep]
    arm <- arm[keep]
    labels <- lapply(labels, lapply, `[`, keep)
    covariates <- keep_rows(covariates, keep)
  }
  c(trial, list(outcome = outcome, arm = arm, labels = labels, covariates = covariates))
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
    pairs <- (codes - 1) * length(column) + match(column, unique(column))
    codes <- match(pairs, unique(pairs))
  }
  first <- !duplicated(codes)
  labels <- do.call(paste, c(lapply(unname(columns), `[`, first), sep = ":"))
  structure(codes, levels = labels, class = "factor")
}
