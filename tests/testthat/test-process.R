# Manners that only a fresh R process can show.
need_packages("callr")
skip_on_os("windows")
# These start many processes, and some wait on the clock.
skip_on_cran()

test_that("loading and calling print nothing, and leave no files behind", {
  folder <- withr::local_tempdir()
  list_java_temp <- function() list.files("/tmp", "^jblas", include.dirs = TRUE)
  before <- list_java_temp()
  script <- "library(crossEstimation); x <- matrix(rnorm(4000), 200); w <- rep(0:1, 100)
    a <- ate.glmnet(x, x[, 1] + rnorm(200), w); b <- ate(y ~ w, data.frame(y = rnorm(200), w), x)
    info <- engine_info()
    stopifnot(!length(Sys.glob(file.path('/tmp/hsperfdata_*', Sys.getpid()))))"
  output <- system2(file.path(R.home("bin"), "Rscript"), c("-e", shQuote(gsub("\n", ";", script))),
                    stdout = TRUE, stderr = TRUE, env = paste0("TMPDIR=", folder))
  expect_identical(output, character())
  expect_length(list.files(folder, all.files = TRUE, no.. = TRUE), 0)
  expect_identical(list_java_temp(), before)
})

test_that("Ctrl-C stops endless work, and the next call works", {
  session <- callr::r_session$new()
  withr::defer(session$close())
  session$run(function() {
    library(crossEstimation)
    set.seed(1)
    X <<- matrix(rnorm(3000 * 1500), 3000)
    d <<- data.frame(y = rowSums(X) + rnorm(3000), w = rep(0:1, 1500))
    ate(y ~ w, d)
    NULL
  })
  for (work in c(quote(ate.randomForest(X, d$y, d$w, ntree = 1e6)),
                 quote(ate(y ~ w, d, X, "lasso", repeats = 1000)),
                 quote(ate(y ~ w, d, X, "boost", repeats = 1000)))) {
    session$call(function(work) {
      stopped <- tryCatch(eval(work), interrupt = function(e) TRUE)
      is_idle <- function() system.time(Sys.sleep(0.5))[["user.self"]] < 0.05
      # The engine's threads must end too, however long that takes.
      while (!is_idle()) next
      stopped
    }, list(work))
    Sys.sleep(1.5)
    session$interrupt()
    session$poll_process(60000)
    expect_true(session$read()$result)
    expect_equal(session$run(function() nobs(ate(y ~ w, d))), 3000)
  }
})

test_that("a child forked before Java starts works, and one forked after gets advice", {
  results <- in_child(function() {
    library(crossEstimation)
    run <- function(i) tryCatch(coef(ate(len ~ supp, ToothGrowth))[[1]], error = conditionMessage)
    list(parallel::mclapply(1:2, run, mc.cores = 2), run(),
         parallel::mclapply(1:2, run, mc.cores = 2))
  })
  expect_equal(unlist(results[1:2]), rep(-3.7, 3))
  expect_match(unlist(results[[3]]), "forked.*makeCluster")
})

test_that("a JVM that another package started does no harm, and is not used after a fork", {
  results <- in_child(function() {
    rJava::.jinit()
    library(crossEstimation)
    run <- function(i) tryCatch(coef(ate(len ~ supp, ToothGrowth))[[1]], error = conditionMessage)
    list(parallel::mclapply(1:2, run, mc.cores = 2), run(), engine_info()$heap.mb,
         rJava::J("java.lang.Runtime")$getRuntime()$maxMemory() / 2^20)
  })
  expect_match(unlist(results[[1]]), "forked")
  expect_equal(results[[2]], -3.7)
  expect_equal(results[[3]], floor(results[[4]]))
  expect_lte(results[[3]], 1024)
})

test_that("the heap is generous unless the user chose one", {
  heap <- function(before) {
    in_child(function(before) {
      eval(before)
      crossEstimation::engine_info()$heap.mb
    }, before)
  }
  expect_gt(heap(quote(loadNamespace("rJava"))), 600)
  expect_lte(heap(quote(options(java.parameters = "-Xmx512m"))), 512)
})

test_that("a problem too large for the heap is refused, with the way to get more", {
  results <- in_child(function() {
    options(java.parameters = "-Xmx64m")
    library(crossEstimation)
    X <- matrix(0, 20000, 500)
    # A few huge clusters must cost no more than their rows.
    d <- data.frame(cluster = rep(1:6, each = 20000), x = rnorm(120000), y = rnorm(120000))
    list(tryCatch(ate.glmnet(X, rnorm(20000), rep(0:1, 10000)), error = conditionMessage),
         ate(y ~ I(cluster > 3), d, ~ x, "ols", clusters = ~ cluster)$effects$df)
  })
  expect_match(results[[1]], "needs about [0-9]+ MB.*options\\(java.parameters = \"-Xmx1g\"\\)")
  expect_equal(results[[2]], 4)
})

test_that("a forest's memory does not grow with its trees", {
  # Stored, these trees would take well over a hundred megabytes.
  expect_true(is.finite(in_child(function() {
    options(java.parameters = "-Xmx24m")
    crossEstimation::ate.randomForest(rnorm(2000), rnorm(2000), rep(0:1, 1000), 1, ntree = 5000)$var
  })))
})

test_that("an old or missing Java is answered with what to install", {
  expect_match(in_child(function() {
    rJava::.jinit()
    rJava::.jcall("java/lang/System", "S", "setProperty", "java.specification.version", "1.8")
    tryCatch(crossEstimation::engine_info(), error = conditionMessage)
  }), "needs Java 17 or newer.*apt install.*using Java 1.8")
  # A copy of rJava whose library cannot load is what a missing Java looks like from R.
  broken <- withr::local_tempdir()
  file.copy(system.file(package = "rJava"), broken, recursive = TRUE)
  writeLines("", file.path(broken, "rJava", "libs", "rJava.so"))
  expect_match(in_child(function(broken) {
    .libPaths(c(broken, .libPaths()))
    tryCatch(crossEstimation::engine_info(), error = conditionMessage)
  }, broken), "needs Java 17 or newer.*R CMD javareconf")
})

test_that("saved results print without Java", {
  file <- withr::local_tempfile()
  fits <- seeded(list(ate(y ~ w, frame_trial(), ~ .), cv_lasso(mtcars[-1], mtcars$mpg)))
  saveRDS(fits, file)
  result <- in_child(function(file) {
    library(crossEstimation)
    fits <- readRDS(file)
    list(capture.output(summary(fits[[1]]), coef(fits[[2]])), isNamespaceLoaded("rJava"))
  }, file)
  expect_identical(result, list(capture.output(summary(fits[[1]]), coef(fits[[2]])), FALSE))
})

test_that("long work shows a progress bar where one is wanted", {
  withr::local_options(crossEstimation.progress = TRUE)
  slow <- learner_custom(function(x, y, newx) {
    Sys.sleep(0.35)
    newx[, 1]
  })
  shown <- capture.output(fit <- ate(y ~ w, frame_trial(), ~ age, slow, folds = 3),
                          type = "message")
  expect_match(paste(shown, collapse = ""), "=\\| 100%")
})
