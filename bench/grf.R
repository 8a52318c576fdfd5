# The default beside grf, on the same draws of RCT Bench's trials. grf comes from conda-forge with
# an R of its own, which micromamba installs under build/grf.

grf_rscript <- function() {
  prefix <- file.path(getwd(), "build", "grf")
  if (!dir.exists(file.path(prefix, "lib", "R", "library", "grf"))) {
    if (!nzchar(Sys.which("micromamba"))) stop("Please install micromamba, and try again.")
    stopifnot(system2("micromamba", c("create --yes --quiet --override-channels --channel",
                                      "conda-forge --prefix", shQuote(prefix), "r-grf")) == 0)
  }
  file.path(prefix, "bin", "Rscript")
}

# This function runs in that other R. The chance of treatment is known, and all else is by default.
grf_fits <- function(task) {
  vapply(task$arms, function(w) {
    forest <- grf::causal_forest(task$X, task$y, w, W.hat = mean(w), num.threads = 1, seed = 1)
    effect <- grf::average_treatment_effect(forest)
    effect[[1]] + c(0, -1, 1) * qnorm(0.975) * effect[[2]]
  }, numeric(3))
}

by_grf <- function(task, rscript) {
  file <- tempfile(fileext = ".rds")
  saveRDS(list(run = grf_fits, task = task), file)
  code <- "file <- commandArgs(TRUE); job <- readRDS(file); saveRDS(job$run(job$task), file)"
  clean <- c("-u R_HOME -u R_LIBS -u R_LIBS_SITE -u R_LIBS_USER -u LD_LIBRARY_PATH")
  stopifnot(system2("env", c(clean, shQuote(rscript), "-e", shQuote(code), shQuote(file))) == 0)
  readRDS(file)
}

beside_grf <- function() {
  files <- bench_files("trial")
  if (!length(files)) return(NULL)
  rscript <- grf_rscript()
  scores <- simulate_cells("grf", data.frame(file = basename(files), draws = 10), function(cell) {
    set.seed(1)
    trial <- read_bench_trial(file.path(dirname(files[1]), cell$file))
    arms <- replicate(cell$draws, sample(rep_len(0:1, length(trial$y))), simplify = FALSE)
    here <- function(estimate) {
      vapply(arms, function(w) suppressWarnings(suppressMessages(estimate(trial, w))), numeric(4))
    }
    task <- list(X = complete_matrix(trial$x), y = trial$y, arms = arms)
    runs <- list(none = here(ancova), auto = here(by_ate), grf = by_grf(task, rscript))
    width <- vapply(runs, function(own) mean((own[3, ] - own[2, ])^2), 0)
    error <- vapply(runs, function(own) mean(own[1, ]^2), 0)
    coverage <- vapply(runs, function(own) mean(own[2, ] * own[3, ] <= 0), 0)
    as.list(c(width = width[-1] / width[1], error = error[-1] / error[1], coverage = coverage))
  })
  data.frame(t(exp(colMeans(log(scores[grep("width|error", names(scores))])))),
             t(colMeans(scores[grep("coverage", names(scores))])),
             narrower.than.grf = sum(scores$width.auto < scores$width.grf))
}
