#' Bounds on the effect where outcomes are missing
#'
#' Bounds each arm's average effect with no assumption about which outcomes are missing. Use it
#' beside `missing = "model"` in [ate()], to show how much rests on that model.
#'
#' * Without `range` they are Lee's bounds, on the effect among units whose outcome would be seen in
#'   either arm. They assume that treatment moves the chance of being seen in one direction for all.
#' * With `range` they are Manski's, on the effect among all units. They assume nothing more.
#'
#' The interval is that of Imbens and Manski (2004): it covers the effect wherever that lies between
#' the bounds. Lee's is conservative where the arms' response rates are close. Covariates narrow the
#' sampling error of each bound, but not the distance between them.
#'
#' @inheritParams ate
#' @param formula `outcome ~ treatment`, or several outcomes in `cbind`. Rows whose outcome is `NA`
#'   must be in `data`.
#' @param range The least and the most that the outcome could be. For several outcomes, a list of
#'   ranges named by them, unless one serves all.
#' @param x A result of `attrition_bounds`.
#' @param ... Not used.
#' @return A list whose `bounds`, which `tidy` gives, has a row for each outcome, subgroup and arm:
#'   `term`, `lower`, `upper`, `conf.low`, `conf.high`, each bound's `std.error`, `outcome` and
#'   `subgroup`. `missing` counts the outcomes that are, by outcome and arm.
#' @seealso `vignette("incomplete", "crossEstimation")`
#' @examples
#' growth <- transform(ToothGrowth, len = replace(len, c(1, 5, 9, 40), NA))
#' attrition_bounds(len ~ supp, growth)
#' tidy(attrition_bounds(len ~ supp, growth, range = c(0, 40)))
#' @export
attrition_bounds <- function(formula, data, range = NULL, covariates = NULL, learner = "auto",
                             blocks = NULL, clusters = NULL, control = NULL, conf.level = 0.95,
                             weights = NULL, subgroups = NULL, frequencies = NULL, id = NULL,
                             visit = NULL, subset = NULL, seed = NULL) {
  seed <- check_seed(seed)
  learner <- as_learner(learner)
  conf.level <- check_level(conf.level)
  for (own in if (is.list(range)) range else if (!is.null(range)) list(range)) check_range(own)
  if (missing(data)) data <- NULL
  covariates <- force_covariates(covariates, substitute(covariates))
  groups <- group_formulas(c("blocks", "clusters", "weights", "subgroups", "frequencies", "id",
                             "visit", "subset"), data)
  trial <- read_trial(data, c(list(formula = formula, covariates = covariates), groups))
  levels <- order_factors(trial$assigned, control)
  arms <- cross_levels(levels)
  rows <- c(trial_arguments(trial, levels), keep.empty = TRUE)
  learning <- with_model_predictions(learner, trial, arms, kept_rows(trial, rows))
  arguments <- c(rows, learner_arguments(learning),
                 list(range = ranges_of(range, trial), conf.level = conf.level,
                      seed = engine_seed(seed, !is.null(covariates))))
  reply <- engine_call("attrition_bounds", arguments, trial$covariates,
                       custom_answerer(learner, is_sparse(trial$covariates)))
  trial <- as_analysed(trial, reply$outcomes)
  treatment <- trial$roles[["treatment"]]
  structure(list(bounds = list2DF(c(list(term = paste0(treatment, reply$comparison)),
                                    reply_table(reply, "bounds"))),
                 method = if (is.null(range)) "Lee" else "Manski", range = range,
                 missing = missing_table(reply, names(trial$outcomes), arms),
                 treatment = treatment, control = arms[1],
                 conf.level = conf.level, design = reply$design, learner = reply$learner,
                 dropped = reply$dropped, event = trial$event,
                 notes = c(reply$notes, reply$warnings)),
            class = "attrition_bounds", key = trial$key, glossary = trial_glossary(trial, levels),
            described = describe_trial(trial, NULL))
}

check_range <- function(range) {
  if (!is.numeric(range) || length(range) != 2 || !all(is.finite(range))) {
    fail("`range` must be the least and the most that the outcome could be, both finite, such as ",
         "c(0, 6), but is ", describe(range), ". Without it the bounds are Lee's.",
         if (inherits(range, "formula")) " For covariates, write `covariates = `.")
  }
}

