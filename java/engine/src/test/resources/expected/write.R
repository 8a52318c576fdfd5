# Rewrites the simulated data and the expected values in this folder, from which it must be run.
# Each topic's script makes the file of the same name. The arguments name topics; none means all.
# No script loads crossEstimation: the values come from peers, from base R and from plain formulas.
topics <- c("means", "ratios", "rates", "curves", "hazards", "ranks", "quantiles", "bounds",
            "missing", "comparisons", "learners", "paths", "checks", "spanning", "pools",
            "unsplit", "derived")
options(warn = 1)
asked <- commandArgs(TRUE)
helpers <- "../../../../../../tests/testthat"
source(file.path(helpers, "helper-oracle.R"))
source(file.path(helpers, "helper-influence.R"))
source("data.R")
source("oracle-design.R")
source("oracle-pivots.R")

# A line of a file is a name and then any number of values.
stored <- new.env()
expect <- function(name, ...) {
  values <- sub("^NA$", "NaN", sub("Inf", "Infinity", sprintf("%.12g", unlist(list(...)))))
  stored$lines <- c(stored$lines, paste(c(paste(name, collapse = "/"), values), collapse = ","))
}

# Stops unless a plain oracle agrees with a peer.
agree <- function(plain, peer, tolerance = 1e-9) {
  stopifnot(all.equal(c(unlist(plain)), c(unlist(peer)), tolerance, check.attributes = FALSE))
}

for (topic in if (length(asked)) asked else topics) {
  stored$lines <- character()
  set.seed(1)
  source(paste0(topic, ".R"), local = new.env())
  writeLines(stored$lines, paste0(topic, ".csv"))
}
stopifnot(!isNamespaceLoaded("crossEstimation"))
