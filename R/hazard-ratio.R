#' The hazard ratio, with the log-rank test
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this compares each arm with the
#' control by the **marginal** hazard ratio: that of a Cox model with treatment alone. Covariates
#' narrow its interval and sharpen the log-rank test, but do not change what is estimated (Ye, Shao
#' and Yi 2024). Putting them into a Cox model would give a conditional ratio instead.
#'
#' With no covariates, the estimate is that of `survival::coxph` on the two arms,
#' and the p-value that of `survival::survdiff`. The standard error is the robust one, so the
#' interval holds where hazards are not proportional; the ratio is then an average that depends on
#' the length of follow-up. If an arm has no events there is no ratio, but there is still a test.
#'
#' Within each arm, censoring must be unrelated to the time of the event. Arms have no value of
#' their own, so `fit$arms$mean` is `NA`. The ratio keeps its scale with any `contrast`.
#'
#' @inheritParams restricted_mean
#' @param stratified `TRUE` gives each of the `blocks` its own baseline hazard, as `strata()` does
#'   in a Cox model. That is another estimand, usually further from 1. With `FALSE` the blocks still
#'   narrow the interval, and rows are weighted where the blocks' shares differ.
#' @param ties The rule for events at the same time, as in `coxph`: `"efron"`, or `"breslow"`, which
#'   draws the ratio toward 1 where there are many.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso [restricted_mean()], `vignette("outcomes", "crossEstimation")`
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   deaths <- subset(survival::colon, etype == 2)
#'   set.seed(1)
#'   ate(hazard_ratio(Surv(time, status)) ~ rx, deaths, ~ age + node4 + extent + obstruct)
#' }
#' @export
hazard_ratio <- function(time, stratified = FALSE, ties = "efron") {
  refuse_outside_formula("hazard_ratio", " For its logarithm, use tidy(fit, exponentiate = FALSE).")
}

read_hazard <- function(given, name, table, env) {
  read <- read_times(given$time, name, table, env)
  stratified <- read_constant(given$stratified, "argument `stratified`", name, table, env)
  if (!isTRUE(stratified) && !isFALSE(stratified)) {
    fail("In `", name, "`, `stratified` must be TRUE or FALSE. Give the strata as `blocks`. A ",
         "hazard ratio has no horizon.")
  }
  ties <- check_choice(read_constant(given$ties, "argument `ties`", name, table, env), "ties",
                       c("efron", "breslow"))
  list(columns = list(time = as_times(read$time, name), event = read$values),
       constants = list(stratified = stratified, breslow = ties == "breslow"), status = read$status,
       remark = if (stratified) "Each block has its own baseline hazard.")
}
