# Which database is behind a connection, and how its SQL is written. Only databases that
# tests/databases runs are known here, since SQL that runs elsewhere may still mean something else.

# The texts with %s are forms for sprintf(). `code` gives the Unicode number of one character.
standard_sql <- list(
  double = "CAST(%s AS DOUBLE PRECISION)", whole = "CAST(%s AS BIGINT)", text = "CAST(%s AS TEXT)",
  exact.text = "CAST(%s AS TEXT) COLLATE \"C\"", length = "LENGTH(%s)", code = "ASCII(%s)",
  remainder = "(%s %% %s)", log = "LN", has.nan = TRUE, has.infinity = TRUE,
  infinity = "CAST('Infinity' AS DOUBLE PRECISION)"
)

dialects <- list(
  PostgreSQL = list(most.columns = 1664),
  DuckDB = list(most.columns = 10000),
  SQLite = list(most.columns = 2000, exact.text = "%s COLLATE BINARY", code = "UNICODE(%s)",
                has.nan = FALSE, infinity = "9e999"),
  # Any number in the place of infinity could end in a finite result, so a row that needs one
  # makes the query fail.
  MariaDB = list(most.columns = 2000, double = "CAST(%s AS DOUBLE)", whole = "CAST(%s AS SIGNED)",
                 text = "CONVERT(%s USING utf8mb4)", length = "CHAR_LENGTH(%s)",
                 exact.text = "CONVERT(%s USING utf8mb4) COLLATE utf8mb4_nopad_bin",
                 code = "ORD(CONVERT(%s USING utf32))", has.nan = FALSE, has.infinity = FALSE,
                 infinity = "EXP(1000)")
)

dialect_of <- function(connection) {
  name <- database_name(connection)
  if (!name %in% names(dialects)) {
    fail("`in_database = TRUE` works on ", toString(names(dialects)[-1]), " and ",
         names(dialects)[1], ", but this table is in ", name, ". Leave out `in_database`, so that ",
         "the rows are fetched a chunk at a time.")
  }
  c(name = name, utils::modifyList(standard_sql, dialects[[name]]))
}

# One of the names of `dialects`, or else words for a message.
database_name <- function(connection) {
  if (inherits(connection, "SQLiteConnection")) return("SQLite")
  if (inherits(connection, "duckdb_connection")) return("DuckDB")
  if (inherits(connection, c("RedshiftConnection", "Redshift"))) return("Redshift")
  said <- if (inherits(connection, "OdbcConnection")) DBI::dbGetInfo(connection)$dbms.name
  if (inherits(connection, c("PostgreSQLConnection", "PqConnection", "MariaDBConnection")) ||
        any(said %in% c("PostgreSQL", "MariaDB", "MySQL"))) {
    return(server_name(connection))
  }
  if (length(said)) return(paste(said, "through odbc"))
  paste("a database of the class", class(connection)[1])
}

# The drivers of PostgreSQL and MariaDB reach many other servers, which all answer this. Those that
# imitate PostgreSQL give an old version, or add their own name to the version or at the end.
server_name <- function(connection) {
  version <- query_database(connection, "SELECT VERSION() AS version")[[1]]
  if (grepl("^PostgreSQL [1-9][0-9][.a-z0-9]*[ ,].*(32|64)-bit$", version)) return("PostgreSQL")
  if (grepl("^(10\\.([4-9]|[1-9][0-9])|1[1-9]|[2-9][0-9])\\..*MariaDB", version)) return("MariaDB")
  paste0(if (grepl("^[0-9][^M]*$", version)) "MySQL, or ", "a server of the version \"", version,
         "\"")
}

# An older SQLite has no functions of numbers but RSQLite's, in which LOG is the natural logarithm.
with_sqlite_math <- function(dialect, connection) {
  if (!inherits(try(DBI::dbGetQuery(connection, "SELECT LN(1)"), silent = TRUE), "try-error")) {
    return(dialect)
  }
  RSQLite::initExtension(connection)
  replace(dialect, "log", "LOG")
}
