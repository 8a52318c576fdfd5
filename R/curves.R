# A curve is one outcome with several horizons, which the engine makes an outcome each.

# The engine's `constants`: the `horizon`, and if there are several the names of their `points`.
read_horizons <- function(term, time, name, table, env) {
  horizons <- read_horizon(term, time, name, table, env, several = TRUE)
  list(horizon = horizons, points = if (length(horizons) > 1) point_names(name, term, horizons))
}

# An outcome with no name of its own is named as it would be at each horizon alone.
point_names <- function(name, term, horizons) {
  shown <- signif(horizons, if (anyDuplicated(signif(horizons, 6))) 15 else 6)
  call <- tryCatch(str2lang(name), error = function(e) NULL)
  place <- if (is.call(call)) which(vapply(as.list(call), deparse1, "") == deparse1(term))
  if (!length(place)) return(paste0(name, ".", arm_labels(shown)))
  vapply(shown, function(horizon) deparse1(`[[<-`(call, place[1], horizon)), "")
}

# The trial as the engine laid it out, where horizons and visits make several outcomes of each.
as_analysed <- function(trial, outcomes) {
  points <- Map(function(own, name) if (is.null(own$points)) name else own$points,
                trial$constants, names(trial$outcomes))
  of <- rep(seq_along(points), lengths(points))
  horizons <- unlist(lapply(trial$constants, function(own) {
    if (is.null(own$horizon)) NA_real_ else own$horizon
  }))
  visits <- length(outcomes) / length(of)
  trial$layout <- list2DF(list(outcome = outcomes, measure = rep(names(points)[of], each = visits),
                               horizon = rep(unname(horizons), each = visits)))
  if (length(outcomes) == length(points) && !length(trial$labels$visit)) return(trial)
  of <- rep(of, each = visits)
  if (length(trial$labels$visit)) {
    trial$layout$visit <- substring(outcomes, nchar(rep(unlist(points), each = visits)) + 2)
  }
  events <- if (length(trial$outcomes) > 1) trial$event[names(trial$outcomes)] else trial$event
  events <- if (length(events)) stats::setNames(events[of], if (length(of) > 1) outcomes)
  trial$event <- events[!is.na(events)]
  trial$outcomes <- stats::setNames(trial$outcomes[of], outcomes)
  trial$parsed$outcomes <- trial$parsed$outcomes[of]
  trial
}

# What the plots need to know of the outcomes; NULL if there are no curves or visits.
layout_of <- function(trial) if (anyDuplicated(trial$layout$measure)) trial$layout
