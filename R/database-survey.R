# The pass over a database table that looks for repeated ids. The id is its column c1.

# One row: how many rows repeat an id, and any `more` aggregates.
survey_columns <- function(table, more = NULL) {
  # n_distinct() would count a missing id on some databases.
  repeats <- dbplyr::sql(sprintf("COUNT(%1$s) - COUNT(DISTINCT %1$s)", quoted(table, "c1")))
  fetch_table(with_calls(dplyr::summarise, table, c(list(repeats = repeats), more)))
}

# Where ids are numbers within a billion of each other, DuckDB can show ten times as fast that none
# is repeated. FALSE if it has not.
differ_in_bitmap <- function(source) {
  if (source$dialect$name != "DuckDB" || source$types[[1]] == "label") return(FALSE)
  ask <- function(...) {
    as.double(fetch_table(with_calls(dplyr::summarise, source$table, list(...))))
  }
  ends <- ask(l = quote(MIN(c1)), m = quote(MAX(c1)))
  if (!isTRUE(diff(ends) < 1e9 && max(abs(ends)) < 2^52)) return(FALSE)
  bits <- sprintf("BITSTRING_AGG(CAST(c1 AS BIGINT), (%.0f)::BIGINT, (%.0f)::BIGINT)",
                  floor(ends[1]), ceiling(ends[2]))
  ask(repeats = bquote(COUNT(c1) - BIT_COUNT(.(dbplyr::sql(bits))))) == 0
}

warn_of_repeats <- function(survey) {
  repeats <- as.double(survey$repeats)
  if (isTRUE(repeats > 0)) {
    warn_of_repeated_ids(paste0("some values, in ", format_count(repeats), " extra ",
                                if (repeats == 1) "row," else "rows,"))
  }
}

# SQLite lets any column hold text, which a sum would take as 0, and declares no type for a computed
# column. So the pass that looks for repeated ids looks at the types too.
stored_types <- function(table, declared, names) {
  typed <- sprintf("TYPEOF(%s)", quoted(table, names(declared)))
  survey <- survey_columns(table, aggregates("MAX", typed, "t"))
  warn_of_repeats(survey)
  has.text <- unlist(survey[-1]) %in% "text"
  for (name in names[has.text & declared %in% c("whole", "number")]) {
    fail("`", name, "` is a column of numbers, but holds text in some rows. Make those NULL.")
  }
  undeclared <- declared == "logical"
  replace(declared, undeclared, ifelse(has.text[undeclared], "label", "number"))
}
