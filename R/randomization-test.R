#' An exact test of no effect
#'
#' Tests the sharp null, that treatment changed no row's outcome, by re-randomizing the arms as the
#' design did. The learner is fitted once, to the pooled outcomes, and never sees the arms. So the
#' test is exact with any learner, however skewed the outcome or small the trial, and covariates
#' that predict make it more powerful.
#'
#' The statistic is the difference in mean residuals over its standard error by the design, and the
#' test is two-sided. Arms are drawn within blocks and to whole clusters, keeping their sizes. With
#' several arms, each is re-randomized with the control alone. Where skew and unequal arms give
#' the statistic one long tail, its two signs are scaled to have equal tails. `set.seed()` or `seed`
#' fixes the result.
#'
#' @inheritParams ate
#' @param formula As in [ate()], but with no take-up. Outcomes may be several, ratio metrics or
#'   censored times, and the treatment a factorial.
#' @param draws How many random assignments to compare the observed one with. If the design has no
#'   more than these and that one, all are enumerated.
#' @param x A result of `randomization_test`.
#' @param ... Not used.
#' @return A list whose `tests`, which `tidy` gives, has a row for each outcome and arm: `term`,
#'   `estimate`, `statistic`, `p.value`, `p.adjusted` and `outcome`. `p.adjusted` treats all the
#'   rows as one family, by the step-down maxima of Westfall and Young, with Holm's correction
#'   over arms. `draws` is the most assignments that a test used, and
#'   `enumerated` whether those are all.
#' @seealso `vignette("checks", "crossEstimation")`
#' @examples
#' set.seed(1)
#' randomization_test(len ~ supp, ToothGrowth, covariates = ~ dose)
#' tidy(randomization_test(yield ~ N, npk, blocks = ~ block, draws = 50000))
#' @export
randomization_test <- function(formula, data, covariates = NULL, learner = "auto", blocks = NULL,
                               clusters = NULL, draws = 9999, control = NULL, id = NULL,
                               visit = NULL, subset = NULL, seed = NULL) {
  seed <- check_seed(seed)
  learner <- as_learner(learner)
  draws <- check_count(draws, "draws")
  if (missing(data)) data <- NULL
  groups <- group_formulas(c("blocks", "clusters", "id", "visit", "subset"), data)
  covariates <- force_covariates(covariates, substitute(covariates))
  trial <- read_trial(data, c(list(formula = formula, covariates = covariates), groups))
  levels <- order_factors(trial$assigned, control)
  arms <- cross_levels(levels)
  rows <- trial_arguments(trial, levels)
  learning <- with_model_predictions(learner, trial, arms[1], kept_rows(trial, rows))
  arguments <- c(rows, learner_arguments(learning), list(draws = draws, seed = engine_seed(seed)))
  reply <- engine_call("randomization_test", arguments, trial$covariates,
                       custom_answerer(learner, is_sparse(trial$covariates)))
  treatment <- trial$roles[["treatment"]]
  terms <- paste0(if (length(levels) == 1) treatment, reply$comparison)
  structure(list(tests = list2DF(c(list(term = terms), reply_table(reply, "tests"))),
                 draws = reply$draws, enumerated = reply$enumerated == 1, treatment = treatment,
                 control = arms[1], design = reply$design, learner = reply$learner,
                 dropped = reply$dropped, notes = c(reply$notes, reply$warnings)),
            class = "randomization_test", key = trial$key,
            glossary = trial_glossary(trial, levels))
}

#' @rdname randomization_test
#' @export
tidy.randomization_test <- function(x, ...) {
  warn_of_dots(...)
  x$tests
}

#' @export
print.randomization_test <- function(x, digits = 3, ...) {
  shown <- with_labels(x)
  tests <- shown$tests
  cat("Randomization test of no effect of ", x$treatment,
      if (!varies(tests$outcome)) paste(" on", tests$outcome[1]), "; the control is \"",
      shown$control, "\"\nDesign: ", x$design, ". Learner: ", x$learner, ". ",
      if (x$enumerated) "All ", format_count(x$draws), if (!x$enumerated) " random",
      " assignments.", key_lines(x), "\n\n", sep = "")
  write_outline(outline(tests, tests$term, always = !varies(tests$outcome)), c(
    list(Estimate = vapply(tests$estimate, format, "", digits = digits, decimal.mark = "."),
         t = format_fixed(tests$statistic, 2), "p-value" = format_p(tests$p.value)),
    if (nrow(tests) > 1) list(Adjusted = format_p(tests$p.adjusted))
  ))
  cat("\nThe statistic t is of residuals from one fit to all arms, and is not that of ate().\n")
  invisible(x)
}
