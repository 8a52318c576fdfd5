#' Cumulative incidence, with competing risks
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this measures each arm by the
#' share that has had an event by `horizon`. Where other events can come first and prevent it, as
#' death prevents a relapse, it is the estimate of Aalen and Johansen; taking those as censored
#' would overstate it. With one kind of event it is 1 less [survival_at()], whose page says what is
#' assumed of censoring.
#'
#' @param time `Surv(time, cause)`. With one cause, it is as in [restricted_mean()].
#' @inheritParams restricted_mean
#' @param event The cause that is counted, if there are several.
#' @param censored The values of `cause` that mean censoring, with `NA` for blanks. By default it is
#'   a factor's **first level**, or 0. All others compete.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso `vignette("outcomes", "crossEstimation")`
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   pbc <- subset(survival::pbc, !is.na(trt))
#'   pbc$cause <- factor(pbc$status, 0:2, c("censored", "transplant", "death"))
#'   set.seed(1)
#'   ate(incidence_at(Surv(time, cause), 1826, event = "death") ~ trt, pbc, ~ age + log(bili),
#'       control = 2)
#' }
#' @export
incidence_at <- function(time, horizon, event = NULL, censored = NULL) {
  refuse_outside_formula("incidence_at")
}

read_incidence <- function(given, name, table, env) {
  event <- read_constant(given$event, "event", name, table, env)
  censored <- read_constant(given$censored, "argument `censored`", name, table, env)
  parts <- time_and_status(given$time, c("right", "mstate"))
  if (is.null(parts)) {
    times <- evaluate_surv(given$time, name, table, env)
    read <- read_surv(times, given$time, name, table, c("right", "mright"))
    cause <- surv_causes(times, read$values)
    read <- c(read["time"], read_cause(cause, event, censored, column_name(given$time), table))
  } else {
    cause <- evaluate_term(parts$status, table, env, role = TRUE)
    read <- if (is.null(event) && is.null(censored) && is_one_cause(cause)) {
      c(read_status(cause, parts$status), event = 1)
    } else {
      read_cause(cause, event, censored, column_name(parts$status), table)
    }
    read$time <- read_follow_up(parts$time, read$values, table, env)
  }
  list(columns = list(time = as_times(read$time, name), cause = read$values), status = read$status,
       constants = c(read_horizons(given$horizon, read$time, name, table, env), event = read$event))
}

# A Surv column keeps the name of its first level only among the attributes of its input.
surv_causes <- function(times, values) {
  states <- attr(times, "states")
  if (is.null(states)) return(values)
  first <- setdiff(attr(times, "inputAttributes")$event$levels, states)
  factor(values, 0:length(states), c(c(first, "(censored)")[1], states))
}

# Codes of 1 and 2 could be censoring and an event, or two causes.
is_one_cause <- function(cause) {
  kinds <- if (is.factor(cause)) levels(cause) else stats::na.omit(unique(cause))
  length(kinds) <= 2 && (length(value_labels(cause)) > 0 || !setequal(kinds, 1:2))
}
