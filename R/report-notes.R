# The footnotes of effect_table() and the forest plot: what a reader would otherwise get wrong.

report_notes <- function(x, effects) {
  c(if (inherits(x, "ate")) c(arm_notes(x), subgroup_note(x)),
    if (any(is.na(effects$p.adjusted) & !is.na(effects$p.value))) {
      "Effects outside the family of the adjustment keep their own intervals."
    })
}

arm_notes <- function(x) {
  c(if (!is.null(x$take.up)) "Arms are as assigned, while the effect is on the compliers.",
    if (!is.null(x$modelled)) "Rows include those whose outcome is missing, and was modelled.",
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

# The `interval`'s name, and `notes` that say what each outcome's p-value tests.
describe_tests <- function(effects, level, null, alternative) {
  margins <- read_margins(effects, null, alternative, character(nrow(effects)))
  if (is.null(margins)) return(list(interval = interval_name(level)))
  first <- !duplicated(effects$outcome)
  lower <- margins[first, 1]
  upper <- margins[first, 2]
  equivalence <- (lower < upper) %in% TRUE
  claims <- with_point(ifelse(
    equivalence, paste("lies between", lower, "and", upper),
    ifelse(is.na(upper), paste("is above", lower),
           paste(ifelse(is.na(lower), "is below", "differs from"), upper))
  ))
  # Two one-sided tests have the interval at a lower level.
  intervals <- paste0(if (anyNA(margins)) "one-sided ",
                      interval_name(ifelse(equivalence, 2 * level - 1, level)))
  subjects <- if (varies(claims)) paste("For", effects$outcome[first], "the") else "The"
  list(interval = if (varies(intervals)) "interval" else intervals[1],
       notes = unique(paste0(subjects, " test is to show that the effect ", claims,
                             if (varies(intervals)) paste(", with a", intervals), ".")))
}
