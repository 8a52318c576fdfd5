# Summarises a table that is too large for memory, a chunk at a time.

summarise_chunks <- function(chunks, asked, summarise) {
  if (!is.null(asked$covariates) && !inherits(asked$covariates, "formula")) {
    fail("With `data` that is read in chunks, `covariates` must be a one-sided formula.")
  }
  state <- list2env(list(total = NULL, chunks = 0, rows = 0, said = list(),
                         needed = unique(names_used(asked))))
  report <- row_counter()
  on.exit(report(NULL))
  withCallingHandlers({
    chunks$open(state$needed, environment(asked$formula))
    while (add_chunk(state, chunks$read(), summarise)) report(state$rows)
  }, error = function(e) {
    stop(stopped_at(state, "error", paste0("Stopped", how_far(state), conditionMessage(e))))
  }, interrupt = function(i) {
    message(stopped_at(state, "message", paste0("Interrupted", how_far(state), "\n")))
  })
  report(NULL)
  if (is.null(state$total)) fail("`data` has no rows", if (state$rows) " in `subset`", ".")
  tell_of_chunks(state, asked)
  state$total
}

# False at the end of the rows.
add_chunk <- function(state, rows, summarise) {
  if (is.null(rows) || is_empty_chunk(rows)) return(FALSE)
  if (!is.data.frame(rows)) fail("A chunk must be a data frame, but is ", describe(rows), ".")
  if (!state$chunks) state$needed <- intersect(state$needed, names(rows))
  for (name in setdiff(state$needed, names(rows))) {
    fail("The next chunk has no column `", name, "`, though the first had.")
  }
  note <- function(condition, muffle) {
    note_condition(state, condition)
    invokeRestart(muffle)
  }
  part <- withCallingHandlers(
    tryCatch(summarise(rows), empty_subset = function(e) NULL),
    message = function(m) note(m, "muffleMessage"), warning = function(w) note(w, "muffleWarning"),
    # In a short chunk a column of many levels looks like an identifier.
    many_levels = function(seen) if (seen$name %in% state$total$covariates) invokeRestart("keep")
  )
  total <- Reduce(merge, Filter(Negate(is.null), list(state$total, part)))
  list2env(list(total = total, chunks = state$chunks + 1, rows = state$rows + nrow(rows)), state)
  TRUE
}

# Keeps the first of the sentences that differ only in their numbers, and counts them.
note_condition <- function(state, condition) {
  kind <- gsub("[0-9][0-9,.]*| rows?| units?|: [0-9]+ in arm.*", "", conditionMessage(condition))
  if (is.null(state$said[[kind]])) {
    state$said[[kind]] <- list(condition = condition, chunk = state$chunks + 1, times = 0)
  }
  state$said[[kind]]$times <- state$said[[kind]]$times + 1
}

how_far <- function(state) {
  if (!state$chunks) return(" before any rows were summarised. ")
  paste0(" after ", format_count(state$rows), " rows in ", state$chunks,
         if (state$chunks == 1) " chunk. " else " chunks. ")
}

stopped_at <- function(state, kind, text) {
  structure(list(message = text, call = NULL, rows = state$rows, summary = state$total),
            class = c("trial_moments_stopped", kind, "condition"))
}

tell_of_chunks <- function(state, asked) {
  for (said in state$said) {
    text <- sub("\n$", "", conditionMessage(said$condition))
    if (state$chunks > 1) {
      others <- if (said$times > 1) paste0(", and likewise in ", said$times - 1, " more")
      text <- paste0("In chunk ", said$chunk, " of ", state$chunks, others, ": ", text)
    }
    if (inherits(said$condition, "warning")) warning(text, call. = FALSE) else message(text)
  }
  if (state$chunks == 1) return()
  if (state$total$dropped) {
    of <- if (is.null(asked$frequencies)) paste("of", format_count(state$rows), "rows") else "units"
    message("In all, ", format_count(state$total$dropped), " ", of, " were dropped.")
  }
  for (name in unique(unlist(lapply(asked, chunk_dependent_calls)))) {
    warning("`", name, "` was computed anew in each chunk, from that chunk's rows alone. Write it ",
            "with fixed numbers, or compute it beforehand.", call. = FALSE)
  }
}

whole_column_functions <- c("rank", "mean", "median", "sd", "var", "quantile", "min", "max", "sum",
                            "ave", "ntile", "percent_rank")

chunk_dependent_calls <- function(term) {
  if (!is.call(term)) return(NULL)
  if (depends_on_chunk(head_of(term), operands(term))) return(deparse1(term))
  unlist(lapply(operands(term), chunk_dependent_calls))
}

depends_on_chunk <- function(name, parts) {
  fixed <- function(argument) !is.null(parts[[argument]]) && !isTRUE(parts[[argument]])
  switch(
    name,
    cut = length(parts) > 1 && is.numeric(parts[[2]]),
    scale = !(fixed("center") && fixed("scale")),
    poly = !isTRUE(parts$raw),
    ns = , bs = !fixed("Boundary.knots") || fixed("df"),
    as.numeric = , as.integer = , as.double = {
      head_of(parts[[1]]) %in% c("factor", "as.factor") && length(parts[[1]]) == 2
    },
    name %in% whole_column_functions
  )
}

# The total is not known, so progress is a count, on a line that NULL ends.
row_counter <- function() {
  started <- proc.time()[["elapsed"]]
  shown <- FALSE
  function(rows) {
    due <- shows_progress() && proc.time()[["elapsed"]] - started > seconds_before_progress
    if (is.null(rows) && shown) cat("\n", file = stderr())
    shown <<- due && !is.null(rows)
    if (shown) cat("\rSummarised", format_count(rows), "rows", file = stderr())
  }
}
