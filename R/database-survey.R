# The passes over a database table that come before the sums. They look at its ids, which are its
# column c1, and at values that the sums would get wrong.

# Adds `repeated.id`, if any is, and `id.length`, that of the longest unless they are numbers.
with_surveyed_ids <- function(source) {
  is.number <- source$types[[1]] != "label"
  survey <- if (is.null(source$survey)) survey_bitmap(source) else source$survey
  if (is.null(survey)) {
    source <- without_nan_ids(source)
    survey <- survey_columns(source, is.number)
  }
  repeats <- as.double(survey$repeats)
  if (isTRUE(repeats > 0)) {
    source$repeated.id <- paste0("some values, in ", format_count(repeats), " extra ",
                                 if (repeats == 1) "row," else "rows,")
  }
  # R too holds a longer number as text.
  if (is.number && !isTRUE(survey$largest > 2^53)) return(source)
  length <- sprintf(source$dialect$length, sprintf(source$dialect$text, "c1"))
  c(source, id.length = max(1, fetch_numbers(source, aggregates("MAX", length, "l")), na.rm = TRUE))
}

# NULLIF would make a double of a long integer.
without_nan_ids <- function(source) {
  if (source$types[[1]] != "number" || !source$dialect$has.nan) return(source)
  with_columns(source, c(c1 = sprintf("CASE WHEN c1 <> %s THEN c1 END", sql_nan(source$dialect))))
}

# One row: how many rows repeat an id, the `largest` if they are numbers, and any `more` aggregates.
survey_columns <- function(source, is.number, more = NULL) {
  largest <- if (is.number) c(largest = sprintf(source$dialect$double, "MAX(ABS(c1))"))
  fetch_select(source, c(repeats = "COUNT(c1) - COUNT(DISTINCT c1)", largest, more))
}

# Where ids are numbers within a billion of each other, DuckDB can show ten times as fast that none
# is repeated, or NaN. NULL if it has not.
survey_bitmap <- function(source) {
  if (source$dialect$name != "DuckDB" || source$types[[1]] == "label") return(NULL)
  ends <- fetch_numbers(source, c(l = "CAST(MIN(c1) AS DOUBLE)", m = "CAST(MAX(c1) AS DOUBLE)"))
  if (!isTRUE(diff(ends) < 1e9 && max(abs(ends)) < 2^52)) return(NULL)
  bits <- sprintf("BITSTRING_AGG(CAST(c1 AS BIGINT), (%.0f)::BIGINT, (%.0f)::BIGINT)",
                  floor(ends[1]), ceiling(ends[2]))
  survey <- fetch_select(source, c(repeats = sprintf("COUNT(c1) - BIT_COUNT(%s)", bits)))
  if (as.double(survey$repeats) == 0) survey
}

# SQLite lets any column hold text, which a sum would take as 0, and declares no type for a computed
# column. So its survey looks at the types too. It sorts numbers before text, and blobs last.
with_stored_types <- function(source) {
  columns <- source$aliases
  source$survey <- survey_columns(source, TRUE, c(
    aggregates("TYPEOF", sprintf("MIN(%s)", columns), "t"),
    aggregates("TYPEOF", sprintf("MAX(%s)", columns), "u")
  ))
  lowest <- unlist(source$survey[paste0("t", seq_along(columns))])
  highest <- unlist(source$survey[paste0("u", seq_along(columns))])
  mixed <- highest == "text" & lowest != "text"
  for (name in names(columns)[mixed & source$types %in% c("whole", "number")]) {
    refuse_text_among_numbers(name)
  }
  source$types[source$types == "logical"] <- "number"
  source$types[highest == "text"] <- "label"
  source$types[highest == "blob"] <- "blob"
  # The driver would make numbers of the texts, if a number came first.
  texts <- sprintf(source$dialect$exact.text, sprintf(source$dialect$text, columns))
  with_columns(source, stats::setNames(texts, columns)[mixed])
}

# Terms are computed in doubles, in which codes beyond 2^53 run together. No type of whole numbers
# reaches 1e66, so a larger value is a measurement, or is infinite.
require_short_codes <- function(source, names) {
  names <- intersect(names, names(source$types)[source$types %in% c("whole", "number")])
  if (!length(names)) return()
  sizes <- sprintf("ABS(%s)", sprintf(source$dialect$double, source$aliases[names]))
  long <- sprintf("CASE WHEN %s BETWEEN %s AND 1e66 THEN 1 ELSE 0 END", sizes, sql_literal(2^53))
  for (name in names[fetch_numbers(source, aggregates("MAX", long, "l")) %in% 1]) {
    refuse_in_database("`", name, "` holds codes beyond 2^53, which run together as numbers. A ",
                       "term that computes with them",
                       advice = "Use the column as it is, or compute with dplyr::mutate().")
  }
}
