#' Check that a trial went as planned
#'
#' Looks for what would make an estimate wrong however it is adjusted. Give it every row that was
#' randomized, with or without an outcome.
#'
#' | Check | How | Flagged |
#' |---|---|---|
#' | Arm sizes | Units against `shares`: the binomial test, or Pearson's | p < 0.01, or a lost arm |
#' | Balance | One joint test of all covariates, and of clusters' sizes | p < 0.01 |
#' | Missing outcomes | Their share in each arm, and a test that it is the same | p < 0.01, or 20% |
#' | Dominant row | The most of its arm's variance that one row holds | As [ate()] warns |
#'
#' The second and third tests re-randomize the arms by the design, 1,999 times from a fixed seed; on
#' more than two million values they use chi-squared. Imbalance that arose by chance does no harm,
#' and is no reason to change the analysis. A flag is a reason to look at how the data was made.
#'
#' @inheritParams ate
#' @param formula As in [ate()], but with no take-up. Or a summary, from [trial_moments()] or
#'   [trial_aggregates()]: its tests use chi-squared, its balance is that of the rows with some
#'   outcome, and it has no check of dominant rows.
#' @param shares The planned shares of the units, on any scale: named by arm, or in the arms' order
#'   with the control first. With two arms, one number is the share treated. By default equal.
#'   An arm with no rows is lost if it has a share above 0; or, without `shares`, if it is a level
#'   or a value label of the treatment.
#' @param x A result of `check_trial`.
#' @param ... For `plot`, graphical parameters.
#' @return A list. `checks`, which `tidy` gives, has the `check`, its `outcome`, `statistic` and
#'   `p.value`, whether it is `flagged`, and a `detail`. `arms` has each arm's rows `n`, `units` and
#'   `planned` share. `missing` counts rows by arm and outcome. `imbalance` has, for each column and
#'   arm, how far that arm is from the rest in standard errors.
#' @seealso `vignette("checks", "crossEstimation")`
#' @examples
#' checked <- check_trial(len ~ supp, ToothGrowth, covariates = ~ dose)
#' checked
#' plot(checked)
#' @export
check_trial <- function(formula, data, covariates = NULL, blocks = NULL, clusters = NULL,
                        shares = NULL, control = NULL, frequencies = NULL, id = NULL, visit = NULL,
                        subset = NULL) {
  if (missing(data)) data <- NULL
  groups <- group_formulas(c("blocks", "clusters", "frequencies", "id", "visit", "subset"), data)
  covariates <- force_covariates(covariates, substitute(covariates))
  summary <- summary_among(formula, data)
  if (!is.null(summary)) {
    refuse_for_summary(c(list(covariates = covariates), groups))
    return(check_summarised(summary, shares, control))
  }
  trial <- read_trial(data, c(list(formula = formula, covariates = covariates), groups))
  levels <- order_factors(trial$assigned, control)
  arms <- cross_levels(levels)
  arguments <- c(trial_arguments(trial, levels),
                 planned_shares(shares, arms, trial$declared, trial$value.labels))
  reply <- engine_call("check_trial", arguments, trial$covariates)
  new_trial_check(reply, arms, names(as_analysed(trial, reply$outcomes)$outcomes), trial$roles,
                  trial_glossary(trial, levels))
}

check_summarised <- function(summary, shares, control) {
  arms <- summary_arms(summary, control)
  declared <- union(summary$declared,
                    declared_arms(summary$arm.values, summary$value.labels, FALSE))
  arguments <- c(list(summary = summary$bytes, arms = arms, glossary = summary$glossary,
                      none.dropped = summary$dropped == 0 && !isTRUE(summary$from.java)),
                 planned_shares(shares, arms, declared, summary$value.labels))
  new_trial_check(engine_call("check_trial", arguments), arms, summary$outcomes, summary$roles,
                  summary$glossary)
}

new_trial_check <- function(reply, arms, outcomes, roles, glossary) {
  checks <- reply_table(reply, "checks")
  checks$flagged <- checks$flagged == 1
  checks$outcome[!nzchar(checks$outcome)] <- NA
  by_arm <- function(values, names) {
    matrix(values, ncol = length(arms), dimnames = list(names, arms))
  }
  structure(list(checks = checks, arms = reply_table(reply, "arms"),
                 missing = t(by_arm(reply$missing, outcomes)),
                 imbalance = by_arm(t(matrix(reply$imbalance, length(arms))), reply$columns),
                 treatment = roles[["treatment"]]), class = "trial_check", glossary = glossary)
}

