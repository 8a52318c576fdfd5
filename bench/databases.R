# Summing in a database, beside a plain GROUP BY of the same sums and beside fetching the rows:
# `make bench-databases`. The argument names the databases that this R can reach.

connect <- function(database, file) {
  switch(database, duckdb = DBI::dbConnect(duckdb::duckdb(file)),
         sqlite = DBI::dbConnect(RSQLite::SQLite(), file),
         DBI::dbConnect(RPostgreSQL::PostgreSQL(), host = Sys.getenv("PGHOST"), user = "tester",
                        dbname = "postgres"))
}

# Runs in a process of its own, so that the peak memory is that of one route.
measure <- function(connect, database, file, rows, route) {
  library(crossEstimation)
  connection <- connect(database, file)
  name <- paste0("users", rows)
  numbers <- c("y", paste0("x", 1:5))
  summarise <- function(...) {
    trial_moments(y ~ w, dplyr::tbl(connection, name), reformulate(c(numbers[-1], "country")),
                  ~ id, ...)
  }
  products <- outer(numbers, numbers, paste, sep = " * ")[lower.tri(diag(6), diag = TRUE)]
  plain <- paste("SELECT w, country, id % 10, COUNT(*),",
                 toString(sprintf("SUM(%s)", c(numbers, products))), "FROM", name,
                 "GROUP BY w, country, id % 10")
  run <- switch(route, plain = function() DBI::dbGetQuery(connection, plain), fetched = summarise,
                summed = function() summarise(in_database = TRUE))
  engine_info()
  gc(reset = TRUE)
  times <- numeric()
  while (sum(times) < 8 && length(times) < 7) times <- c(times, system.time(run())[[3]])
  c(seconds = median(times), r.mb = sum(gc()[, 6]))
}

fill <- function(database, file, rows) {
  connection <- connect(database, file)
  on.exit(DBI::dbDisconnect(connection))
  uniform <- if (database == "sqlite") "(random() / 1.8e19 + 0.5)" else "random()"
  ids <- if (database == "sqlite") {
    sprintf("(WITH RECURSIVE s(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM s LIMIT %d) %s)",
            rows, "SELECT id FROM s")
  } else {
    sprintf("generate_series(1, %d) AS s(id)", rows)
  }
  DBI::dbExecute(connection, paste0(
    "CREATE TABLE users", rows, " AS SELECT id, CAST(", uniform, " < 0.5 AS INTEGER) AS w, ",
    "'country ' || CAST(5 * ", uniform, " AS INTEGER) AS country, ",
    toString(paste(uniform, "AS", c("y", paste0("x", 1:5)))), " FROM ", ids
  ))
  if (database == "postgresql") DBI::dbExecute(connection, paste0("VACUUM ANALYZE users", rows))
}

bench_database <- function(database) {
  file <- tempfile()
  on.exit(unlink(file))
  for (rows in c(1000000L, 10000000L)) fill(database, file, rows)
  on <- function(rows, route) callr::r(measure, list(connect, database, file, rows, route))
  found <- sapply(c("plain", "summed", "fetched"), on, rows = 10000000L)
  seconds <- found["seconds", ]
  data.frame(database, t(seconds), over.plain = seconds[["summed"]] / seconds[["plain"]],
             fetched.over = seconds[["fetched"]] / seconds[["summed"]],
             r.mb = found["r.mb", "summed"], r.mb.at.a.tenth = on(1000000L, "summed")[["r.mb"]])
}

databases <- if (commandArgs(TRUE) == "postgresql") c("postgresql", "sqlite") else "duckdb"
print(do.call(rbind, lapply(databases, bench_database)), digits = 3, row.names = FALSE)
