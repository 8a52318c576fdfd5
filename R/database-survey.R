# The pass over a database table that looks at its ids, which are its column c1.

# Adds `repeated.id`, if any is, and `id.length`, that of the longest unless they are numbers.
with_surveyed_ids <- function(source) {
  is.number <- source$types[[1]] != "label"
  survey <- if (is.null(source$survey)) survey_bitmap(source) else source$survey
  if (is.null(survey)) {
    source$table <- without_nan_ids(source)
    survey <- survey_columns(source$table, source$dialect, is.number)
  }
  repeats <- as.double(survey$repeats)
  if (isTRUE(repeats > 0)) {
    source$repeated.id <- paste0("some values, in ", format_count(repeats), " extra ",
                                 if (repeats == 1) "row," else "rows,")
  }
  # R too holds a longer number as text.
  if (is.number && !isTRUE(survey$largest > 2^53)) return(source)
  longest <- summarise_table(source$table, list(l = quote(MAX(LENGTH(as.character(c1))))))
  c(source, id.length = max(1, as.double(longest$l), na.rm = TRUE))
}

# NULLIF would make a double of a long integer.
without_nan_ids <- function(source) {
  if (source$types[[1]] != "number" || !source$dialect$has.nan) return(source$table)
  known <- bquote(ifelse(c1 != .(source$dialect$cast("NaN")), c1, NA))
  with_calls(dplyr::mutate, source$table, list(c1 = known))
}

summarise_table <- function(table, calls) fetch_table(with_calls(dplyr::summarise, table, calls))

# One row: how many rows repeat an id, the `largest` if they are numbers, and any `more` aggregates.
survey_columns <- function(table, dialect, is.number, more = NULL) {
  # n_distinct() would count a missing id on some databases.
  repeats <- dbplyr::sql(sprintf("COUNT(%1$s) - COUNT(DISTINCT %1$s)", quoted(table, "c1")))
  largest <- if (is.number) list(largest = dialect$cast(quote(MAX(ABS(c1)))))
  summarise_table(table, c(list(repeats = repeats), largest, more))
}

# Where ids are numbers within a billion of each other, DuckDB can show ten times as fast that none
# is repeated, or NaN. NULL if it has not.
survey_bitmap <- function(source) {
  if (source$dialect$name != "DuckDB" || source$types[[1]] == "label") return(NULL)
  ends <- as.double(summarise_table(source$table, list(l = quote(MIN(c1)), m = quote(MAX(c1)))))
  if (!isTRUE(diff(ends) < 1e9 && max(abs(ends)) < 2^52)) return(NULL)
  bits <- sprintf("BITSTRING_AGG(CAST(c1 AS BIGINT), (%.0f)::BIGINT, (%.0f)::BIGINT)",
                  floor(ends[1]), ceiling(ends[2]))
  survey <- summarise_table(source$table,
                            list(repeats = bquote(COUNT(c1) - BIT_COUNT(.(dbplyr::sql(bits))))))
  if (as.double(survey$repeats) == 0) survey
}

# SQLite lets any column hold text, which a sum would take as 0, and declares no type for a computed
# column. So its survey looks at the types too. It sorts numbers before text, and blobs last.
survey_sqlite <- function(table, dialect) {
  columns <- quoted(table, colnames(table))
  survey_columns(table, dialect, TRUE, c(aggregates("TYPEOF", sprintf("MIN(%s)", columns), "t"),
                                         aggregates("TYPEOF", sprintf("MAX(%s)", columns), "u")))
}

stored_types <- function(survey, declared, names) {
  lowest <- unlist(survey[paste0("t", seq_along(names))])
  highest <- unlist(survey[paste0("u", seq_along(names))])
  for (name in names[highest == "text" & lowest != "text" & declared %in% c("whole", "number")]) {
    fail("`", name, "` is a column of numbers, but holds text in some rows. Make those NULL.")
  }
  types <- replace(declared, declared == "logical", "number")
  replace(replace(types, highest == "text", "label"), highest == "blob", "blob")
}
