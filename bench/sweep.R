# Coverage in trials that cross the features, so that every two levels meet: `make sweep`. Its parts
# are the designs.
source("bench/common.R")
source("tests/testthat/helper-sweep.R")
source("bench/sweep-truth.R")

# For each cell, a number for each two of its levels.
level_pairs <- function(cells) {
  codes <- mapply(match, cells, sweep_levels) + rep(20 * seq_along(cells), each = nrow(cells))
  columns <- utils::combn(ncol(cells), 2)
  200 * codes[, columns[1, ]] + codes[, columns[2, ]]
}

# Takes the cell with the most pairs that have not met, until all have. Supported cells come first;
# what is refused meets in cells of its own, which must be.
covering_cells <- function() {
  set.seed(1)
  cells <- expand.grid(sweep_levels, stringsAsFactors = FALSE)
  cells <- cells[sample(nrow(cells)), ]
  pairs <- level_pairs(cells)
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
  cells <- rbind(cells[chosen, ], small_cells)
  data.frame(cell = seq_len(nrow(cells)), cells, row.names = NULL)
}

# Trials of 170 rows, where a model of dropout has little to go on.
small_cells <- data.frame(
  design = "simple", outcome = c("number", "number", "median_count", "crossing_hazards"),
  weights = "no", subgroups = "no", missing = c("dropout", "dropout", "none", "none"),
  contrast = "difference", learner = c("auto", "ols", "auto", "auto"), shape = "of_170"
)

# What the package says when an interval may not hold.
doubts <- paste("may be too short", "does not allow for it", "rest on it", "than chance allows",
                "beyond chance", "first stage is weak", "weight was bounded", sep = "|")

# On one split, which is quicker than the default's five and no kinder.
fit_once <- function(cell) sweep_fit(cell, sweep_trial(cell), repeats = 1)

# By effect: its error and width on the scale of the test, whether it covers, and whether the user
# was warned. All are NA where it was refused.
score_trial <- function(cell, truth) {
  refused <- function(e) if (grepl("bug in", conditionMessage(e))) stop(e)
  fit <- tryCatch(suppressWarnings(suppressMessages(fit_once(cell))),
                  error = refused)
  if (is.null(fit)) return(matrix(NA, length(truth), 4))
  effects <- fit$effects[fit$effects$outcome == utils::tail(fit$outcome, 1), ][seq_along(truth), ]
  link <- switch(effects$scale[1], difference = identity, lift = log1p, win_probability = qlogis,
                 log)
  notes <- grep(doubts, fit$notes, value = TRUE)
  warned <- c(!all(startsWith(notes, "In the subgroup")), any(!grepl("group = b", notes)))
  # A quantile of counts may be exactly at its limit.
  cbind(link(effects$estimate) - link(truth), link(effects$conf.high) - link(effects$conf.low),
        effects$conf.low <= truth + 1e-9 & truth <= effects$conf.high + 1e-9,
        warned[seq_along(truth)])
}

# The figures of the effect that covers least.
score_runs <- function(cell, truth, runs) {
  scores <- replicate(runs, score_trial(cell, truth))
  effects <- by_row(seq_along(truth), function(k) {
    given <- !is.na(scores[k, 3, ])
    own <- function(figure) scores[k, figure, given]
    data.frame(runs, effect = c("overall", "subgroup")[k], refused = mean(!given),
               bias.in.se = mean(own(1)) / sd(own(1)), width = median(own(2)),
               coverage = mean(own(3)), warned = mean(own(4)), unmisled = mean(own(3) | own(4)))
  })
  effects[order(effects$coverage)[1], ]
}

# A doubtful cell runs again on new seeds, and those decide.
score_cell <- function(cell) {
  set.seed(cell$cell)
  effects <- seq_len(1 + (cell$subgroups == "yes"))
  if (is_unsupported(cell)) return(score_runs(cell, NA * effects, 5))
  truth <- sweep_truth(cell)[effects]
  first <- score_runs(cell, truth, 400)
  if (isTRUE(first$coverage < 0.935)) score_runs(cell, truth, 1200) else first
}

judge <- function(rows) {
  rows$verdict <- ifelse(rows$refused == 1, ifelse(is_unsupported(rows), "refused", "FAILS"),
                         ifelse(rows$shape == "kind" & rows$warned > 0.05, "FALSE ALARM",
                                ifelse(rows$coverage >= 0.93, "covers",
                                       ifelse(rows$unmisled >= 0.93, "warns", "FAILS"))))
  rows
}

cells <- covering_cells()
judged <- NULL
run_parts(sapply(sweep_levels$design, simplify = FALSE, function(design) {
  function() {
    rows <- judge(simulate_cells("sweep", cells[cells$design == design, ], score_cell))
    judged <<- rbind(judged, rows)
    rows[names(rows) != "design"]
  }
}))
print(table(judged$verdict))
covering <- judged$coverage[judged$verdict == "covers"]
cat("Where they cover: mean", mean(covering), "and range", range(covering), "\n")
quit(status = as.integer(!all(judged$verdict %in% c("covers", "refused", "warns"))))
