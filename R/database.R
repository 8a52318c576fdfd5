# Talks to the database behind a dbplyr table. It only ever reads. Its SQL is written as text,
# since dbplyr takes time that grows with the square of a query's columns.

fetching_advice <- "Or leave out `in_database`, so that the rows are fetched a chunk at a time."

refuse_in_database <- function(..., advice = NULL) {
  fail(..., " is not supported with `in_database = TRUE`. ",
       if (is.null(advice)) sub("^Or l", "L", fetching_advice) else paste(advice, fetching_advice))
}

require_database_table <- function(data) {
  if (!inherits(data, "tbl_sql")) {
    fail("`in_database = TRUE` needs a dbplyr table, as from dplyr::tbl(connection, \"users\"), ",
         "but `data` is ", if (is_arrow(data)) "from Arrow" else describe(data),
         ". Leave out `in_database`.")
  }
}

# `read` is given the result, which is cleared whatever happens.
query_database <- function(connection, query, read = fetch_rows) {
  run <- function() {
    result <- DBI::dbSendQuery(connection, query)
    on.exit(if (is_open(result)) DBI::dbClearResult(result))
    read(result)
  }
  # The connection can be tried only once the query has let go of it.
  interrupted <- FALSE
  on.exit(if (interrupted) message("Interrupted. ", describe_connection(connection)))
  tryCatch(withCallingHandlers(run(), interrupt = function(i) {
    interrupted <<- TRUE
    clear_interrupted(connection)
  }), error = function(e) {
    fail("The database stopped: ", trimws(conditionMessage(e)), "\n",
         describe_connection(connection))
  })
}

# RPostgreSQL heeds an interrupt only once its query is done, and before it has given the result to
# anyone who could clear it. It allows one result at a time, so that one is ours.
clear_interrupted <- function(connection) {
  if (inherits(connection, "PostgreSQLConnection")) {
    lapply(DBI::dbListResults(connection), DBI::dbClearResult)
  }
}

describe_connection <- function(connection) {
  fault <- tryCatch({
    DBI::dbClearResult(DBI::dbSendQuery(connection, "SELECT 1"))
    NULL
  }, error = conditionMessage)
  paste("Nothing was written to it, and the connection", if (is.null(fault)) "still works." else
    paste0("cannot be used until you reconnect, or end its transaction: ", trimws(fault)))
}

# A `source` has a `connection`, its `dialect`, and a `query` of the rows. `columns` are SQL, by the
# names that they are to have, and `ending` is what follows FROM.
with_select <- function(source, columns, ending = NULL) {
  if (!is.null(names(columns))) columns <- paste(columns, "AS", names(columns))
  # The user's query may end in a comment.
  source$query <- paste0("SELECT ", toString(columns), " FROM (", source$query, "\n) AS q ", ending)
  source
}

# Replaces some of the columns, and keeps the rest.
with_columns <- function(source, columns) {
  if (!length(columns)) return(source)
  kept <- stats::setNames(nm = unname(source$aliases))
  with_select(source, replace(kept, names(columns), columns))
}

fetch_select <- function(source, columns, ending = NULL, ...) {
  query_database(source$connection, with_select(source, columns, ending)$query, ...)
}

# One row as a vector. Each column is converted by itself, since a driver may give it as integer64.
fetch_numbers <- function(source, columns) {
  vapply(fetch_select(source, columns), as.double, 0, USE.NAMES = FALSE)
}

aggregates <- function(name, values, prefix) {
  stats::setNames(sprintf("%s(%s)", name, values), sprintf("%s%d", prefix, seq_along(values)))
}
