#' How the engine runs here
#'
#' Starts Java if it is not yet running. The first call also loads jblas and times it against the
#' engine's own matrix kernel, as the first large matrix product would.
#'
#' @return A list with the engine's `version`, the `java` version, the most that the heap may grow
#'   to (`heap.mb`), the number of `threads`, the `kernel` for large matrix products (`"jblas"` or
#'   `"java"`), and the `reason` for it.
#' @seealso `vignette("troubleshooting", "crossEstimation")`
#' @examples
#' engine_info()
#' @export
engine_info <- function() {
  structure(engine_call("engine_info"), class = "engine_info")
}

#' @export
print.engine_info <- function(x, ...) {
  cat("crossEstimation engine ", x$version, "\n",
      "Java:    ", x$java, "\n",
      "Heap:    up to ", x$heap.mb, " MB\n",
      "Threads: ", x$threads, "\n",
      "Kernel:  ", x$kernel, " (", x$reason, ")\n", sep = "")
  invisible(x)
}
