#' How the engine runs here
#'
#' Starts Java if it is not yet running. The first call also times R's BLAS, as the first large
#' matrix product would.
#'
#' @return A list with the engine's `version`, the `java` version, the most that the heap may grow
#'   to (`heap.mb`), the number of `threads`, the `kernel` for large matrix products (`"jblas"` or
#'   `"java"`), the `reason` for it, and the file of R's `blas`, which jblas calls.
#' @seealso `vignette("troubleshooting", "crossEstimation")`
#' @examples
#' engine_info()
#' @export
engine_info <- function() {
  structure(c(engine_call("engine_info"), blas = blas_file()), class = "engine_info")
}

blas_file <- function() {
  file <- extSoftVersion()[["BLAS"]]
  if (nzchar(file)) file else "R's own"
}

#' @export
print.engine_info <- function(x, ...) {
  cat("crossEstimation engine ", x$version, "\n",
      "Java:    ", x$java, "\n",
      "Heap:    up to ", x$heap.mb, " MB\n",
      "Threads: ", x$threads, "\n",
      "Kernel:  ", x$kernel, " (", x$reason, ")\n",
      "BLAS:    ", x$blas, if (x$kernel == "java") " (not used by the engine)", "\n", sep = "")
  invisible(x)
}
