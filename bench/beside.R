# Times the checkout beside an earlier commit: `make bench BESIDE=<commit>`. The two take turns,
# each turn in a fresh process. A ratio is the checkout's time over the commit's: the median over
# the turns, whose number is TURNS or else 7.
source("bench/common.R")
source("bench/beside-calls.R")

# Builds a commit under build/beside, once, and returns its library.
install_commit <- function(commit) {
  hash <- system2("git", c("rev-parse", "--verify", "--short", shQuote(commit)), stdout = TRUE)
  if (!length(hash)) stop("There is no commit \"", commit, "\".")
  folders <- file.path("build", "beside", hash, c("source", "library"))
  if (!dir.exists(file.path(folders[2], "crossEstimation"))) {
    for (folder in folders) dir.create(folder, showWarnings = FALSE, recursive = TRUE)
    stopifnot(system(paste("git archive", hash, "| tar -x -C", folders[1])) == 0)
    callr::rcmd("INSTALL", c("--no-multiarch", "-l", folders[2:1]), fail_on_status = TRUE)
  }
  normalizePath(folders[2])
}

one_turn <- function(name, seed, library) {
  callr::r(function(name, seed) {
    source("bench/beside-calls.R")
    set.seed(seed)
    call <- timed_calls[[name]]()
    set.seed(2)
    first <- system.time(call())[[3]]
    source("bench/common.R")
    if (first < 3) for (again in seq_len(min(30, 10 / first))) call()
    c(first = first, warm = seconds(call, warm = TRUE, budget = 1))
  }, list(name, seed), libpath = c(library, .libPaths()))
}

time_beside <- function(name, earlier) {
  over_seeds(as.numeric(Sys.getenv("TURNS", 7)), function(seed) {
    order <- if (seed %% 2) 1:2 else 2:1
    times <- lapply(list(NULL, earlier)[order], one_turn, name = name, seed = seed)[order]
    data.frame(now = t(times[[1]]), then = t(times[[2]]), ratio = t(times[[1]] / times[[2]]))
  })
}

earlier <- install_commit(Sys.getenv("BESIDE"))
run_parts(sapply(names(timed_calls), simplify = FALSE, function(name) {
  function() time_beside(name, earlier)
}))
