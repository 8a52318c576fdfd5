#' @rdname trial_moments
#' @export
merge.trial_moments <- function(x, y, ...) {
  # do.call() on a named list leaves them all among the dots.
  if (missing(x) || missing(y) || ...length()) {
    return(Reduce(merge, c(if (!missing(x)) list(x), if (!missing(y)) list(y), list(...))))
  }
  merge_two(check_summary(x), check_summary(y))
}

merge_two <- function(x, y) {
  x <- described_like(x, y)
  y <- described_like(y, x)
  check_same_formulas(x, y)
  both <- list(dropped = as.double(x$dropped) + y$dropped,
               na.read = merged_na_readings(x$na.read, y$na.read))
  # A chunk whose rows were all dropped says nothing of the columns' types.
  if (!length(x$rows) && length(y$rows)) return(merge_two(y, x))
  described <- unclass(x)[!names(x) %in% c("format", "bytes", "rows", "covariates")]
  described[names(both)] <- both
  if (!length(y$rows)) {
    return(new_trial_moments(engine_call("merge", list(summary = x$bytes, other = y$bytes)),
                             described))
  }
  check_mergeable(x, y)
  described$arm.values <- merged_arms(x$arm.values, y$arm.values)
  described$unordered <- if (is_unordered(x, y)) TRUE
  described$glossary <- merged_glossaries(x$glossary, y$glossary)
  described$units <- replace(x$units, names(y$units), y$units)
  if (length(x$outcomes) > 1 && length(y$event)) {
    events <- c(x$event, y$event)
    described$event <- events[intersect(x$outcomes, names(events))]
  }
  described$kinds <- merged_kinds(x$kinds, y$kinds)
  described$spellings <- merged_spellings(x$spellings, y$spellings)
  widened <- widen_interactions(x, y)
  described$crossed <- widened$crossed
  arguments <- c(list(summary = x$bytes, other = y$bytes), widened$arguments)
  new_trial_moments(engine_call("merge", arguments), described)
}

# A summary from Java has no formula, so it takes the names of the one that it is merged with. The
# engine still compares their outcomes, columns, blocks and weights.
described_like <- function(x, other) {
  if (!isTRUE(x$from.java) || isTRUE(other$from.java)) return(x)
  for (name in c("roles", "blocks", "weighted.by", "event", "from.java")) x[[name]] <- other[[name]]
  if (length(x$outcomes) == 1) x$outcomes <- other$outcomes[1]
  x
}

check_same_formulas <- function(x, y) {
  if (!identical(x$roles, y$roles)) {
    fail("The summaries are of different formulas: ", paste(x$roles, collapse = " ~ "), " and ",
         paste(y$roles, collapse = " ~ "), ".")
  }
  fields <- c(blocks = "blocks", weights = "weighted.by", subgroups = "subgroups")
  for (name in names(fields)) {
    given <- vapply(list(x, y), function(summary) toString(summary[[fields[[name]]]]), "")
    if (given[1] != given[2]) {
      fail("The summaries have different `", name, "`: ",
           paste(ifelse(nzchar(given), given, "none"), collapse = " against "), ".")
    }
  }
}

# What only R knows of the chunks; the engine compares the rest.
check_mergeable <- function(x, y) {
  kinds <- vapply(list(x, y), function(summary) describe_arm_type(summary$arm.values), "")
  if (kinds[1] != kinds[2]) {
    fail("The treatment `", x$roles[["treatment"]], "` is ", kinds[1], " in one summary and ",
         kinds[2], " in the other. Read it in the same way in every chunk.")
  }
  check_same_events(x, y)
  check_same_units(x$units, y$units)
}

# Of several outcomes, one may be missing throughout a chunk, and so have no event there.
check_same_events <- function(x, y) {
  several <- length(x$outcomes) > 1
  for (name in if (several) intersect(names(x$event), names(y$event)) else x$outcomes) {
    events <- lapply(list(x$event, y$event), function(event) if (several) event[[name]] else event)
    if (!identical(tolower(events[[1]]), tolower(events[[2]]))) {
      fail("The summaries count different values of `", name, "` as the event. Compare it with ",
           "one in the formula, as in ", name, " == \"", unlist(events)[1], "\".")
    }
  }
}

describe_arm_type <- function(values) if (is.factor(values)) "a factor" else mode(values)

# A factor's first level is the control, so the order of its levels must be beyond doubt.
merged_arms <- function(x, y) {
  if (!is.factor(x)) return(unique(unlist(list(x, y))))
  lists <- list(levels(x), levels(y))
  all <- union(lists[[1]], lists[[2]])
  orders <- c(lists, list(if (are_numbers(all)) all[order(as.double(all))], sort(all)))
  fits <- function(order) identical(lapply(lists, intersect, x = order), lists)
  order <- Find(fits, orders)
  if (is.null(order)) {
    fail("The treatment has the levels ", quote_labels(lists[[1]]), " in one summary and ",
         quote_labels(lists[[2]]), " in the other, so their order is in doubt. Give every chunk ",
         "the same levels, or read it as text.")
  }
  factor(union(as.character(x), as.character(y)), order)
}

# Whether no chunk's levels show which of all the arms comes first.
is_unordered <- function(x, y) {
  lists <- list(levels(x$arm.values), levels(y$arm.values))
  if (!length(lists[[1]]) || are_numbers(unlist(lists))) return(FALSE)
  known <- !c(isTRUE(x$unordered), isTRUE(y$unordered))
  settles <- function(k) {
    rivals <- if (known[3 - k]) lists[[3 - k]][1] else lists[[3 - k]]
    known[k] && all(rivals %in% lists[[k]])
  }
  !settles(1) && !settles(2)
}
