#' Power, sample size or detectable effect
#'
#' Plans a two-arm trial that will be analysed with adjustment. Give two of `n`, `effect` and
#' `power`, and the third is found; with only one of the first two, `power` is 0.8. The test is
#' two-sided, with normal quantiles.
#'
#' The estimate's variance comes from one of three sources:
#' * `variance` and `excess.risk`: `(1 / n0 + 1 / n1) * (variance + excess.risk)`, the paper's
#'   Proposition 1.
#' * `pilot`: `v0 / n0 + v1 / n1`, with the two residual variances in the ratio that the pilot's
#'   arms show, and of the size that gives its standard error. With clusters,
#'   `n` counts rows in clusters like the pilot's.
#' * `variance`, `signal`, `p` and `spectrum`: the limiting variance of ridge regression at this
#'   `p / n`, the paper's Theorem 3.
#'
#' Both formulas are about the effect at the covariates of the units in the trial. If the effect
#' varies with the covariates, that in a wider population is less precisely known.
#'
#' @param n The units in both arms together.
#' @param effect The difference in means to detect.
#' @param power The chance of detecting it.
#' @param variance The variance of the outcome that the covariates cannot explain.
#' @param pilot A result of [ate()] on pilot data, for a difference. Its first contrast is used.
#' @param share The share of units treated.
#' @param conf.level One less the size of the test.
#' @param excess.risk The learner's mean squared error beyond `variance`.
#' @param signal The expected sum of the squared coefficients in each arm: the paper's alpha^2.
#' @param p The number of covariates.
#' @param spectrum The eigenvalues of the covariates' covariance, or a sample of them.
#' @return A list of `n`, `effect`, `power`, the estimate's `std.error`, `limiting.variance` (`n`
#'   times its square), `share` and `conf.level`.
#' @examples
#' plan_trial(effect = 0.3, variance = 1)
#' plan_trial(n = 300, variance = 1, signal = 2, p = 240, share = 0.3)
#'
#' set.seed(1)
#' pilot <- ate(len ~ supp, ToothGrowth, covariates = ~ dose)
#' plan_trial(effect = 2, power = 0.9, pilot = pilot)
#' @export
plan_trial <- function(n = NULL, effect = NULL, power = NULL, variance = NULL, pilot = NULL,
                       share = 0.5, conf.level = 0.95, excess.risk = 0, signal = NULL, p = NULL,
                       spectrum = 1) {
  if (is.null(n) == is.null(effect) && (is.null(n) || !is.null(power))) {
    fail("Give two of `n`, `effect` and `power`, and leave out the one to be found.")
  }
  settings <- list(share = check_fraction(share, "share", 0.5),
                   conf.level = check_level(conf.level))
  arguments <- c(
    list(n = check_count(n, "n", least = 4, null = TRUE),
         effect = check_number(effect, "effect", null = TRUE),
         power = check_fraction(power, "power", 0.8, null = TRUE)),
    settings, variance_source(variance, pilot, excess.risk, signal, p, spectrum)
  )
  plan <- engine_call("plan_trial", arguments)
  structure(c(plan, settings), class = "trial_plan",
            notes = if (!is.null(pilot)) notes_on_pilot(pilot, plan$n))
}

# The plan counts the rows that are analysed, which need not be the units to enrol.
notes_on_pilot <- function(pilot, rows) {
  size <- size_of(pilot)
  c(if (is_clustered(pilot)) {
    paste("The units are rows, in about",
          format_count(ceiling(rows * size[["units"]] / size[["rows"]])),
          "clusters like the pilot's.")
  }, if (pilot$dropped > 0) {
    paste0("The pilot dropped ", format_percent(pilot$dropped / (pilot$dropped + size[["rows"]])),
           " of its rows. Enrol more, to allow for that.")
  })
}

variance_source <- function(variance, pilot, excess.risk, signal, p, spectrum) {
  ridge <- any(!is.null(signal), !is.null(p), !identical(spectrum, 1))
  excess.risk <- check_number(excess.risk, "excess.risk", function(x) x >= 0, "0 or more")
  if (is.null(variance) == is.null(pilot) || sum(ridge, excess.risk > 0, !is.null(pilot)) > 1) {
    fail("Give one source of the variance: `variance` (with any `excess.risk`), or `pilot`, or ",
         "`variance` with `signal` and `p` for ridge.")
  }
  if (!is.null(pilot)) return(pilot_figures(pilot))
  c(list(variance = check_positive(variance, "variance"), excess.risk = excess.risk),
    if (ridge) {
      list(signal = check_positive(signal, "signal"), p = check_positive(p, "p"),
           spectrum = as_outcome(spectrum, "spectrum"))
    })
}

pilot_figures <- function(pilot) {
  if (!inherits(pilot, "ate") || scales_of(pilot)[1] != "difference") {
    fail("`pilot` must be a result of ate() with the contrast \"difference\", and not of a hazard ",
         "ratio or a win probability.")
  }
  for (what in other_than_arms(pilot)) {
    fail("`pilot` is of ", what, ", which is not supported. Fit the two arms to be compared.")
  }
  if (length(pilot$outcome) > 1) message("Planning for the first outcome, ", pilot$outcome[1], ".")
  arms <- pilot$arms[seq_along(arms_of(pilot)), ]
  list(pilot.std.error = pilot$effects$std.error[1], pilot.arms.n = arms$n,
       pilot.arms.std.error = arms$std.error, pilot.arms.r.squared = arms$r.squared)
}

#' @export
print.trial_plan <- function(x, digits = 3, ...) {
  with_point(cat("Two-arm trial, ", 100 * x$share, "% treated, two-sided test at ",
                 signif(100 * (1 - x$conf.level), 6), "%\n",
                 "Units:          ", format_count(x$n), "\n",
                 "Effect:         ", signif(x$effect, digits), "\n",
                 "Power:          ", signif(x$power, digits), "\n",
                 "Standard error: ", signif(x$std.error, digits), "\n", sep = ""))
  writeLines(as.character(attr(x, "notes")))
  invisible(x)
}
