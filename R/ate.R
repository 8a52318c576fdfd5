#' Average treatment effects in a randomized experiment
#'
#' Estimates each arm's average effect against the control. Covariates narrow the interval through
#' predictions that never saw the row they are for, so they do not bias the estimate, however many
#' there are and whether or not the learner's model is right.
#'
#' Rows with a missing arm, block or cluster are dropped, with a message, and by default so are
#' those with a missing outcome. Rows with missing covariates are kept: a number is filled with its
#' column's mean beside an indicator of missingness, and a category gets a level of its own. Blanks,
#' text such as "NA" or "#N/A", and SPSS's missing codes count as missing before any term is
#' computed.
#'
#' @section What the formula can ask:
#' | Written | Gives |
#' |---|---|
#' | `cbind(a, b = log(x)) ~ w` | Several outcomes, each on the rows that have it |
#' | `ratio_of(orders, sessions) ~ w` | A ratio metric or a rate; see [ratio_of()] |
#' | `restricted_mean(Surv(time, event), 60) ~ w` | A censored time; see [restricted_mean()] |
#' | `hazard_ratio(Surv(time, event)) ~ w` | With the log-rank test; see [hazard_ratio()] |
#' | `incidence_at(Surv(time, cause), 60, "death") ~ w` | Competing risks; see [incidence_at()] |
#' | `win_probability(y) ~ w` | An ordinal outcome; see [win_probability()] |
#' | `quantile_of(y, 0.9) ~ w` | A quantile, or median survival; see [quantile_of()] |
#' | `index_of(a, b, -c) ~ w` | The mean of standardized outcomes; see [index_of()] |
#' | `y ~ took \| assigned` | The effect on compliers, with two arms |
#' | `y ~ a * b` | A factorial: each factor's effect, averaged over the others, and interactions |
#'
#' An outcome that is not on a curve has the result that it would have alone, from the same seed;
#' if its ratio is not
#' defined, it gets `NA` and a note, and the others go on. [compare_arms()], [anova.ate()] and
#' `tidy(adjust = )` need no refit.
#'
#' A saved result needs no Java for another confidence level if its `method` is "wald" or "fieller".
#'
#' `set.seed()` or `seed` fixes the result, on any number of threads. With `seed` and `id` it
#' depends on nothing but the data's content, the call and the package's version.
#'
#' @section Summaries:
#' For a table too large for memory, give the result of [trial_moments()] as the first argument.
#' It has fixed the formula, covariates, design and folds, so only `learner`, `control`, `contrast`,
#' `cross_fit`, `target`, `conf.level` and `interval` apply. The learner must be linear, and
#' `"auto"` means the lasso.
#'
#' @param formula `outcome ~ treatment`, a form listed below, or a summary from [trial_moments()].
#'   An outcome of two labels counts 1 for "yes" or "true" in any case, or else for a factor's
#'   second level, or else for the second in byte order, with a message. Value labels are read
#'   too: `vignette("data", "crossEstimation")` has the rule, for take-up and status as well.
#' @param data A data frame. Inside `with()` it may be left out.
#' @param covariates A one-sided formula, or a dense or sparse matrix with a row for each of
#'   `data`'s. `~ .` takes every column but those of `formula`, the design, `id`, `visit` and the
#'   weights. Use only what was measured **before** treatment. `NULL` gives the difference in means.
#' @param learner `"auto"`, `"none"`, `"ancova"`, `"ols"`, `"lasso"`, `"ridge"`, `"stepwise"`,
#'   `"logistic"`, `"forest"`, `"boost"`, or one of the [learners].
#' @param blocks A one-sided formula for the strata or pairs within which treatment was assigned,
#'   such as `~ site + sex`. Here and in `clusters` the tilde may be left out.
#' @param clusters A one-sided formula for the independent units, where each has several rows:
#'   groups that were assigned as a whole, or those that had several arms, as in a crossover.
#' @param control The control arm. By default it is a factor's first level, `FALSE`, or the
#'   smallest number. The one text or value label that reads "control" or "placebo" comes first;
#'   other text goes in byte order, with a message.
#'   For a factorial, a list with a level for each factor that needs one.
#' @param contrast How to compare each arm's mean with the control's. `"lift"` is the ratio less 1.
#'   The last three get their tests and intervals on the log scale. A hazard ratio and a win
#'   probability have scales of their own, which the column `scale` of the effects names.
#' @param folds A number of folds, a fold for each row, a matrix with such a column for each repeat,
#'   or the result of [augment.ate()]. By default from 3 to 10, by the size of the smallest arm and
#'   of the data.
#' @param repeats How many random splits to average over. By default 5 on small data and 1 on large;
#'   `vignette("learners", "crossEstimation")` has the rule.
#' @param cross_fit `FALSE` gives the plug-in estimator of a linear learner, fitted on all rows.
#'   Its interval is too short when the covariates are many for the sample. `"auto"` then means the
#'   lasso.
#' @param conf.level The level of the intervals.
#' @param weights A one-sided formula for sampling weights or inverse probabilities of assignment,
#'   such as `~ 1 / chance`. For counts, use `frequencies`. A row of weight 0 is left out.
#' @param frequencies A one-sided formula such as `~ n`, for the whole number of units that each row
#'   stands for. The result is that of the rows repeated. With no adjustment or a linear learner,
#'   time and memory do not grow with the counts: see `vignette("scale", "crossEstimation")`.
#' @param subgroups A one-sided formula such as `~ sex + region`, of columns fixed before treatment.
#'   The effect in each level of each follows the overall one. A level too small to estimate gets
#'   `NA` and a note.
#' @param missing What to do with rows that lack the outcome. `"model"` takes it as missing at
#'   random given the arm and the covariates, and estimates the effect on all rows. That is right if
#'   either the learner's model of the outcome or a logistic model of being seen is. Both are
#'   cross-fitted, and no row weighs more than 20 times its arm's average. `unadjusted` is then of
#'   the complete cases. For a censored time it weights by a Cox model of censoring, which must be
#'   right. `"dropout"` takes the outcomes in `cbind` as one measure at successive visits, and lets
#'   dropping out depend on the earlier visits too, as a mixed model for repeated measures (MMRM)
#'   does. See also [attrition_bounds()].
#' @param interval By default a rate (a binary outcome, [survival_at()] or [incidence_at()]) gets
#'   the score test and interval of Miettinen and Nurminen, or for a binary outcome in pairs
#'   Tango's. The effect on compliers gets Fieller's, which may be infinite. `"wald"` gives the t
#'   interval instead, which is too short with few events or a weak first stage.
#' @param id A one-sided formula for the unit that each row is of, such as `~ patient`. A unit with
#'   several rows is an error, unless `visit` or `clusters` allows for them. Rows are taken in the
#'   order of their ids, so their own order cannot matter.
#' @param visit With `id`, a one-sided formula such as `~ week`, for data with a row for each visit.
#'   The result is that of `cbind` on the wide form, with outcomes named as `y.4`. An absent row is
#'   a missing outcome. Visits are in the order of a factor's levels, or of the numbers in them.
#' @param subset The rows to analyse, as in [lm()]: `subset = flag == "Y"`. The others are left out
#'   before any term is computed.
#' @param seed The engine's seed, a whole number. R's own generator is then left alone. By default
#'   it is drawn from that generator, and `seed = fit$seed` gives the fit again.
#' @param keep Whether to keep each row's fold, predictions and influence, for [augment.ate()].
#'   Otherwise a result holds no row's data.
#' @param target Whose effect the interval is for, where a linear learner is not cross-fitted.
#'   `"sample"` takes these units' covariates as fixed. `"population"` adds the variance of their
#'   means, which counts where the arms' slopes differ. Every other interval covers both.
#' @param delta With modelled outcomes or dropout, shifts named by arms: `c(drug = 2)` takes the
#'   outcomes that arm lacks as 2 higher than modelled, at every visit that was missed. The outcomes
#'   must be means. See [tipping_point()].
#' @return An object of class `ate`, which is plain R data and needs no Java. See [summary.ate()]
#'   for its methods. Its fields are:
#'   * `effects`, `unadjusted`: data frames with a row for each effect, and the columns of
#'     `tidy()`. Outcomes vary slowest, then subgroups.
#'   * `vcov`: the effects' covariance. `gain`: their `variance.ratio` to the unadjusted ones, on
#'     the scale of their tests, and the `extra.units` that this is worth.
#'   * `arms`: each arm's rows `n`, randomized `units`, adjusted `mean`, its `std.error`, the
#'     `unadjusted.mean`, the learner's `r.squared`, and its `events`. `arm.vcov`: the means'
#'     covariance.
#'   * `shift`: how far the predictions moved each arm's effect, on the scale of its test, with a t
#'     test of that. Where it is `beyond.chance`, there is a warning: a covariate may have been
#'     changed by treatment.
#'   * `members`, `importance`, `tuning`, `balance`: a stack's weights, each covariate's share of
#'     the fit, the tuning curves, and standardized differences from the control.
#'   * `outcome`, `treatment`, `control`, `contrast`, `conf.level`, `design`, `learner`,
#'     `cross_fit`, `folds`, `repeats`, `seed`, `dropped`, `notes` and `version`: what was run.
#'     `kernel` is `"jblas"` if that computed any matrix product, and otherwise `"java"`. For an
#'     outcome of two labels, `event` is the one that counts as 1. Where they apply, so do
#'     `take.up`, its label `taken`, `factors`, `subgroups`, `weighted.by`, `target`, `dropout`,
#'     `delta` and `modelled`, which counts the missing outcomes that were.
#'   * For compliers, `first.stage` and `assigned`: the effects of assignment on take-up and on the
#'     outcome.
#'
#'   With several outcomes or subgroups, the tables have rows for each and columns that name them,
#'   `design`, `learner`, `folds` and `repeats` have a value for each outcome, and `balance` is on
#'   the first outcome's rows.
#' @seealso `vignette("getting-started", "crossEstimation")`,
#'   `vignette("designs", "crossEstimation")`,
#'   `vignette("analyses", "crossEstimation")`
#' @examples
#' # A trial of D-penicillamine (1) against placebo (2): its effect on days lived in five years.
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   pbc <- subset(survival::pbc, !is.na(trt))
#'   set.seed(1)
#'   fit <- ate(restricted_mean(Surv(time, status == 2), 1826) ~ trt, pbc, control = 2,
#'              covariates = ~ age + sex + edema + log(bili) + albumin + protime + copper + stage)
#'   print(fit)
#'   summary(fit)
#' }
#'
#' # A blocked experiment, with a ratio of means.
#' ate(yield ~ N, npk, blocks = ~ block, contrast = "ratio")
#'
#' # A factorial trial, and two outcomes in subgroups.
#' ate(breaks ~ wool * tension, warpbreaks)
#' ate(cbind(len, long = len > 20) ~ supp, ToothGrowth, subgroups = ~ dose)
#' @export
ate <- function(formula, data, covariates = NULL, learner = "auto", blocks = NULL, clusters = NULL,
                control = NULL, contrast = c("difference", "ratio", "lift", "odds_ratio"),
                folds = NULL, repeats = NULL, cross_fit = TRUE, conf.level = 0.95,
                weights = NULL, subgroups = NULL, missing = c("drop", "model", "dropout"),
                frequencies = NULL, interval = c("score", "wald"), id = NULL, visit = NULL,
                subset = NULL, seed = NULL, keep = FALSE, target = c("sample", "population"),
                delta = NULL) {
  request <- read_request(environment(), parent.frame())
  if (!is.null(request$summary)) return(ate_from_summary(request, control))
  reply <- run_request("ate", request)
  trial <- as_analysed(request$trial, reply$outcomes)
  levels <- request$levels
  weights <- request$groups$weights
  asked <- list(outcome = names(trial$outcomes), treatment = trial$roles[["treatment"]],
                dropped = reply$dropped, event = trial$event, take.up = names(trial$take.up),
                factors = if (length(levels) > 1) levels, subgroups = names(trial$subgroups),
                taken = if (is.character(trial$take.up[[1]])) levels[[1]][2] else trial$taken,
                key = trial$key, glossary = trial_glossary(trial, levels),
                weighted.by = if (!is.null(weights)) column_name(weights[[2]]),
                modelled = count_modelled(reply, names(trial$outcomes)),
                dropout = if (request$missing == "dropout") TRUE, delta = request$delta,
                control = attr(levels[[1]], "control"))
  fit <- new_ate(reply, c(asked, request$settings))
  structure(fit, call = plain_call(match.call()), measures = measures_in(trial$parsed),
            missing = if (length(asked$modelled)) reply$missing,
            rows = if (keep) row_values(reply, fit), layout = layout_of(trial),
            at.risk = if (length(reply$at.risk)) reply$at.risk,
            described = describe_trial(request$trial, request$labels))
}

# By outcome, the rows that lack it; NULL if none does, or if they are not modelled.
count_modelled <- function(reply, outcomes) {
  if (reply$modelled == 1 && any(reply$missing > 0)) {
    stats::setNames(colSums(matrix(reply$missing, ncol = length(outcomes))), outcomes)
  }
}

# do.call() puts values in a call, and a result must hold neither data nor environments.
plain_call <- function(call) {
  call[[1]] <- quote(crossEstimation::ate)
  for (name in names(call)[-1]) {
    value <- call[[name]]
    if (inherits(value, "formula")) {
      call[[name]] <- as.call(as.list(value))
    } else if (!is.language(value) && (length(value) > 1 || is.recursive(value))) {
      call[[name]] <- as.name(paste0("<", name, ">"))
    }
  }
  call
}
