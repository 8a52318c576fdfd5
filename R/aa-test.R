#' See whether an analysis holds on your own data
#'
#' Deals the trial's arms again by its design, so that the true effect is known, and runs [ate()] on
#' each draw (an A/A test). With no `effect` it shows how often the analysis rejects falsely, and
#' with one its power.
#'
#' Arms are dealt within blocks and to whole clusters, keeping their sizes. In a crossover or a
#' stepped wedge, clusters that lie in the same blocks exchange their sequences of arms, and a
#' cluster with several arms in one block has them shuffled. Take-up goes with the arm. Outcomes
#' stay as they were seen, so a real effect counts as noise, and makes the power somewhat low.
#'
#' @param formula,data,... As in [ate()], but with no summary. `seed` fixes the draws too.
#' @param draws How many times to deal the arms.
#' @param effect A difference to add to every arm but the control, whatever the `contrast`. The
#'   outcomes must then be means. A binary one stays binary, and has its rate moved by this much.
#' @param x A result of `aa_test`.
#' @return A list whose `tests`, which `tidy` gives, has a row for each effect of the analysis:
#'   * `rejected`: the share of draws that were significant at `1 - conf.level`, with its
#'     `simulation.error`. `unadjusted.rejected` is that share without covariates.
#'   * `coverage`: the share of intervals that held the true effect.
#'   * `variance.ratio`: the mean estimated variance over the unadjusted one. `error.ratio` checks
#'     it, as the mean squared error over the unadjusted one.
#'   * `draws`: those that gave a p-value.
#' @seealso `vignette("validation", "crossEstimation")`
#' @examples
#' aa_test(len ~ supp, ToothGrowth, ~ dose, "ols", seed = 1)
#' tidy(aa_test(len ~ supp, ToothGrowth, ~ dose, "ols", seed = 1, effect = 3))
#' @export
aa_test <- function(formula, data, ..., draws = 200, effect = 0) {
  more <- list(draws = check_count(draws, "draws"), effect = check_number(effect, "effect"))
  arguments_of_ate <- ate
  body(arguments_of_ate) <- quote(environment())
  request <- read_request(arguments_of_ate(formula, data, ...), parent.frame())
  if (!is.null(request$summary)) {
    fail("aa_test() deals the arms to the rows, which a summary does not hold. Give it the rows, ",
         "or a sample of them.")
  }
  request$is.random <- TRUE
  reply <- run_request("aa_test", request, more)
  trial <- request$trial
  treatment <- trial$roles[["treatment"]]
  terms <- if (length(trial$take.up)) {
    rep(names(trial$take.up), length(reply$comparison))
  } else {
    paste0(if (length(request$levels) == 1) treatment, reply$comparison)
  }
  structure(c(list(tests = list2DF(c(list(term = terms), reply_table(reply, "tests")))), more,
              list(treatment = treatment, design = reply$design, learner = request$learner$name,
                   conf.level = request$settings$conf.level, seed = reply$seed,
                   notes = c(reply$notes, reply$warnings))),
            class = "aa_test", glossary = trial_glossary(trial, request$levels))
}

#' @rdname aa_test
#' @export
tidy.aa_test <- function(x, ...) {
  warn_of_dots(...)
  x$tests
}

#' @export
print.aa_test <- function(x, ...) {
  tests <- with_labels(x)$tests
  cat("A/A test of ", x$treatment, if (!varies(tests$outcome)) paste(" on", tests$outcome[1]),
      ", with ", if (x$effect == 0) "no effect" else paste("an effect of", format(x$effect)),
      "\nDesign: ", x$design, ". Learner: ", x$learner, ". ", format_count(x$draws), " draws.\n\n",
      sep = "")
  percent <- function(share) sub("NA%", "NA", sprintf("%.1f%%", 100 * share))
  write_outline(outline(tests, tests$term, always = !varies(tests$outcome)), c(
    stats::setNames(list(percent(tests$rejected)), if (x$effect == 0) "Rejected" else "Power"),
    list(SE = percent(tests$simulation.error), Unadjusted = percent(tests$unadjusted.rejected),
         Coverage = percent(tests$coverage), "Variance saved" = percent(1 - tests$variance.ratio))
  ))
  cat("\nA sound analysis ", if (x$effect == 0) {
    paste0("rejects ", format(100 * (1 - x$conf.level)), "% and ")
  }, "covers ", format(100 * x$conf.level), "%, to within about two SEs.\n", sep = "")
  invisible(x)
}
