# Talks to the database behind a dbplyr table. It only ever reads.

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

# What differs between databases. One that is not known gets standard SQL.
dialect_of <- function(connection) {
  name <- if (inherits(connection, "SQLiteConnection")) "SQLite" else
    if (inherits(connection, c("PostgreSQLConnection", "PqConnection"))) "PostgreSQL" else
      if (inherits(connection, "duckdb_connection")) "DuckDB" else "The database"
  double <- dbplyr::sql(DBI::dbDataType(connection, 0.5)[[1]])
  cast <- function(value, type = double) bquote(CAST(.(value) %AS% .(type)))
  list(name = name, cast = cast, has.nan = name %in% c("PostgreSQL", "DuckDB"),
       infinity = if (name == "SQLite") dbplyr::sql("9e999") else cast("Infinity"),
       log = "LN", code = if (name == "SQLite") "UNICODE" else "ASCII",
       exact.text = switch(name, SQLite = "%s COLLATE BINARY", PostgreSQL = ,
                           DuckDB = "CAST(%s AS TEXT) COLLATE \"C\""),
       most.columns = switch(name, SQLite = 2000, DuckDB = 10000, 1664))
}

# An older SQLite has no functions of numbers but RSQLite's, in which LOG is the natural logarithm.
with_sqlite_math <- function(dialect, connection) {
  if (!inherits(try(DBI::dbGetQuery(connection, "SELECT LN(1)"), silent = TRUE), "try-error")) {
    return(dialect)
  }
  RSQLite::initExtension(connection)
  replace(dialect, "log", "LOG")
}

# `read` is given the result, which is cleared whatever happens.
query_database <- function(connection, query, read = function(result) DBI::dbFetch(result, -1)) {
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

fetch_table <- function(table, ...) {
  query_database(dbplyr::remote_con(table), dbplyr::remote_query(table), ...)
}

# By column: "whole", "number", "logical", "text", another "label", or else the type's own name.
column_types <- function(table) {
  # A driver may warn of types that it does not know.
  info <- suppressWarnings(fetch_table(utils::head(table, 0), DBI::dbColumnInfo))
  declared <- tolower(info$type)
  types <- if (is.null(info$Sclass)) declared else ifelse(grepl("^int", declared), "integer",
                                                          tolower(info$Sclass))
  known <- c(integer = "whole", integer64 = "whole", double = "number", numeric = "number",
             logical = "logical", character = "text", factor = "label", date = "label")[types]
  known[declared == "date"] <- "label"
  stats::setNames(ifelse(is.na(known) | grepl("^time|^interval", declared), declared, known),
                  colnames(table))
}

# By column, the levels of PostgreSQL's enums in their order. Its drivers give an enum as text.
enum_levels <- function(table, types = column_types(table)) {
  connection <- dbplyr::remote_con(table)
  if (dialect_of(connection)$name != "PostgreSQL") return(list())
  others <- names(types)[!types %in% c("whole", "number", "logical")]
  Filter(length, lapply(stats::setNames(nm = others), function(name) {
    query_database(connection, paste0(
      "SELECT CAST(enumlabel AS TEXT) AS label FROM pg_catalog.pg_enum WHERE enumtypid = ",
      "pg_typeof((SELECT ", DBI::dbQuoteIdentifier(connection, name), " FROM (",
      dbplyr::remote_query(table), ") AS q LIMIT 0)) ORDER BY enumsortorder"
    ))$label
  }))
}

with_enums_as_text <- function(table, enums) {
  if (!length(enums)) return(table)
  casts <- lapply(stats::setNames(nm = names(enums)), function(name) {
    call("as.character", as.name(name))
  })
  do.call(dplyr::mutate, c(list(table), casts))
}

with_enums <- function(rows, enums) {
  for (name in intersect(names(enums), names(rows))) {
    rows[[name]] <- factor(rows[[name]], enums[[name]])
  }
  rows
}
