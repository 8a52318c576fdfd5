# Fetches rows from any DBI result, and sees to the values that drivers are known to spoil.

# RSQLite gives a column the type of a chunk's first value, and only warns that it made numbers of
# the others. `needed` names the columns that matter, and "." all of them.
fetch_rows <- function(result, size = -1, needed = ".") {
  changed <- paste0("(?s)^Column `(.*)`: mixed type, first seen values of type (?:integer|real)",
                    ".*coercing other values of type .*(?:string|blob).*")
  lost <- character()
  rows <- withCallingHandlers(DBI::dbFetch(result, size), warning = function(w) {
    if (grepl(changed, conditionMessage(w), perl = TRUE)) {
      lost <<- c(lost, sub(changed, "\\1", conditionMessage(w), perl = TRUE))
      invokeRestart("muffleWarning")
    }
  })
  for (name in lost[lost %in% needed | "." %in% needed]) refuse_text_among_numbers(name)
  with_valid_logicals(rows)
}

refuse_text_among_numbers <- function(name) {
  written <- deparse1(as.name(name), backtick = TRUE)
  fail("`", name, "` is a column of numbers, but holds text in some rows, which SQLite would read ",
       "as 0. Make those NULL: for blanks, with NULLIF in SQL, or dplyr::mutate(table, ", written,
       " = na_if(", written, ", \"\")).")
}

# MariaDB's ODBC driver sets only the lowest byte of a logical. With whatever the other bytes held,
# R would take FALSE as TRUE.
with_valid_logicals <- function(rows) {
  for (k in which(vapply(rows, is.logical, NA))) rows[[k]] <- as.integer(rows[[k]]) %% 256L != 0
  rows
}
