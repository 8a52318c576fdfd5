#' Censored times as outcomes
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, these measure each arm by its
#' Kaplan-Meier curve. `restricted_mean` is the area under it up to `horizon`: the restricted mean
#' survival time (RMST). `survival_at` is its height there: the share still without the event.
#'
#' **Within each arm, censoring must be unrelated to the time of the event.** It may differ between
#' arms and between blocks, pairs aside. If it depends on covariates, use `missing = "model"` in
#' [ate()]. Hazards need not be proportional.
#'
#' Each row's influence on its arm's estimate stands in for its outcome, so every learner and design
#' applies. Where the blocks' shares differ, the curves are weighted to stand for all blocks alike.
#'
#' @param time Right-censored times, as from `survival::Surv(time, status)`. The status marks the
#'   **event**: by 1 against 0, 2 against 1, `TRUE`, or a label such as "dead" against "censored".
#'   For CDISC data write `Surv(AVAL, CNSR == 0)`.
#' @param horizon A time, best fixed in advance, that lies within the follow-up of every arm whose
#'   curve has not reached 0. A number is in the unit of the times; a `difftime` is converted to it.
#'   For a share, several rising times give an outcome each, and a curve for `plot(fit, "curves")`.
#' @return Nothing: they have a meaning only inside a formula.
#' @seealso [hazard_ratio()], [incidence_at()], `vignette("outcomes", "crossEstimation")`
#' @examples
#' if (requireNamespace("survival", quietly = TRUE)) {
#'   deaths <- subset(survival::colon, etype == 2)
#'   set.seed(1)
#'   ate(cbind(days = restricted_mean(Surv(time, status), 1826),
#'             alive = survival_at(Surv(time, status), 1826)) ~ rx, deaths, ~ age + nodes + extent)
#' }
#' @export
restricted_mean <- function(time, horizon) refuse_outside_formula("restricted_mean", lost_advice)

#' @rdname restricted_mean
#' @export
survival_at <- function(time, horizon) refuse_outside_formula("survival_at", risk_advice)

lost_advice <- paste(" The difference in the time lost to the event is this one with its sign",
                     "reversed. For another unit, divide the time and the horizon.")

risk_advice <- paste(" The difference in risk, 1 - survival, is this one with its sign reversed,",
                     "and the odds ratio is its inverse.")

censored_terms <- function(given) {
  if (head_of(given$time) != "Surv") return(list(given$time))
  unname(Filter(Negate(is.character), operands(given$time)))
}

read_censored <- function(given, name, table, env, constants = read_one_horizon) {
  read <- read_times(given$time, name, table, env)
  list(columns = list(time = as_times(read$time, name), event = read$values),
       constants = constants(given$horizon, read$time, name, table, env), status = read$status)
}

read_survival <- function(...) read_censored(..., constants = read_horizons)

read_one_horizon <- function(...) list(horizon = read_horizon(...))

# The `time` as it was given, the status's `values`, and any `status` that says what the event was.
read_times <- function(term, name, table, env) {
  parts <- time_and_status(term)
  if (is.null(parts)) return(read_surv(evaluate_surv(term, name, table, env), term, name, table))
  read <- read_status(evaluate_term(parts$status, table, env, role = TRUE), parts$status)
  c(list(time = read_follow_up(parts$time, read$values, table, env)), read)
}

# A time that only the events have is a time of the event, and not of follow-up.
read_follow_up <- function(term, status, table, env) {
  time <- evaluate_term(term, table, env, role = TRUE)
  name <- column_name(term)
  if (is_text(time) && !all(is.na(time))) refuse_text(time, name, "The time ")
  if (is_clock_time(time)) fail("The time `", name, "` holds dates. ", duration_advice(time, name))
  lacking <- count_units(is.na(time) & status %in% 0, table$counts)
  if (lacking > max(1, count_units(status %in% 0, table$counts) / 2) &&
        sum(is.na(time[which(status > 0)])) < sum(status > 0, na.rm = TRUE) / 2) {
    table$warned[name] <- paste0(
      "`", name, "` is missing in ", format_count(lacking), " rows that had no event, and to drop ",
      "those overstates the risk. They are censored: give them the time when they were last seen."
    )
  }
  time
}

as_times <- function(time, name) {
  if (!is_duration(time) && !is.numeric(time)) {
    fail("The time of `", name, "` must be numbers or a time difference, but is ",
         describe(time), ". For dates, write Surv(end - start, status).")
  }
  check_finite(as.double(as_column(time, name)), name)
}

# The terms of a plain Surv(time, status), which is read here so that its labels are; else NULL.
time_and_status <- function(term, types = "right") {
  term <- without_parentheses(term)
  if (head_of(term) != "Surv") return(NULL)
  parts <- tryCatch(operands(match.call(function(time, time2, event, type) NULL, term)),
                    error = function(e) NULL)
  if (is.character(parts$type) && !is.na(pmatch(parts$type, types))) parts$type <- NULL
  if (length(parts) == 2 && !is.null(parts[["time"]]) && is.null(parts$type)) {
    list(time = parts[[1]], status = parts[[2]])
  }
}

