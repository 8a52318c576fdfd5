# The default learner's coverage and bias in every design and contrast.
source("bench/common.R")
source("tests/testthat/helper-designs.R")

# A lift's interval is the ratio's less 1, so one simulation serves both.
cells <- expand.grid(design = names(designs), contrast = c("difference", "ratio", "odds_ratio"),
                     runs = 1000, stringsAsFactors = FALSE)

results <- simulate_cells("coverage", cells, function(cell) {
  design <- designs[[cell$design]]
  truth <- true_contrasts(design, 5000)[[cell$contrast]]
  # With 15 pairs an arm's mean can reach 0 or 1, which has no odds. Such a run does not cover.
  refused <- function(e) if (grepl("odds ratio needs", e$message)) cbind(NA, 0) else stop(e)
  scores <- by_row(seq_len(cell$runs), function(run) {
    tryCatch(score_design(design, cell$contrast, truth), error = refused)
  })
  errors <- scores[!is.na(scores[, 1]), 1]
  list(coverage = mean(scores[, 2]), bias.in.se = mean(errors) / sd(errors))
})
print(results, digits = 3, row.names = FALSE)
cat("Lowest coverage:", min(results$coverage), "(target 0.935). Largest bias:",
    round(max(abs(results$bias.in.se)), 3), "SE (target 0.1).\n")
