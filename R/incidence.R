#' Cumulative incidence, with competing risks
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this measures each arm by the
#' share that has had an event by `horizon`. Where other events can come first and prevent it, as
#' death prevents a relapse, it is the estimate of Aalen and Johansen; taking those as censored
#' would overstate it. With one kind of event it is 1 less [survival_at()], whose page says what is
#' assumed of censoring.
#'
#' @param time `Surv(time, cause)`. With competing risks, `cause` is a factor whose **first level is
#'   censoring**, or whole numbers with 0 for censoring. Otherwise it is as in [restricted_mean()].
#' @inheritParams restricted_mean
#' @param event The level or the number of the cause that is counted. It is needed only if there are
#'   several.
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
incidence_at <- function(time, horizon, event = NULL) refuse_outside_formula("incidence_at")

read_incidence <- function(given, name, table, env) {
  event <- read_constant(given$event, "event", name, table, env)
  parts <- time_and_status(given$time)
  if (is.null(parts)) {
    times <- evaluate_surv(given$time, name, table, env)
    read <- read_surv(times, given$time, name, table, c("right", "mright"))
    states <- attr(times, "states")
    cause <- if (is.null(states)) read$values else factor(read$values, 0:length(states),
                                                          c("(censored)", states))
    read <- c(read["time"], read_cause(cause, event, column_name(given$time)))
  } else {
    cause <- evaluate_term(parts$status, table, env, role = TRUE)
    read <- if (is.null(event) && is_one_cause(cause)) {
      c(read_times(given$time, name, table, env), event = 1)
    } else {
      c(list(time = evaluate_term(parts$time, table, env, role = TRUE)),
        read_cause(cause, event, column_name(parts$status)))
    }
  }
  list(columns = list(time = as_times(read$time, name), cause = read$values), status = read$status,
       constants = list(horizon = read_horizon(given$horizon, read$time, name, table, env),
                        event = read$event))
}

# Codes of 1 and 2 could be censoring and an event, or two causes.
is_one_cause <- function(cause) {
  kinds <- if (is.factor(cause)) levels(cause) else stats::na.omit(unique(cause))
  length(kinds) <= 2 && (length(value_labels(cause)) > 0 || !setequal(kinds, 1:2))
}

# The `values`, with 0 for censoring; the number of the `event`; and a `status` to print.
read_cause <- function(cause, event, name) {
  kinds <- cause_kinds(cause, name)
  labels <- kinds$labels
  if (is.null(event) && length(labels) <= 2) event <- c(labels[-1], 1)[1]
  place <- if (length(event) == 1) match(as.character(event), labels) else NA
  if (is.na(place) && length(event) == 1) place <- match(as.character(event), kinds$words)
  if (!isTRUE(place > 1)) {
    fail("Say which cause in `", name, "` to count, as in event = \"", labels[length(labels)],
         "\". The causes are ", quote_labels(labels[-1]), ", and \"", labels[1],
         "\" is censoring.")
  }
  shown <- paste0("\"", if (is.null(kinds$words)) labels else kinds$words, "\"")
  competing <- shown[-c(1, place)]
  cause <- as_column(cause, name)
  seen <- unique(cause)
  list(values = match(as.character(seen), labels)[match(cause, seen)] - 1, event = place - 1,
       status = paste0(name, " = ", shown[place], ", with ",
                       if (length(competing)) paste(toString(competing), "competing and "),
                       shown[1], " as censoring"))
}

# The `labels` of a column's values with censoring first, and for labelled codes their `words`.
cause_kinds <- function(cause, name) {
  codes <- value_labels(cause)
  cause <- check_spelling(as_column(cause, name), name)
  labels <- cause_labels(cause, name)
  words <- if (length(codes)) names(codes)[match(labels, codes)]
  if (anyNA(words)) words <- NULL
  censoring <- censoring_among(if (is.null(words)) labels else words, name, is.factor(cause))
  if (is.character(cause) && length(censoring) == 1) {
    return(list(labels = c(labels[censoring], labels[-censoring])))
  }
  misplaced <- any(censoring > 1) & !1 %in% censoring
  unnumbered <- is.character(cause) & labels[1] != "0"
  if (misplaced || unnumbered) {
    refuse_censoring_level(name, labels, censoring)
  }
  list(labels = labels, words = words)
}

cause_labels <- function(cause, name) {
  if (is.logical(cause)) return(c("FALSE", "TRUE"))
  if (is.factor(cause)) return(levels(cause))
  labels <- as.character(sort(unique(cause)))
  if (is.numeric(cause) || are_numbers(labels)) numbered_kinds(as.double(labels), name) else labels
}

# The places of the labels that read as censoring. "censored" outranks "alive with relapse".
censoring_among <- function(labels, name, is.factor) {
  words <- tolower(trimws(labels))
  found <- grep("^cens", words)
  if (!length(found)) found <- grep("^(alive|living|lost|ongoing|none$|no event|0$)|free$", words)
  if (!length(found) && is.factor && grepl(role_words$status[1], words[1])) {
    fail("The first level of `", name, "` is taken as censoring, but \"", labels[1], "\" reads as ",
         "an event. Put censoring first; if no time is censored, write factor(", name, ", ",
         deparse1(c("censored", labels)), ").")
  }
  found
}

# Surv() would take 1 for censoring where there is no 0, and other programs would not.
numbered_kinds <- function(codes, name) {
  if (any(codes < 0 | codes != round(codes)) || length(codes) > 1 && codes[1] != 0) {
    fail("As numbers, the causes in `", name, "` must be whole, with 0 for censoring, but are ",
         toString(utils::head(codes, 6)), ". Make a factor whose first level is censoring, as in ",
         "factor(", name, ", c(0, ", toString(utils::head(codes[codes != 0], 6)),
         ")) if no time is censored. If ", codes[1], " is censoring, subtract it.")
  }
  as.character(union(0, codes))
}

refuse_censoring_level <- function(name, labels, censoring) {
  first <- c(censoring, 1)[1]
  fail("The causes in `", name, "` must be a factor whose first level is censoring, but are ",
       quote_labels(labels), ". If \"", labels[first], "\" is censoring, write factor(", name,
       ", ", deparse1(c(labels[first], labels[-first])), ").")
}
