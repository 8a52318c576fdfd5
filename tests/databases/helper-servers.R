# Reaches the servers that tools/with-databases starts.

# Without the folders, a driver would look for a server that is not the tests' own.
server_folder <- function(variable) {
  if (!nzchar(Sys.getenv("MARIADB_FOLDER"))) stop("Run these tests with `make test-databases`.")
  Sys.getenv(variable)
}

mariadb_socket <- function() file.path(server_folder("MARIADB_FOLDER"), "socket")

odbc_driver <- function(file) Sys.glob(file.path("/usr/lib/*/odbc", file))[1]

emptied_postgresql <- function(connection, env) {
  withr::defer(DBI::dbDisconnect(connection), env)
  execute(connection, "SET client_min_messages = error", "DROP SCHEMA public CASCADE",
          "CREATE SCHEMA public")
}

emptied_mariadb <- function(connection, env) {
  withr::defer(DBI::dbDisconnect(connection), env)
  execute(connection, "DROP DATABASE IF EXISTS trials", "CREATE DATABASE trials", "USE trials")
}
