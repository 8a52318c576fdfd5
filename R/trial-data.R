# Reads a trial from a data frame, and drops the rows that cannot be analysed.
#
# `groups` holds the one-sided formulas, by argument name, that label rows: blocks, clusters or id.
# Rows that have only some of the outcomes are kept, for the engine to sort out. `missing` says what
# to do with those that have none, as for rows_to_keep().
read_trial <- function(formula, data, covariates, groups = list(), weights = NULL,
                       subgroups = NULL, missing = "drop", frequencies = NULL) {
  roles <- parse_roles(formula)
  groups <- Filter(Negate(is.null), groups)
  group_terms <- Map(parse_groups, groups, names(groups))
  table <- new_table(data)
  if (!length(groups)) tell_of_grouping(data)
  outcomes <- read_outcomes(roles, table)
  counts <- read_frequencies(frequencies, table)
  treatment <- read_treatment(roles, table, counts == 0)
  columns <- list(
    outcomes = lapply(outcomes, `[[`, "columns"), arm = treatment$arm, factors = treatment$factors,
    take.up = treatment$take.up, labels = Map(label_columns, group_terms, groups, list(table)),
    weights = read_amounts(weights, table, "weights", "~ 1 / chance"), frequencies = counts,
    subgroups = read_subgroups(subgroups, table, roles, counts == 0)
  )
  reserved <- unlist(lapply(c(formula, groups, weights, frequencies), names_in))
  if (length(counts) && is.null(table$counts)) {
    warn_of_uncounted_terms(c(formula, groups, subgroups, weights))
  }
  covariates <- read_covariates(covariates, table, roles, reserved)
  close_table(table)
  point_to_frequencies(columns, weights)
  point_to_successes(roles, columns$outcomes)

  keep <- rows_to_keep(columns, roles$names[["treatment"]], missing)
  trial <- list(roles = roles$names, parsed = roles, table = table, keep = keep,
                dropped = count_units(!keep, counts), declared = treatment$declared,
                event = events_of(outcomes), arms = treatment$arms, assigned = treatment$assigned,
                value.labels = treatment$assigned[[1]]$labels, taken = treatment$taken,
                constants = lapply(outcomes, `[[`, "constants"),
                units = replace(table$units, names(covariates$units), covariates$units),
                key = key_of(outcomes), glossary = subgroup_glossary(columns$subgroups))
  if (!all(keep)) {
    trial$lost <- lost_rows(columns, keep)
    columns <- rapply(Filter(length, columns), function(x) x[keep], how = "replace")
    covariates <- keep_rows(covariates, keep)
  }
  c(trial, columns, list(outcome = columns$outcomes[[1]][[1]], covariates = covariates))
}

# What the results of a trial show in place of its codes. `levels` are by factor of the treatment.
trial_glossary <- function(trial, levels) {
  c(arm_glossary(levels, lapply(trial$assigned, `[[`, "labels")), trial$glossary)
}

# The arms and labels of the rows that were assigned, and dropped for want of an outcome.
lost_rows <- function(columns, keep) {
  design <- Filter(length, columns[c("arm", "labels", "frequencies")])
  needed <- c(design["arm"], columns$take.up, unlist(design$labels, recursive = FALSE))
  lost <- !Reduce(`|`, lapply(needed, is.na), keep)
  if (!is.null(columns$weights)) lost <- lost & !columns$weights %in% 0
  if (any(lost)) rapply(design, function(x) x[lost], how = "replace")
}

# By block and then arm, the units that have no row left. Small blocks are pooled by the shares
# that they were assigned, and not by those that remain.
count_lost_units <- function(trial, arms) {
  if (is.null(trial$lost$labels$blocks)) return(NULL)
  codes <- function(role) {
    as.integer(combine_labels(Map(c, trial$labels[[role]], trial$lost$labels[[role]])))
  }
  lost <- -seq_along(trial$arm)
  blocks <- codes("blocks")
  counted <- if (length(trial$labels$clusters)) !duplicated(codes("clusters"))[lost] else TRUE
  cells <- (blocks[lost] - 1) * length(arms) + as.integer(as_arm_factor(trial$lost$arm, arms))
  units <- tabulate(cells[counted], max(blocks) * length(arms))
  if (is.null(trial$frequencies) || length(trial$labels$clusters)) return(units)
  sums <- rowsum(trial$lost$frequencies, cells)
  replace(units, units > 0, as.integer(pmin(sums, .Machine$integer.max)))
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
  if (is_text(amounts)) {
    fail("`", argument, "` must be numbers, but holds ", quote_labels(unique(amounts), 4), ".")
  }
  as.double(amounts)
}

many_missing <- 0.05

