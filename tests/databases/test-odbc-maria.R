# dbplyr does not know this driver's class, and quotes names as standard SQL does.
connect <- function(env = parent.frame()) {
  emptied_mariadb(env = env, DBI::dbConnect(
    odbc::odbc(), driver = odbc_driver("libmaodbc.so"), socket = mariadb_socket(), uid = "tester",
    charset = "utf8mb4", initstmt = "SET sql_mode = 'ANSI_QUOTES'"
  ))
}

source("mariadb-cases.R", local = TRUE)
