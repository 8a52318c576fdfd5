#' Censored times as outcomes
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, these measure each arm by its
#' Kaplan-Meier curve. `restricted_mean` is the area under it up to `horizon`: the restricted mean
#' survival time (RMST). `survival_at` is its height there: the share still without the event.
#'
#' **Within each arm, censoring must be unrelated to the time of the event.** It may differ between
#' arms and between large blocks. If it depends on covariates, use `missing = "model"` in [ate()].
#' Hazards need not be proportional.
#'
#' Each row's influence on its arm's estimate stands in for its outcome, so every learner and design
#' applies. Where the blocks' shares differ, the curves are weighted to stand for all blocks alike.
#'
#' @param time Right-censored times, as from `survival::Surv(time, event)`.
#' @param horizon A time, best fixed in advance, that lies within every arm's follow-up.
#' @return Nothing: they have a meaning only inside a formula.
#' @seealso `vignette("incomplete", "crossEstimation")`
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   deaths <- subset(survival::colon, etype == 2)
#'   set.seed(1)
#'   ate(cbind(days = restricted_mean(Surv(time, status), 1826),
#'             alive = survival_at(Surv(time, status), 1826)) ~ rx, deaths, ~ age + nodes + extent)
#' }
#' @export
restricted_mean <- function(time, horizon) refuse_outside_formula("restricted_mean")

#' @rdname restricted_mean
#' @export
survival_at <- function(time, horizon) refuse_outside_formula("survival_at")

censored_terms <- function(given) {
  if (head_of(given$time) == "Surv") unname(operands(given$time)) else list(given$time)
}

read_censored <- function(given, name, table, env) {
  if (!exists("Surv", env, mode = "function") && requireNamespace("survival", quietly = TRUE)) {
    env <- list2env(list(Surv = survival::Surv), parent = env)
  }
  # Surv() only warns of a third status, and then takes 1 for censored.
  times <- withCallingHandlers(
    evaluate_term(given$time, table, env, role = TRUE),
    warning = function(w) {
      if (grepl("Invalid status", conditionMessage(w))) {
        fail("The status of `", name, "` is not 0 or 1. Say which value is the event, as in ",
             "Surv(time, status == 2).")
      }
    }
  )
  if (!inherits(times, "Surv") || attr(times, "type") != "right") {
    fail("`", name, "` needs right-censored times, as from Surv(time, event) with an event of ",
         "0 or 1. Late entry, intervals and competing states are not supported.")
  }
  horizon <- tryCatch(eval(given$horizon, table$columns, env), error = function(e) {
    fail("The horizon of `", name, "` could not be computed: ", conditionMessage(e), ".")
  })
  times <- unclass(times)
  list(columns = list(time = check_finite(as.double(times[, 1]), name),
                      event = as.double(times[, 2])),
       constants = list(horizon = check_positive(unname(horizon), "horizon")))
}

refuse_censored <- function(x, name) {
  if (inherits(x, "Surv")) {
    fail("The outcome `", name, "` is a censored time. Say what ate() is to compare: ",
         "restricted_mean(", name, ", horizon) for the mean time without the event, or ",
         "survival_at(", name, ", horizon) for the share without it.")
  }
  x
}
