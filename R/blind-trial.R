#' Blind a trial for a safe specification search
#'
#' Centres the outcome and the covariates within each arm, which removes the effect. An analyst can
#' try any number of models on the result without being led by it, and hand the slopes back through
#' [learner_fixed()]. The paper shows that this is unbiased for Gaussian covariates, and it is
#' nearly so otherwise.
#'
#' Centring does not hide everything: the centred values of a 0/1 or whole-number outcome give away
#' each arm's mean to anyone who looks for it.
#'
#' @inheritParams ate
#' @param formula `outcome ~ treatment`.
#' @return A data frame of the centred outcome, the treatment as it was, and the centred covariates,
#'   with categories and missing values encoded as [ate()] encodes them.
#' @seealso `vignette("method", "crossEstimation")`
#' @examples
#' blind <- blind_trial(len ~ supp, ToothGrowth, covariates = ~ dose + log(dose))
#' search <- step(lm(len ~ . - supp, blind), trace = 0)
#' ate(len ~ supp, ToothGrowth, covariates = ~ dose + log(dose),
#'     learner = learner_fixed(search, df = search$rank - 1))
#' @export
blind_trial <- function(formula, data, covariates, id = NULL, subset = NULL) {
  if (missing(covariates) || is.null(force_covariates(covariates, substitute(covariates)))) {
    fail("`covariates` is needed: a one-sided formula such as ~ age + sex, or a matrix.")
  }
  refuse_special_form(formula, "by blind_trial()")
  if (missing(data)) data <- NULL
  groups <- group_formulas(c("id", "subset"), data)
  trial <- read_trial(data, c(list(formula = formula, covariates = covariates), groups))
  arguments <- trial_arguments(trial, list(unique(arm_labels(trial$arms))))
  reply <- engine_call("blind_trial", arguments, trial$covariates)
  columns <- c(list(reply$outcome, trial$arm[reply$rows]), reply[startsWith(names(reply), "column")])
  list2DF(stats::setNames(columns, c(trial$roles, reply$names)))
}
