# A summary as R keeps it: the engine's bytes, and what only R knows of the rows.

summary_format <- 4L

new_trial_moments <- function(reply, described) {
  sealed(c(list(format = summary_format, bytes = reply$bytes,
                rows = stats::setNames(reply$rows, reply$arms), covariates = reply$covariates),
           described))
}

sealed <- function(fields) {
  fields$seal <- NULL
  structure(c(fields, seal = seal_of(fields)), class = "trial_moments")
}

# A checksum of R's fields, tied to the one that ends the bytes. It is part of the stored format.
seal_of <- function(fields) {
  fields <- Filter(length, unclass(fields)[names(fields) != "seal"])
  fields$bytes <- utils::tail(fields$bytes, 4)
  as_text <- function(x) {
    values <- if (is.numeric(x)) sprintf("%.17g", as.double(unclass(x))) else as.character(x)
    c(mode(x), names(x), levels(x), values)
  }
  texts <- c(names(fields), unlist(lapply(fields, as_text), use.names = FALSE))
  codes <- as.integer(charToRaw(paste(as_utf8(texts), collapse = "\n")))
  # The codes are the coefficients of a polynomial, modulo a prime small enough for exact products.
  prime <- 67108859
  powers <- 257
  while (length(powers) < length(codes)) {
    powers <- c(powers, (powers * powers[length(powers)]) %% prime)
  }
  sum((codes * powers[seq_along(codes)]) %% prime) %% prime
}

# Returns it with the fields of the current format.
check_summary <- function(x) {
  if (!inherits(x, "trial_moments")) {
    fail("Only results of trial_moments() can be merged, but one is ", describe(x), ".")
  }
  if (!is.list(x) || !is_number(x[["format"]])) refuse_damaged("format")
  if (x$format > summary_format) {
    fail("The summary has format version ", x$format, ", but this release reads only versions 1 ",
         "to ", summary_format, ". Update crossEstimation.")
  }
  require_fields(x)
  if (x$format == 1) return(replace(x, "outcomes", x$roles[["outcome"]]))
  if (!identical(x[["seal"]], seal_of(x))) {
    fail("The summary is damaged: it has been altered or cut short. Restore it, or make it again ",
         "with trial_moments().")
  }
  x
}

require_fields <- function(x) {
  whole <- c(bytes = is.raw(x$bytes) && length(x$bytes) > 8,
             format = is.raw(x$bytes) && as.integer(x$bytes[8]) == x$format,
             rows = is.numeric(x$rows) & !anyNA(x$rows),
             roles = is.character(x$roles) & identical(names(x$roles), c("outcome", "treatment")),
             arm.values = is.atomic(x$arm.values) & length(x$arm.values) >= length(x$rows),
             dropped = is_number(x$dropped))
  if (!all(whole)) refuse_damaged(names(which(!whole))[1])
}

refuse_damaged <- function(field) {
  fail("The summary is damaged: its `", field, "` is missing or altered. Make it again with ",
       "trial_moments().")
}

#' @export
print.trial_moments <- function(x, ...) {
  cat("Summary of ", paste(x$roles, collapse = " ~ "), ": ", format_count(sum(x$rows)), " rows, ",
      length(x$covariates), " covariates, ", x$folds, " folds, seed ", x$seed, "\n",
      "Arms: ", toString(paste0("\"", names(x$rows), "\" (", format_count(x$rows), ")")), "\n",
      sep = "")
  said <- Filter(length, list(Blocks = x$blocks, Weights = x$weighted.by, Subgroups = x$subgroups))
  cat(sprintf("%s: %s\n", names(said), vapply(said, toString, "")), sep = "")
  invisible(x)
}
