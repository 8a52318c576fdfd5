# Java's ways to fail, each in a fresh R process.
need_packages("callr")
skip_on_os(c("windows", "mac"))
# These start many processes, and some wait on the clock.
skip_on_cran()

under_ulimit <- function(limit, script) {
  command <- paste("ulimit", limit, "&& exec", shQuote(file.path(R.home("bin"), "Rscript")), "-e",
                   shQuote(script))
  system2("bash", c("-c", shQuote(command)), stdout = TRUE, stderr = TRUE, timeout = 120)
}

test_that("the heap fits under ulimit, and leaves room for R's own data", {
  script <- paste("library(crossEstimation); invisible(engine_info());",
                  "X <- matrix(rnorm(1e7), 1e5);",
                  "cat(nobs(ate(y ~ w, data.frame(y = rnorm(1e5), w = 0:1), X, 'lasso')) / 1e5)")
  expect_equal(under_ulimit("-v 4000000", script), "1")
  script <- paste("options(java.parameters = '-Xmx8g');",
                  "tryCatch(crossEstimation::engine_info(), error = function(e) cat(e$message))")
  expect_match(under_ulimit("-v 4000000", script), "`ulimit` leaves it")
})

test_that("a ulimit near 2 GB is named in an error, whose advice works", {
  script <- paste("library(crossEstimation); d <- data.frame(y = rnorm(2000), w = 0:1,",
                  "x = 1:2000);",
                  "cat(tryCatch(nobs(ate(y ~ w, d, ~ sin(x))), error = conditionMessage))")
  for (limit in c(1700000, 1900000, 2097152)) {
    expect_match(under_ulimit(paste("-v", limit), script), "^2000$|Raise `ulimit -v`")
  }
  withr::local_envvar(MALLOC_ARENA_MAX = "2")
  expect_equal(under_ulimit("-v 2000000", script), "2000")
})

test_that("the engine loads from a path that is not ASCII, in the C locale", {
  library <- paste0(withr::local_tempdir(), "/biblioth", rawToChar(as.raw(c(0xc3, 0xa8))), "que")
  dir.create(library)
  file.copy(find.package("crossEstimation"), library, recursive = TRUE)
  withr::local_envvar(LC_ALL = "C", R_LIBS = library)
  script <- "cat(coef(crossEstimation::ate(y ~ w, data.frame(y = 1:12, w = rep(0:1, each = 6)))))"
  expect_equal(under_ulimit("-c 0", script), "6")
})

test_that("the least limit of the control groups above the process sizes the heap", {
  root <- withr::local_tempdir()
  write <- function(path, text) {
    dir.create(dirname(file.path(root, path)), FALSE, TRUE)
    writeLines(text, file.path(root, path))
  }
  write("proc/meminfo", "MemTotal:       8388608 kB")
  expect_equal(memory_limit(root), 2^33)
  write("proc/self/cgroup", "0::/jobs/one")
  write("sys/fs/cgroup/jobs/one/memory.max", "max")
  write("sys/fs/cgroup/jobs/memory.max", "3221225472")
  expect_equal(memory_limit(root), 3 * 2^30)
  write("proc/self/cgroup", "4:memory:/batch")
  write("sys/fs/cgroup/memory/batch/memory.limit_in_bytes", "2147483648")
  expect_equal(memory_limit(root), 2^31)
  expect_lt(option_bytes(default_heap(Inf, memory = 3 * 2^30), "-Xmx"), 2^31)
})

test_that("an invalid option is an error, and a corrected one then works", {
  results <- in_child(function() {
    lapply(c("-Xmx1.5g", "-Xmx2gb", "-Xmx1k", "-XX:+UseEpsilonGC", "-Xmx200m"), function(option) {
      options(java.parameters = option)
      tryCatch(crossEstimation::engine_info()$heap.mb, error = conditionMessage)
    })
  })
  expect_match(unlist(results[1:4]), "^Java cannot start with the option.*java.parameters")
  expect_lte(results[[5]], 200)
})

test_that("ids and labels that overflow the heap are refused, and the next call works", {
  results <- in_child(function() {
    options(java.parameters = "-Xmx64m")
    library(crossEstimation)
    d <- data.frame(id = sprintf("user-%030d", 1:1e6), w = 0:1, y = rnorm(1e6))
    calls <- alist(trial_folds(paste(d$id, d$id)), trial_moments(y ~ w, d, id = ~ id),
                   ate(y ~ w, d, clusters = ~ id), ate(y ~ w, d, ~ factor(id), "lasso"))
    lapply(calls, function(call) {
      list(tryCatch(suppressWarnings(eval(call)), error = conditionMessage),
           nobs(ate(y ~ w, d[1:1000, ])))
    })
  })
  for (result in results) {
    expect_match(result[[1]], "heap.*options\\(java.parameters")
    expect_equal(result[[2]], 1000)
  }
})

test_that("an old commons-math3 that is first on the class path does no harm", {
  jar <- Sys.getenv("CROSSESTIMATION_OLD_JAR")
  skip_if_not(file.exists(jar), "`make test-r` fetches commons-math3 3.1.1")
  run <- function(jar = NULL) {
    if (!is.null(jar)) rJava::.jinit(jar)
    set.seed(1)
    crossEstimation::ate.glmnet(as.matrix(mtcars[c("hp", "wt")]), mtcars$mpg, mtcars$am)
  }
  expect_equal(in_child(run, jar), run())
})

test_that("a large fit, with the trial of the kernels, keeps to the thread option", {
  engine_threads <- function(threads) {
    in_child(function(threads) {
      options(crossEstimation.threads = threads)
      crossEstimation::lasso_path(matrix(sin((1:3e5)^2), 1000), cos(1:1000), nlambda = 5)
      sum(grepl("^crossEstimation", vapply(Sys.glob("/proc/self/task/*/comm"), readLines, "")))
    }, threads)
  }
  # One thread runs the call itself.
  expect_lte(engine_threads(1), 1)
  expect_gt(engine_threads(4), 1)
})

test_that("input beyond a limit is refused before it can fill a small heap", {
  results <- in_child(function() {
    options(java.parameters = "-Xmx512m")
    library(crossEstimation)
    d <- data.frame(y = rnorm(2e5), w = 0:1, x = rnorm(2e5), many = factor(rep(1:1e5, each = 2)),
                    arms = 1:2000, some = 1:500, f = factor(rep(1:5000, each = 40)))
    ate(y ~ w, d, ~ x, "ols")
    calls <- alist(ate(y ~ arms, d), ate(y ~ w, d, ~ many, "ols"), ate(y ~ some, d, ~ f),
                   ate(y ~ w, d, ~ many:f), trial_moments(y ~ w, d, ~ f, id = 1:2e5))
    refusals <- lapply(calls, function(call) tryCatch(eval(call), error = conditionMessage))
    list(refusals, nobs(ate(y ~ w, d[1:20000, ], ~ x * f, "lasso")))
  })
  expect_match(unlist(results[[1]]), "most")
  expect_equal(results[[2]], 20000)
})
