# Checks that the checkout gives an earlier commit's numbers from the same seeds, on random cells of
# the sweep: `make unchanged BESIDE=<commit>`.
source("bench/common.R")

# The result of each case, or its error. It runs in a process of its own, with either library.
run_cases <- function(count) {
  library(crossEstimation)
  source("tests/testthat/helper-sweep.R", local = TRUE)
  numbers_in <- function(result) {
    unlist(rapply(unclass(result)[names(result) != "bytes"], c, c("numeric", "integer", "matrix"),
                  how = "unlist"))
  }
  covariates <- ~ x1 + x2 + x3
  # Each way in has rows that lack a label.
  ways <- function(cell, d) {
    d$arm[sample(nrow(d), 3)] <- NA
    d$id <- seq_len(nrow(d))
    d$count <- rpois(nrow(d), sample(c(1.5, 2000), 1))
    blocks <- if (max(d$block) > 1) ~ block
    weights <- if (cell$weights == "yes") ~ weight
    list(
      rows = function() sweep_fit(cell, d),
      folds = function() sweep_fit(cell, d, folds = ifelse(is.na(d$arm), NA, d$block %% 4)),
      plug_in = function() sweep_fit(cell, d, cross_fit = FALSE),
      wald = function() sweep_fit(cell, d, interval = "wald", repeats = 2),
      counted = function() {
        ate(y ~ arm, d, covariates, "ols", blocks, weights = weights, frequencies = ~ count)
      },
      summary = function() {
        ate(trial_moments(cbind(y, ratio_of(y, weight)) ~ arm, d, covariates, ~ id, 3,
                          blocks = blocks, weights = weights, subgroups = ~ group))
      },
      bounds = function() attrition_bounds(y ~ arm, d, NULL, covariates, "ols", blocks),
      test = function() {
        randomization_test(ratio_of(y, weight) ~ arm, d, covariates, "ols", blocks, draws = 99)
      },
      checks = function() check_trial(cbind(y, ratio_of(y, weight)) ~ arm, d, covariates, blocks),
      classic = function() ate.glmnet(d[c("x1", "x2", "x3")], d$signal, d$unit %% 2)
    )
  }
  set.seed(1)
  cells <- do.call(random_cells, c(count, sweep_levels))
  lapply(seq_len(count), function(k) {
    set.seed(k)
    all <- ways(cells[[k]], sweep_trial(cells[[k]]))
    way <- if (k %% 3 > 0) "rows" else names(all)[2 + k %/% 3 %% (length(all) - 1)]
    found <- tryCatch(suppressWarnings(suppressMessages(all[[way]]())), error = conditionMessage)
    if (inherits(found, "ate")) found$tests <- suppressMessages(anova(found))
    list(way = way, result = if (is.character(found)) found else numbers_in(found))
  })
}

# The largest difference, relative to the figure's size where that is above 1.
largest_gap <- function(new, old) {
  if (is.character(new) || is.character(old)) return(if (mode(new) == mode(old)) NA else Inf)
  if (!identical(is.finite(new[names(old)]), is.finite(old))) return(Inf)
  max((abs(new[names(old)] - old) / pmax(1, abs(old)))[is.finite(old)])
}

count <- as.integer(c(commandArgs(TRUE), 600)[1])
earlier <- c(install_commit(Sys.getenv("BESIDE")), .libPaths())
old <- callr::r(run_cases, list(count), libpath = earlier)
new <- callr::r(run_cases, list(count))
gaps <- mapply(largest_gap, lapply(new, `[[`, "result"), lapply(old, `[[`, "result"))
print(by_row(split(gaps, vapply(new, `[[`, "", "way")), function(own) {
  data.frame(compared = sum(!is.na(own)), both.refused = sum(is.na(own)),
             largest.gap = max(own, 0, na.rm = TRUE))
}))
changed <- which(gaps > 1e-10)
if (length(changed)) stop("These cases changed: ", toString(changed), ".")
