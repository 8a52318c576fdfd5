# The footnotes of effect_table() and the forest plot: what a reader would otherwise get wrong.

report_notes <- function(x, effects) {
  c(if (inherits(x, "ate")) c(outcome_notes(x), design_notes(x), arm_notes(x), subgroup_note(x)),
    if (any(is.na(effects$p.adjusted) & !is.na(effects$p.value))) {
      "Effects outside the family of the adjustment keep their own intervals."
    })
}

# What a report must name, and only the call knows; NULL if there is nothing.
describe_trial <- function(trial, labels) {
  definitions <- unlist(Map(define_outcome, kinds_of(trial$parsed), trial$constants))
  described <- Filter(length, list(definitions = definitions, labels = labels,
                                   blocks = names(trial$labels$blocks),
                                   clusters = names(trial$labels$clusters)))
  if (length(described)) described
}

define_outcome <- function(kind, constants) {
  horizons <- if (length(constants$horizon)) {
    paste(arm_labels(signif(unique(range(constants$horizon)), 6)), collapse = " to ")
  }
  switch(kind, restricted_mean = paste("the mean time without the event, up to", horizons),
         survival_at = paste("the share without the event at", horizons),
         incidence_at = paste("the cumulative incidence by", horizons),
         quantile_of = if (constants$probability == 0.5) "the median" else
           paste("the quantile at", arm_labels(constants$probability)))
}

outcome_notes <- function(x) {
  definitions <- attr(x, "described")$definitions
  several <- length(x$outcome) > 1
  subjects <- if (several) sprintf("For \"%s\", an", shown_names(x, names(definitions))) else "An"
  c(sprintf("%s arm's value is %s.", subjects, definitions),
    sprintf("Event: %s = \"%s\".", shown_names(x, if (several) names(x$event) else x$outcome),
            x$event),
    attr(x, "key"), note_on_unreached(x))
}

note_on_unreached <- function(x) {
  if (any(is.infinite(x$arms$mean))) "A quantile that is not reached has no effect to estimate."
}

design_notes <- function(x) {
  described <- attr(x, "described")
  named <- function(role) {
    if (length(described[[role]])) paste0(" (", toString(described[[role]]), ")")
  }
  c(if (x$dropped > 0) paste0("Left out for a missing value: ", count_rows(x$dropped), "."),
    if (any(grepl("block|pair", x$design))) {
      paste0("Arms are compared within blocks", named("blocks"),
             ", so an effect can differ from that of the arms' totals.")
    },
    if (is_clustered(x)) paste0("Intervals allow for clusters", named("clusters"), "."),
    sprintf("Estimates are weighted by %s; counts are not.", x$weighted.by))
}

note_on_delta <- function(x) {
  delta <- x[["delta"]]
  if (length(delta)) {
    paste0("Missing outcomes are shifted from their model by ",
           toString(sprintf("%s in \"%s\"", arm_labels(delta), names(delta))), ".")
  }
}

arm_notes <- function(x) {
  c(if (!is.null(x$take.up)) "Arms are as assigned, while the effect is on the compliers.",
    if (!is.null(x$modelled)) "Rows include those whose outcome is missing, and was modelled.",
    note_on_delta(x),
    if (has_incomplete_blocks(x)) "Each effect leaves out the blocks that lack one of its arms.")
}

subgroup_note <- function(x) {
  groups <- attr(x, "joint")
  if (!any(nzchar(groups$variable))) return(NULL)
  rows <- colSums(matrix(x$arms$n, length(arms_of(x))))
  in_levels <- stats::ave(rows, groups$outcome, groups$variable, FUN = sum)
  if (all(in_levels == rows[match(groups$outcome, groups$outcome)])) return(NULL)
  paste0("Subgroups leave out rows whose level is missing",
         if (any(grepl("block|pair", x$design))) ", or whose block lacks an arm in that level", ".")
}

# The `interval`'s name, and `notes` that say what each p-value tests, in the table's own unit.
describe_tests <- function(effects, level, null, alternative, percent) {
  margins <- read_margins(effects, null, alternative, character(nrow(effects)))
  if (is.null(margins)) return(list(interval = interval_name(level)))
  first <- !duplicated(data.frame(effects$outcome, margins))
  by_effect <- anyDuplicated(effects$outcome[first]) > 0
  first <- first | by_effect
  equivalence <- (margins[first, 1] < margins[first, 2]) %in% TRUE
  percent <- rep_len(percent, nrow(effects))
  shown <- function(side) {
    ifelse(percent, paste0(100 * margins[, side], "%"), as.character(margins[, side]))[first]
  }
  claims <- with_point(ifelse(
    equivalence, paste("lies between", shown(1), "and", shown(2)),
    ifelse(is.na(margins[first, 2]), paste("is above", shown(1)),
           paste(ifelse(is.na(margins[first, 1]), "is below", "differs from"), shown(2)))
  ))
  # Two one-sided tests have the interval at a lower level.
  intervals <- paste0(if (anyNA(margins)) "one-sided ",
                      interval_name(ifelse(equivalence, 2 * level - 1, level)))
  names <- if (by_effect) full_names(effects) else effects$outcome[first]
  subjects <- if (varies(claims)) paste("For", names, "the") else "The"
  list(interval = if (varies(intervals)) "interval" else intervals[1],
       notes = unique(paste0(subjects, " test is to show that the effect ", claims,
                             if (varies(intervals)) paste(", with a", intervals), ".")))
}