# The two ends for all the outcomes, or for each in turn.
ranges_of <- function(range, trial) {
  outcomes <- names(trial$outcomes)
  if (is.list(range) && !identical(sort(names(range)), sort(outcomes))) {
    fail("As a list, `range` must have a range for each outcome, named by it: ",
         quote_labels(outcomes), ".")
  }
  binary <- vapply(trial$outcomes, function(own) all(own[[1]] %in% c(0, 1, NA)), NA)
  if (is.numeric(range) && varies(binary)) {
    message("One `range` serves all the outcomes, though `", outcomes[binary][1], "` is only ",
            "ever 0 or 1. For a range for each outcome, give a list named by them.")
  }
  if (!is.null(range)) as.double(if (is.list(range)) unlist(range[outcomes]) else range)
}

#' @rdname attrition_bounds
#' @export
tidy.attrition_bounds <- function(x, ...) {
  warn_of_dots(...)
  x$bounds
}

#' @export
confint.attrition_bounds <- function(object, parm = NULL, level = object$conf.level, ...) {
  if (!is.null(parm) || !identical(level, object$conf.level)) {
    fail("`parm` and `level` are not supported for bounds. Give attrition_bounds() `conf.level`.")
  }
  `rownames<-`(as.matrix(object$bounds[c("conf.low", "conf.high")]), full_names(object$bounds))
}

#' @export
print.attrition_bounds <- function(x, digits = 3, ...) {
  shown <- with_labels(x)
  bounds <- shown$bounds
  cat(x$method, "'s bounds on the effect of ", x$treatment,
      if (!varies(bounds$outcome)) paste0(" on ", bounds$outcome[1], event_label(x$event)),
      "; the control is \"", shown$control, "\"\nDesign: ", x$design, ".",
      if (x$learner != "none") paste0(" Learner: ", x$learner, "."), key_lines(x), "\n\n", sep = "")
  fixed <- bound_texts(bounds, digits)
  write_outline(bound_lines(shown), stats::setNames(
    fixed[c("lower", "upper", "interval")], c("Lower", "Upper", interval_name(x$conf.level))
  ))
cat("\n")
  writeLines(strwrap(bound_notes(shown), 100))
  invisible(x)
}

bound_texts <- function(bounds, digits) {
  bounds$std.error <- pmax(bounds$lower.std.error, bounds$upper.std.error)
  texts <- lapply(Filter(is.numeric, bounds), by_outcome_places, bounds, digits)
  c(texts, list(interval = paste0("[", texts$conf.low, ", ", texts$conf.high, "]")))
}

bound_lines <- function(x) {
  arms <- unique(x$missing$arm)
  outline(x$bounds, rep_len(paste(arms[-1], "vs", x$control), nrow(x$bounds)))
}

bound_notes <- function(x) {
  first <- x$missing[x$missing$outcome == x$bounds$outcome[1], ]
  c(paste0("Missing", if (varies(x$bounds$outcome)) paste(" in", first$outcome[1]), ": ",
           toString(sprintf("%s of %s in arm \"%s\"", format_count(first$missing),
                            format_count(first$n), first$arm)), "."),
    if (is.null(x$range)) "The effect is among units whose outcome would be seen in either arm.",
    if (is.numeric(x$range)) describe_range("outcome", x$range),
    if (is.list(x$range)) mapply(describe_range, names(x$range), x$range))
}

table_of_bounds <- function(x, digits, std.error) {
  texts <- bound_texts(x$bounds, digits)
  lines <- bound_lines(x)
  columns <- list(paste(texts$lower, "to", texts$upper, texts$interval))
  names(columns) <- paste0(x$method, "'s bounds [", interval_name(x$conf.level), "]")
  if (std.error) columns$SE <- paste(texts$lower.std.error, "and", texts$upper.std.error)
  columns <- lapply(columns, function(column) ifelse(is.na(lines$row), "", column[lines$row]))
  new_effect_table(lines, columns, unname(c(bound_notes(x), attr(x, "key"), design_notes(x))))
}

describe_range <- function(name, range) {
  paste0("A missing ", name, " may be anything from ", range[1], " to ", range[2], ".")
}
