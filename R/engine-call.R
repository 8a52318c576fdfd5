poll_milliseconds <- 100L
seconds_before_progress <- 1.5

# Runs one job in the engine and returns its reply as a list of plain vectors.
#
# `arguments` is a named list of vectors; NULLs are left out, so the engine's default applies.
# Their `glossary` is not sent, but gives the labels that the reply's sentences show for codes.
# `answer` serves a custom learner's questions. A `slight` job runs on R's own thread.
engine_call <- function(job, arguments = list(), covariates = NULL, answer = NULL, slight = FALSE) {
  glossary <- arguments[["glossary"]]
  arguments[["glossary"]] <- NULL
  force(covariates)
  session <- engine_session()
  depth <- engine$depth
  on.exit({
    engine$depth <- depth
    rJava::.jcall(session, "V", "end", depth)
  })
  engine$depth <- depth + 1L
  rJava::.jcall(session, "V", "begin", depth)
  arguments <- c(arguments, engine_options())
  reply <- within_heap(session, depth, {
    if (reserve_heap(session, arguments, covariates)) {
      send_arguments(session, arguments)
      if (!is.null(covariates)) send_covariates(session, covariates)
    }
    state <- rJava::.jcall(session, "S", "run", job, slight, poll_milliseconds)
    if (is_unfinished(state)) state <- await_engine(session, state, answer)
    read_reply(session)
  })
  said <- intersect(c("error", "notes", "warnings", "checks:detail"), names(reply))
  reply[said] <- lapply(reply[said], relabel_sentences, glossary)
  if (state == "failed") stop_engine(reply)
  for (text in reply$notes) message(text)
  for (text in reply$warnings) warning(text, call. = FALSE)
  reply
}

# False if the call would not fit the heap; running it then reports why.
reserve_heap <- function(session, arguments, covariates) {
  stored <- sum(vapply(covariates$pieces, stored_values, 0))
  if (stored + sum(lengths(arguments)) < values_per_transfer) return(TRUE)
  texts <- c(Filter(is.character, arguments), lapply(covariates$pieces, levels))
  bytes <- sum(vapply(texts, function(text) sum(nchar(text, "bytes") + 5), 0)) +
    sum(lengths(Filter(is.raw, arguments)))
  rows <- max(lengths(Filter(is.numeric, arguments)), 0)
  rJava::.jcall(session, "Z", "reserve", as.double(rows), count_columns(covariates), stored,
                as.double(bytes), engine$memory)
}

# rJava makes its own arrays, and fails in its own ways where the heap has no room for them. What
# it had made stays there until R collects its references.
within_heap <- function(session, depth, work) {
  withCallingHandlers(work, error = function(e) {
    of_arrays <- grepl("^(Failed|Unable) to (create|alloc)|^new\\w+\\.new", conditionMessage(e))
    if (inherits(e, "OutOfMemoryError") || of_arrays) {
      rJava::.jclear()
      rJava::.jcall(session, "V", "end", depth)
      gc()
      rJava::.jcall(session, "V", "beginExhausted", depth)
      stop_engine(read_reply(session))
    }
  })
}

is_unfinished <- function(state) state == "running" || state == "asking"

is_being_checked <- function() nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))

engine_options <- function() {
  threads <- getOption("crossEstimation.threads", if (is_being_checked()) 2)
  early.stop <- getOption("crossEstimation.early.stop")
  if (!is.null(early.stop)) check_flag(early.stop, "options(crossEstimation.early.stop)")
  kernel <- getOption("crossEstimation.kernel")
  if (!is.null(kernel)) {
    kernel <- check_choice(kernel, "options(crossEstimation.kernel)", c("auto", "java", "jblas"))
  }
  list(threads = check_count(threads, "options(crossEstimation.threads)", null = TRUE),
       early.stop = early.stop, kernel = kernel)
}

kernel_of <- function(reply) if (reply$native == 1) "jblas" else "java"

send_arguments <- function(session, arguments) {
  types <- vapply(arguments, typeof, "")
  single <- lengths(arguments) == 1L & (types == "double" | types == "logical")
  # The padding keeps rJava from sending a single name as a scalar.
  rJava::.jcall(session, "V", "putNumbers", c("", "", names(arguments)[single]),
                as.double(c(0, 0, unlist(arguments[single], use.names = FALSE))))
  for (k in which(!single & types != "NULL")) {
    send_vector(session, names(arguments)[k], arguments[[k]])
  }
}

# Text goes as one array of bytes, which is a fraction of the size of as many Java strings.
send_vector <- function(session, name, value) {
  if (!is.character(value)) return(rJava::.jcall(session, "V", "put", name, value))
  bytes <- c(raw(2), writeBin(as_utf8(c(value)), raw(), useBytes = TRUE))
  rJava::.jcall(session, "V", "putTexts", name, bytes)
}

shows_progress <- function() isTRUE(getOption("crossEstimation.progress", interactive()))

await_engine <- function(session, state, answer) {
  started <- proc.time()[["elapsed"]]
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  show <- shows_progress() && engine$depth == 1L
  while (is_unfinished(state)) {
    if (state == "asking") rJava::.jcall(session, "V", "answer", answer(read_reply(session)))
    Sys.sleep(0) # R acts on Ctrl-C here
    if (show && proc.time()[["elapsed"]] - started > seconds_before_progress) {
      if (is.null(bar)) bar <- utils::txtProgressBar(style = 3, file = stderr())
      utils::setTxtProgressBar(bar, rJava::.jcall(session, "D", "progress"))
    }
    state <- rJava::.jcall(session, "S", "await", poll_milliseconds)
  }
  if (!is.null(bar)) utils::setTxtProgressBar(bar, 1)
  state
}

read_reply <- function(session) {
  fields <- strsplit(rJava::.jcall(session, "S", "fields"), "\n", fixed = TRUE)[[1]]
  types <- substr(fields, 1L, 1L)
  names <- substring(fields, 2L)
  getters <- c(D = "numbers", I = "integers", B = "bytes", S = "texts")
  packed <- rJava::.jcall(session, "[D", "packed")
  reply <- vector("list", length(fields))
  at <- 1L
  for (k in seq_along(fields)) {
    if (types[k] == "d" || types[k] == "i") {
      values <- packed[at + seq_len(packed[at])]
      reply[[k]] <- if (types[k] == "i") as.integer(values) else values
      at <- at + length(values) + 1L
    } else {
      reply[[k]] <- rJava::.jcall(session, paste0("[", types[k]), getters[[types[k]]], names[k])
    }
  }
  names(reply) <- names
  reply
}

stop_engine <- function(reply) {
  if (is.null(reply$heap)) fail(reply$error)
  fail(reply$error, " In R: restart, and run `options(java.parameters = \"-Xmx", reply$heap,
       "g\")` before anything uses Java. For many rows, trial_moments() needs little memory.")
}

# A seed for the engine from R's generator, so that set.seed() fixes the result.
draw_seed <- function() as.double(sample.int(.Machine$integer.max, 1L))

check_seed <- function(seed) {
  check_number(seed, "seed", is_exactly_whole, "a whole number", null = TRUE)
}

# R's generator is left alone if a seed was given, or if nothing is random.
engine_seed <- function(seed, is_random = TRUE) {
  if (!is.null(seed)) seed else if (is_random) draw_seed() else 0
}
