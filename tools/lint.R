# Lints the R code, and checks that man/ and NAMESPACE are what roxygen2 would write. Given a commit
# that git knows, it skips the files that are as they were there.
since <- commandArgs(TRUE)[1]
git <- function(...) suppressWarnings(system2("git", c(...), stdout = TRUE, stderr = FALSE))
unchanged <- if (!is.na(since)) {
  setdiff(git("ls-tree", "-r", "--name-only", since), git("diff", "--name-only", since))
}
files <- list.files(c("R", "demo", "tools"), "\\.R$", full.names = TRUE)
# These use functions from files that are sourced at run time, which lintr cannot see.
scripts <- list.files(c("bench", "tests", "java/engine/src/test/resources/expected"), "\\.R$",
                      full.names = TRUE, recursive = TRUE)
lints <- c(unlist(lapply(setdiff(files, unchanged), lintr::lint), recursive = FALSE),
           Filter(function(lint) lint$linter != "object_usage_linter",
                  unlist(lapply(setdiff(scripts, unchanged), lintr::lint), recursive = FALSE)))
for (lint in lints) print(lint)

copy <- tempfile()
dir.create(copy)
stopifnot(file.copy(c("DESCRIPTION", "NAMESPACE", "R"), copy, recursive = TRUE))
suppressMessages(roxygen2::roxygenise(copy, load_code = "source"))
generated <- function(root) {
  names <- c("NAMESPACE", file.path("man", list.files(file.path(root, "man"))))
  stats::setNames(tools::md5sum(file.path(root, names)), names)
}
current <- identical(generated("."), generated(copy))
if (!current) cat("man/ or NAMESPACE is out of date: run `make man`.\n")
quit(status = as.integer(length(lints) > 0 || !current))