# Says which rows are dropped, and which count for only some of the outcomes.
# `missing` is "keep", "drop", or "advise", which drops and tells of `missing = "model"`.
rows_to_keep <- function(columns, treatment, missing) {
  lacks <- lapply(columns$outcomes, lacks_outcome)
  needed <- c(stats::setNames(list(columns$arm), treatment), columns$take.up,
              unlist(unname(columns$labels), recursive = FALSE))
  no_outcome <- Reduce(`&`, lacks) & missing != "keep"
  counts <- columns$frequencies
  advice <- function(lost) {
    share <- count_units(lost, counts) / count_units(rep(TRUE, length(lost)), counts)
    # A time that is missing cannot be modelled.
    if (missing == "advise" && share > many_missing &&
          !"time" %in% unlist(lapply(columns$outcomes, names))) {
      " If covariates tell who is missing, `missing = \"model\"` allows for that."
    }
  }
  keep <- !Reduce(`|`, lapply(needed, is.na), no_outcome)
  # A row with a frequency of 0 has been given no arm, and is no loss.
  if (count_units(!keep, counts) > 0) {
    lost <- if (is.null(counts)) !keep else !keep & counts > 0
    absent <- c(if (any(no_outcome & lost)) paste(backticks(names(lacks)), collapse = " and "),
                sprintf("`%s`", unique(names(Filter(function(x) anyNA(x[lost]), needed)))))
    message("Dropped ", count_rows(count_units(lost, counts), counts), " with a missing ",
            paste(absent, collapse = " or "), ": ", count_by_arm(columns$arm, lost, counts), ".",
            advice(no_outcome))
  }
  if (missing == "keep") return(keep)
  for (k in which(vapply(lacks, function(lack) any(lack) && any(lack & keep), NA))) {
    lost <- lacks[[k]] & keep
    message("`", names(lacks)[k], "` is missing in ", count_rows(count_units(lost, counts), counts),
            ", kept for the other outcomes: ", count_by_arm(columns$arm, lost, counts), ".",
            advice(lacks[[k]]))
  }
  keep
}

# A single FALSE if no row does.
lacks_outcome <- function(parts) Reduce(`|`, lapply(Filter(anyNA, parts), is.na), FALSE)

count_rows <- function(count, frequencies = NULL) {
  paste0(sprintf("%.0f", count), if (is.null(frequencies)) " row" else " unit", if (count != 1) "s")
}

count_by_arm <- function(arm, rows, frequencies) {
  arm <- factor(arm[rows])
  units <- if (is.null(frequencies)) rep(1, length(arm)) else frequencies[rows]
  counts <- utils::head(vapply(split(units, arm), sum, 0), 8)
  toString(c(sprintf("%.0f in arm \"%s\"", counts, names(counts)),
             if (anyNA(arm)) sprintf("%.0f with no arm", sum(units[is.na(arm)]))))
}

# The engine's arguments for a trial's first outcome, and its arms, blocks and clusters.
trial_arguments <- function(trial, arms) {
  if (!length(trial$outcome)) fail("No rows are left once those with missing values are dropped.")
  c(list(outcome = trial$outcome, row.numbers = if (!all(trial$keep)) which(trial$keep)),
    coded("arm", as_arm_factor(trial$arm, arms)),
    coded("blocks", combine_labels(trial$labels$blocks)),
    coded("clusters", combine_labels(trial$labels$clusters)))
}

# The rest of what bridge/StudyArguments.java reads. `levels` are those of a factorial's factors.
study_arguments <- function(trial, levels) {
  keys <- paste0("outcome", c("", seq_along(trial$outcomes)[-1]))
  parts <- do.call(c, unname(Map(function(columns, constants, kind, key) {
    columns <- c(columns, constants, kind = kind)
    stats::setNames(columns, c(key, sprintf("%s.%s", key, names(columns)[-1])))
  }, trial$outcomes, trial$constants, kinds_of(trial$parsed), keys)))
  take.up <- trial$take.up[[1]]
  if (is.character(take.up)) take.up <- as.double(take.up != levels[[1]][1])
  c(parts[-1], list(outcomes = names(trial$outcomes), weights = trial$weights, take.up = take.up,
                    frequencies = trial$frequencies),
    coded_list("factors", if (length(levels) > 1) Map(as_arm_factor, trial$factors, levels)),
    coded_list("subgroups", trial$subgroups))
}

coded_list <- function(key, factors) {
  if (!length(factors)) return(NULL)
  c(stats::setNames(list(names(factors)), key),
    do.call(c, unname(Map(coded, paste0(key, seq_along(factors)), factors))))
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

tell_of_grouping <- function(data) {
  if (inherits(data, "grouped_df")) {
    message("`data` is grouped by ",
            toString(backticks(utils::head(names(attr(data, "groups")), -1))),
            ", and the groups are ignored. If treatment was assigned within them, give `blocks`.")
  }
}
