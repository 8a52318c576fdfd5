# dbplyr does not know this driver's class, and quotes names as standard SQL does.
connect <- function(env = parent.frame()) {
  emptied_mariadb(env = env, DBI::dbConnect(
    odbc::odbc(), driver = odbc_driver("libmaodbc.so"), socket = mariadb_socket(), uid = "tester",
    charset = "utf8mb4", initstmt = "SET sql_mode = 'ANSI_QUOTES'"
  ))
}

# The driver spoils the logicals of dplyr::collect(), which gives the cases their expected values.
put_logicals <- put_table
put_table <- function(connection, rows) {
  put_logicals(connection, list2DF(lapply(rows, function(x) if (is.logical(x)) x + 0L else x)))
}

source("mariadb-cases.R", local = TRUE)
