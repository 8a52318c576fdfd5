# R picks the unit of a time difference from the values at hand, so it can differ between columns
# and between chunks. An outcome's times are put in one unit, and every unit is recorded.

unit_names <- c("secs", "mins", "hours", "days", "weeks")

is_duration <- function(x) inherits(x, "difftime")

time_units <- function(columns) vapply(Filter(is_duration, columns), units, "")

# In the unit of another, if both are time differences.
in_unit_of <- function(x, other) {
  if (is_duration(x) && is_duration(other)) units(x) <- units(other)
  x
}

# The unit of a term, by its `name`; or if it is no time difference, the units of those inside it.
units_of_term <- function(term, name, value, sources, mask) {
  if (is_duration(value)) return(stats::setNames(units(value), name))
  timed <- any(vapply(sources, inherits, NA, c("difftime", "Date", "POSIXt"))) ||
    any(grepl("difftime|POSIX|Date|strptime|^(ymd|dmy|mdy)", all.names(term)))
  if (timed) lost_units(term, mask)
}

# As of `end - start` in as.numeric(end - start).
lost_units <- function(term, mask) {
  if (!is.call(term) || head_of(term) %in% c("$", "[[", "function") ||
        any(unlist(Filter(is.character, operands(term))) %in% unit_names)) {
    return(NULL)
  }
  parts <- Filter(is.language, operands(term))
  values <- lapply(parts, function(part) {
    tryCatch(suppressWarnings(eval(part, mask)), error = function(e) NULL)
  })
  names(values) <- vapply(lapply(parts, without_parentheses), column_name, "")
  durations <- vapply(values, is_duration, NA)
  # R compares and divides two time differences in one unit.
  if (sum(durations) == 2 && head_of(term) %in% c("/", comparisons)) return(NULL)
  c(time_units(values), do.call(c, unname(lapply(parts[!durations], lost_units, mask))))
}

warn_of_mixed_units <- function(units, name) {
  if (length(unique(units)) > 1) {
    warning("The outcome `", name, "` mixes units of time: ", describe_units(units), ". Give each ",
            "the same, as with as.numeric(", names(units)[1], ", units = \"", units[[1]], "\").",
            call. = FALSE)
  }
}

describe_units <- function(units) toString(paste(names(units), "in", units))

check_same_units <- function(x, y) {
  for (name in intersect(names(x), names(y))) {
    if (x[[name]] != y[[name]]) {
      fail("`", name, "` is in ", x[[name]], " in one summary and in ", y[[name]], " in the ",
           "other. Fix its unit, as with as.numeric(", name, ", units = \"hours\").")
    }
  }
}

is_date <- function(x) inherits(x, c("Date", "POSIXt"))

# A spreadsheet counts from the end of 1899, or from 1904, and so saves a duration as a time then.
is_clock_time <- function(x) {
  if (!inherits(x, "POSIXt") || all(is.na(x))) return(FALSE)
  all(format(range(x, na.rm = TRUE), "%Y") %in% c("1899", "1900", "1904"))
}

# How to make a duration of a date.
duration_advice <- function(x, name) {
  if (!is_clock_time(x)) return(paste0("Subtract its start, as in ", name, " - start."))
  start <- format(min(x, na.rm = TRUE), "%Y-%m-%d")
  start <- if (start >= "1904") "1904-01-01" else min(start, "1899-12-31")
  sprintf(paste("If a spreadsheet saved a duration so, counting from %s, write",
                "difftime(%s, as.POSIXct(\"%s\", \"%s\"), units = \"secs\")."),
          start, name, start, c(attr(x, "tzone"), "")[1])
}

check_clock_times <- function(x, name, term, table) {
  if (is_clock_time(x) && !any(c("-", "difftime", "format") %in% all.names(term))) {
    table$warned[name] <- paste0("`", name, "` holds dates and times near 1900, which count as ",
                                 "seconds before 1970. ", duration_advice(x, name))
  }
}

# `dates` are by name. A ratio needs a true zero, and theirs is only a convention.
refuse_dates <- function(dates, contrast = "ratio") {
  if (length(dates) && contrast != "difference") {
    fail("`", names(dates)[1], "` holds dates or clock times, which have no ratio. ",
         duration_advice(dates[[1]], names(dates)[1]))
  }
}
