connect <- function(env = parent.frame()) {
  emptied_postgresql(env = env, DBI::dbConnect(
    odbc::odbc(), driver = odbc_driver("psqlodbcw.so"), servername = server_folder("PGHOST"),
    uid = "tester", database = "postgres"
  ))
}

source("postgresql-cases.R", local = TRUE)
