# Coverage and bias in every design and contrast, and in designs chosen to be unkind.
source("bench/common.R")
source("bench/combinations.R")
source("tests/testthat/helper-designs.R")
source("tests/testthat/helper-unkind.R")
source("tests/testthat/helper-estimands.R")
source("tests/testthat/helper-incomplete.R")
source("tests/testthat/helper-sequential.R")

summarise_scores <- function(scores) {
  errors <- scores[is.finite(scores[, 1]), 1]
  list(coverage = mean(scores[, 2]), bias.in.se = mean(errors) / sd(errors))
}

# A lift's interval is the ratio's less 1, so one simulation serves both.
ordinary <- function() {
  cells <- expand.grid(design = names(designs), contrast = c("difference", "ratio", "odds_ratio"),
                       runs = 1000, stringsAsFactors = FALSE)
  simulate_cells("coverage", cells, function(cell) {
    design <- designs[[cell$design]]
    truth <- true_contrasts(design, 5000)[[cell$contrast]]
    # With 15 pairs an adjusted mean can leave 0 to 1, and has no odds. Such a run does not cover.
    refused <- function(e) if (grepl("odds ratio needs", e$message)) cbind(NA, 0) else stop(e)
    summarise_scores(by_row(seq_len(cell$runs), function(run) {
      tryCatch(score_design(design, cell$contrast, truth), error = refused)
    }))
  })
}

# Both learners see the same experiments.
cover_unkind <- function(name, listed) {
  cells <- expand.grid(learner = c("none", "auto"), design = names(listed), runs = 1000,
                       stringsAsFactors = FALSE)
  simulate_cells(name, cells, function(cell) {
    scores <- by_row(seq_len(cell$runs), function(run) {
      set.seed(run)
      score_unkind(listed[[cell$design]], cell$learner)
    })
    c(summarise_scores(scores), told = mean(scores[, "told"]))
  })
}

estimands <- function() {
  cells <- expand.grid(batch = 1:2, clustered = c(FALSE, TRUE), runs = 500)
  scores <- simulate_cells("estimands", cells, function(cell) {
    as.list(rowMeans(replicate(cell$runs, score_study(cell$clustered))))
  })
  means <- vapply(split(scores[-(1:3)], scores$clustered), colMeans, numeric(ncol(scores) - 3))
  data.frame(estimand = rownames(means), simple = means[, 1], clustered = means[, 2])
}

mean_scores <- function(name, cells, score) {
  simulate_cells(name, cbind(cells, runs = 1000), function(cell) {
    as.list(rowMeans(replicate(cell$runs, do.call(score, cell[names(cells)]))))
  })
}

censored <- function() {
  mean_scores("censored", data.frame(clustered = c(FALSE, TRUE)), score_censored)
}

incomplete <- function() {
  mean_scores("missing", expand.grid(wrong = c("outcome", "chance"), learner = c("auto", "ols"),
                                     stringsAsFactors = FALSE), score_incomplete)
}

skewed <- function() mean_scores("skewed", data.frame(lift = c(1, 0.5, 2)), score_skewed)

# The share of trials with no effect in which an interval excludes 0 at any of 50 looks.
sequential <- function() {
  cells <- data.frame(batch = 200, planned = c(10000, 2000), share = c(0.5, 0.2),
                      noise = c("rnorm", "rexp"))
  mean_scores("sequential", cells, function(batch, planned, share, noise) {
    score_looks(50, batch, planned, share, match.fun(noise))
  })
}

combined <- function() {
  cells <- data.frame(case = names(combinations), runs = 1000)
  simulate_cells("combinations", cells, function(cell) {
    list(coverage = mean(replicate(cell$runs, combinations[[cell$case]]())))
  })
}

run_parts(list(ordinary = ordinary, unkind = function() cover_unkind("unkind", unkind_designs),
               doubtful = function() cover_unkind("doubtful", doubtful_designs),
               estimands = estimands, censored = censored, missing = incomplete, skewed = skewed,
               sequential = sequential, combinations = combined))