evaluate_surv <- function(term, name, table, env) {
  if (!exists("Surv", env, mode = "function") && requireNamespace("survival", quietly = TRUE)) {
    env <- list2env(list(Surv = survival::Surv), parent = env)
  }
  # Surv() only warns of a third status, and then takes 1 for censored.
  withCallingHandlers(evaluate_term(term, table, env, role = TRUE), warning = function(w) {
    if (grepl("Invalid status", conditionMessage(w))) refuse_status(name, "status == 2")
  })
}

read_surv <- function(times, term, name, table, types = "right") {
  if (!inherits(times, "Surv") || !attr(times, "type") %in% types) {
    fail("`", name, "` needs right-censored times, as from Surv(time, event) with an event of ",
         "0 or 1. Late entry and intervals are not supported, and competing events only by ",
         "incidence_at().")
  }
  unit <- attr(times, "inputAttributes")$time$units
  time <- as.double(unclass(times)[, 1])
  if (length(unit)) {
    time <- as.difftime(time, units = unit)
    table$units[column_name(term)] <- unit
  }
  values <- as.double(unclass(times)[, 2])
  # Surv() takes the higher of two codes as the event, whatever their labels say.
  codes <- sort(value_labels(structure(0, labels = attr(times, "inputAttributes")$event$labels)))
  if (length(codes) != 2 || attr(times, "type") != "right" || !varies(stats::na.omit(values))) {
    return(list(time = time, values = values))
  }
  status <- structure(unname(codes)[values + 1], labels = codes)
  c(list(time = time), read_status(status, bquote(.(term)[, "status"])))
}

refuse_status <- function(name, example) {
  fail("The status of `", name, "` is not 0 or 1. Say which value is the event, as in Surv(time, ",
       example, ").")
}

# Its `values`, and a `status` that says what the event was, unless the term itself does.
read_status <- function(column, term) {
  name <- column_name(term)
  read <- read_event(column, name, "status")
  shown <- paste0("\"", read$event, "\"")
  if (is.null(read)) {
    read <- status_codes(as_column(column, name), name)
    shown <- read$event
  }
  while (head_of(term) %in% c("(", "I", "as.numeric", "as.integer", "as.logical")) term <- term[[2]]
  if (!is_column(term)) return(read["values"])
  if (!isTRUE(read$plain) && is_named_for_censoring(utils::tail(names_in(term), 1))) {
    warning("The status `", name, "` is named like a flag of censoring, but ", shown, " was taken ",
            "as the event. If it marks a censored time, as CDISC's CNSR does, write Surv(time, ",
            name, " == ", read$other, "); if not, Surv(time, ", name, " != ", read$other, ").",
            call. = FALSE)
  }
  list(values = read$values, status = paste(name, "=", shown))
}

# As Surv() reads them: 0 and 1, 1 and 2, or logical.
status_codes <- function(codes, name) {
  seen <- sort(unique(codes))
  if (length(describe_marks(codes, name))) refuse_text(codes, name, "The status ")
  event <- if (!is_text(codes) && 2 %in% seen) 2 else 1
  if (length(seen) && (is_text(codes) || !all(seen %in% (event - 1:0)))) {
    refuse_status(name, paste(name, "==", describe(likely_event(seen, name))))
  }
  list(values = as.double(codes == event), event = if (is.logical(codes)) TRUE else event,
       other = event - 1)
}

likely_event <- function(seen, name) {
  as.vector(seen[if (is_named_for_censoring(name) && seen[1] == 0) 1 else length(seen)])
}

is_named_for_censoring <- function(name) {
  words <- spaced_words(name)
  any(grepl("cnsr|censor|(^|[^a-z])(cens($|[^a-z])|alive)", words) &
        !grepl("(^|[^a-z])(not|non|un)[^a-z]?(cens|alive)", words))
}

read_horizon <- function(term, time, name, table, env, several = FALSE) {
  horizon <- read_constant(term, "horizon", name, table, env)
  if (is_duration(horizon)) {
    if (!is_duration(time)) {
      fail("The horizon of `", name, "` is in ", units(horizon), ", but its times are numbers ",
           "with no unit. Give the horizon as a number, in the unit of the times.")
    }
    horizon <- as.double(in_unit_of(horizon, time))
  }
  horizon <- check_horizons(unname(horizon), several)
  if (!all(is.na(time)) && max(horizon) < min(as.double(time), na.rm = TRUE)) {
    warning("The horizon of `", name, "` comes before every time in the data, so no event counts. ",
            "Give it in the unit of the times.", call. = FALSE)
  }
  horizon
}

# A curve starts at a time of 0, which needs no estimate.
check_horizons <- function(horizon, several) {
  if (!several || !is.numeric(horizon) || length(unique(horizon)) < 2) {
    return(check_positive(horizon, "horizon"))
  }
  vapply(horizon[!horizon %in% 0], check_positive, 0, "horizon")
}

refuse_censored <- function(x, name) {
  if (inherits(x, "Surv")) {
    fail("The outcome `", name, "` is a censored time. Say what ate() is to compare: ",
         "hazard_ratio(", name, "); ",
         "restricted_mean(", name, ", horizon) for the mean time without the event; or ",
         "survival_at(", name, ", horizon) for the share without it.")
  }
  x
}
