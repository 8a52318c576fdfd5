# Times the checkout beside an earlier commit: `make bench BESIDE=<commit>`.
source("bench/common.R")
source("bench/turns.R")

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

earlier <- install_commit(Sys.getenv("BESIDE"))
run_parts(sapply(names(timed_calls), simplify = FALSE, function(name) {
  function() take_turns(name, list(), list(library = earlier))
}))