# The `shares` of the arms and then of those that are `lost`: planned, but without rows.
planned_shares <- function(shares, arms, declared, labels) {
  lost_of <- function(planned) if (!all(planned %in% arms)) setdiff(planned, arms)
  if (is.null(shares)) return(list(lost = lost_of(declared)))
  if (!is.numeric(shares) || anyNA(shares)) {
    fail("`shares` must be numbers, one for each arm, but is ", describe(shares), ".")
  }
  if (is.null(names(shares))) shares <- named_in_order(shares, arms, declared)
  given <- spelled_as_in(names(shares), arms)
  labelled <- given %in% names(labels) & !given %in% arms
  given[labelled] <- arm_labels(labels[given[labelled]])
  if (!all(arms %in% given) || anyNA(given) || anyDuplicated(given)) {
    fail("`shares` must have a number for each of the arms ", quote_labels(arms), ".")
  }
  lost <- lost_of(given[shares != 0])
  list(shares = as.double(shares[match(c(arms, lost), given)]), lost = lost)
}

named_in_order <- function(shares, arms, declared) {
  if (length(shares) == 1) shares <- c(1 - check_fraction(shares, "shares", 0.5), shares)
  order <- if (length(shares) == length(arms)) arms else union(arms[1], union(declared, arms))
  stats::setNames(shares, order[seq_along(shares)])
}

#' @rdname check_trial
#' @export
tidy.trial_check <- function(x, ...) {
  warn_of_dots(...)
  x$checks
}

#' @export
print.trial_check <- function(x, ...) {
  checks <- x$checks
  flagged <- sum(checks$flagged)
  cat("Checks of the trial of ", x$treatment, ", with the arms ",
      quote_labels(with_labels(x)$arms$arm), ": ",
      if (flagged) paste(flagged, "to look into.") else "nothing stands out.", "\n\n", sep = "")
  # With many outcomes, only what stands out is told of each.
  many <- ncol(x$missing) > 3
  shown <- checks[checks$flagged | is.na(checks$outcome) | !many, ]
  names <- paste0(toupper(substr(shown$check, 1, 1)), substring(shown$check, 2),
                  ifelse(is.na(shown$outcome) | ncol(x$missing) == 1, "",
                         paste0(" of ", shown$outcome)),
                  ifelse(is.na(shown$p.value), "", paste0(" (p = ", format_p(shown$p.value), ")")))
  lines <- paste0(sub("= <", "< ", names), ": ", shown$detail)
  marks <- ifelse(shown$flagged, "LOOK ", "ok   ")
  for (k in seq_along(lines)) writeLines(strwrap(lines[k], prefix = "     ", initial = marks[k]))
  if (many) cat("ok   The other checks of the", ncol(x$missing), "outcomes.\n")
  invisible(x)
}

#' @rdname check_trial
#' @export
plot.trial_check <- function(x, ...) {
  old <- graphics::par(c("mfrow", "mar", "cex"))
  on.exit(graphics::par(old))
  panels <- c(TRUE, any(x$missing > 0), nrow(x$imbalance) > 0)
  graphics::layout(if (all(panels)) cbind(1:2, 3) else t(seq_len(sum(panels))))
  graphics::par(cex = 0.8)
  arms <- with_labels(x)$arms
  plot_by_arm(cbind(Observed = arms$units / sum(arms$units), Planned = arms$planned), arms$arm,
              c(19, 3), "Arm sizes", "% of the units", list(...))
  if (panels[2]) {
    worst <- utils::head(order(-colSums(x$missing)), 3)
    plot_by_arm(x$missing[, worst, drop = FALSE] / arms$n, arms$arm, arm_symbols,
                "Missing outcomes", "% of the rows", list(...))
  }
  if (panels[3]) {
    plot_differences(if (nrow(arms) == 2) x$imbalance[, 2, drop = FALSE] else x$imbalance, 3,
                     "From the other arms, in standard errors", list(...), guides = c(-2, 2))
  }
  invisible(x)
}

plot_by_arm <- function(shares, arms, symbols, title, label, given) {
  graphics::par(mar = label_margins(arms))
  at <- open_rows(arms, c(0, 110 * max(shares)), NULL, given, main = title, xlab = label)
  graphics::matpoints(100 * shares, at, pch = symbols, col = arm_colours, cex = 1.3)
  legend_above(shorten(colnames(shares), 20), pch = symbols, col = arm_colours)
}
