# Coverage, tails and p-values in trials that cross the features, so that every two levels meet:
# `make sweep`. Its parts are the designs, the `unsplit` learners, the `derived` outcomes and the
# `switches`.
source("bench/common.R")
source("tests/testthat/helper-sweep.R")
source("bench/sweep-truth.R")
source("bench/sweep-scores.R")
source("bench/sweep-switches.R")

# For each cell, a number for each two of its levels. Few events and lopsided arms also count as
# one feature, so that both together meet everything else.
level_pairs <- function(cells, levels) {
  codes <- mapply(match, cells, levels)
  codes <- cbind(codes, 2 * codes[, "events"] + codes[, "arms"])
  codes <- codes + 20 * (col(codes) - 1)
  columns <- utils::combn(ncol(codes), 2)
  400 * codes[, columns[1, ]] + codes[, columns[2, ]]
}

# A quantile that may be 0 has no ratio to cover.
is_moot <- function(cells) {
  cells$outcome %in% quantile_outcomes & cells$zeros == "yes" & cells$contrast != "difference"
}

# Takes the cell with the most pairs that have not met, until all have. Supported cells come first;
# what is refused meets in cells of its own, which must be. `pairs_of` picks among the pairs.
covering_cells <- function(levels, pairs_of = identity) {
  set.seed(1)
  cells <- list2DF(lapply(levels, sample, 30000, TRUE))
  cells <- cells[!is_moot(cells), ]
  pairs <- pairs_of(level_pairs(cells, levels))
  unmet <- tabulate(pairs) > 0
  chosen <- integer()
  for (allowed in list(!is_unsupported(cells), TRUE)) {
    repeat {
      gains <- rowSums(matrix(unmet[pairs], nrow(cells))) * allowed
      if (max(gains) == 0) break
      chosen <- c(chosen, which.max(gains))
      unmet[pairs[which.max(gains), ]] <- FALSE
    }
  }
  cells[chosen, ]
}

# The other features have met each other already, so further levels of one need only meet each.
cells_with <- function(feature, levels) {
  columns <- utils::combn(length(sweep_levels) + 1, 2)
  with_it <- colSums(columns == match(feature, names(sweep_levels))) > 0
  covering_cells(replace(sweep_levels, feature, list(levels)), function(pairs) pairs[, with_it])
}

# Trials of 170 rows, where a model of dropout has little to go on.
small_cells <- list2DF(Map(rep_len, plain_cell(
  outcome = c("number", "number", "median_count", "crossing_hazards"),
  missing = c("dropout", "dropout", "none", "none"), learner = c("auto", "ols", "auto", "auto"),
  arms = "of_85"
), 4))

# The first arm's effect, overall and in one subgroup; and then that arm against its twin.
sweep_effects <- function(cell) {
  # One split is quicker than the default's five, and no kinder.
  fit <- sweep_fit(cell, sweep_trial(cell), repeats = 1)
  last <- function(effects) effects[effects$outcome == utils::tail(fit$outcome, 1), ]
  own <- last(fit$effects)
  own <- own[own$term == own$term[1], ][seq_len(1 + (cell$subgroups == "yes")), ]
  if (has_twins(cell)) own <- rbind(own, last(compare_arms(fit)$effects)[3, ])
  notes <- grep(doubts, fit$notes, value = TRUE)
  overall <- !all(startsWith(notes, "In the subgroup"))
  cbind(own, warned = ifelse(own$subgroup == "overall", overall, any(!grepl("group = b", notes))))
}

has_twins <- function(cell) cell$third_arm == "yes" && cell$outcome != "win"

score_cell <- function(cell) {
  set.seed(cell$cell)
  draw <- function() sweep_effects(cell)
  if (is_unsupported(cell)) return(score_runs(draw, c(overall = NA), 5))
  truth <- c(overall = 0, subgroup = 0) + sweep_truth(cell)
  score_case(draw, c(truth[seq_len(1 + (cell$subgroups == "yes"))],
                     twins = if (has_twins(cell)) no_effect(cell)))
}

cells <- rbind(covering_cells(sweep_levels), small_cells,
               cells_with("design", spanning_designs), cells_with("learner", unsplit_learners),
               cells_with("outcome", derived_outcomes))
cells <- data.frame(cell = seq_len(nrow(cells)), cells, row.names = NULL)
judged <- NULL
report <- function(rows, unsupported = FALSE, kind = FALSE) {
  rows$verdict <- verdicts(rows, unsupported, kind)
  judged <<- rbind(judged, rows[c("coverage", "above", "below", "rejected", "verdict")])
  rows
}
part <- ifelse(cells$learner %in% unsplit_learners, "unsplit", cells$design)
part[cells$outcome %in% derived_outcomes] <- "derived"
run_parts(c(sapply(unique(part), simplify = FALSE, function(name) {
  function() {
    rows <- simulate_cells("sweep", cells[part == name, ], score_cell)
    kind <- with(rows, shape == "kind" & events == "usual" & arms == "equal" & censoring == "light")
    report(rows, is_unsupported(rows), kind)
  }
}), switches = function() report(simulate_cells("switches", switch_cells(), score_switch))))
print(table(judged$verdict))
print(summary(judged[judged$verdict == "holds", 1:4]))
quit(status = as.integer(!all(judged$verdict %in% c("holds", "refused", "warns"))))
