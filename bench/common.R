# What every script here shares. Run them from the repository's root.
library(crossEstimation)
source("tests/testthat/helper-oracle.R")
source("bench/workloads.R")
source("bench/trials.R")

# The parts of a script that its command line names, or all of them.
run_parts <- function(parts) {
  wanted <- commandArgs(TRUE)
  unknown <- setdiff(wanted, names(parts))
  if (length(unknown)) stop("Unknown part ", unknown[1], ". There are: ", toString(names(parts)))
  for (name in if (length(wanted)) wanted else names(parts)) {
    cat("\n== ", name, " ==\n", sep = "")
    result <- parts[[name]]()
    if (is.data.frame(result)) print(result, digits = 3, row.names = FALSE, width = 200)
  }
}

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

by_row <- function(items, row) do.call(rbind, lapply(items, row))

make_workload <- function(workloads, name, seed = 1) {
  set.seed(seed)
  workloads[[name]]()
}

# The median seconds of as many runs as fit the budget, each from the same seed. With `warm`, runs
# that let the JVM compile come first.
seconds <- function(run, warm = FALSE, budget = 3) {
  once <- function() {
    set.seed(2)
    started <- Sys.time()
    run()
    as.numeric(Sys.time() - started, units = "secs")
  }
  for (phase in seq_len(1 + warm)) {
    times <- once()
    while (sum(times) < budget) times <- c(times, once())
  }
  median(times)
}

race <- function(name, ours, peer, target = NA) {
  peer <- seconds(peer, budget = 1)
  ours <- seconds(ours, warm = TRUE, budget = 1.5)
  data.frame(workload = name, ours = ours, peer = peer, ratio = peer / ours, target = target)
}

# The medians, over data seeds, of the numbers in a row that `measure(seed)` gives.
over_seeds <- function(seeds, measure) {
  rows <- by_row(seq_len(seeds), measure)
  as.data.frame(lapply(rows, function(x) if (is.numeric(x)) median(x) else x[1]))
}

# Runs a function in a fresh R process; gives its result and the process's peak memory in MB.
in_fresh_r <- function(run, ..., env = character(), java = NULL) {
  callr::r(function(run, arguments, java) {
    options(java.parameters = java)
    source("bench/common.R")
    result <- do.call(run, arguments, quote = TRUE)
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    peak <- as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE))) / 1024
    list(result = result, peak = if (length(peak)) round(peak) else NA)
  }, list(run, list(...), java), env = c(callr::rcmd_safe_env(), env))
}

# Runs `run(cell)` for each row of `cells`, on one process for each core, and binds the results to
# the cells. Each has its own seed and is saved under build/results, so a second run resumes.
simulate_cells <- function(name, cells, run) {
  folder <- file.path("build", "results", name)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  files <- file.path(folder, paste0(do.call(paste, c(cells, sep = "_")), ".rds"))
  if (!all(file.exists(files))) {
    cluster <- withr::with_envvar(c(OPENBLAS_NUM_THREADS = 1),
                                  parallel::makeCluster(parallel::detectCores(), outfile = ""))
    on.exit(parallel::stopCluster(cluster))
    parallel::clusterEvalQ(cluster, {
      options(crossEstimation.threads = 1, java.parameters = "-Xmx2g")
      library(crossEstimation)
    })
    parallel::clusterExport(cluster, ls(globalenv()))
    parallel::clusterApplyLB(cluster, which(!file.exists(files)), function(k) {
      set.seed(k)
      saveRDS(run(cells[k, , drop = FALSE]), paste0(files[k], ".part"))
      file.rename(paste0(files[k], ".part"), files[k])
      message(name, ": ", sum(file.exists(files)), " of ", length(files), " cells")
    })
  }
  by_row(seq_along(files), function(k) {
    data.frame(cells[k, , drop = FALSE], readRDS(files[k]), row.names = NULL)
  })
}
