connect <- function(env = parent.frame(), ...) {
  emptied_mariadb(env = env, DBI::dbConnect(RMariaDB::MariaDB(), unix.socket = mariadb_socket(),
                                            username = "tester", group = NULL, ...))
}

source("mariadb-cases.R", local = TRUE)

test_that("it does not matter how the driver gives big integers, or how strict the server is", {
  for (bigint in c("integer", "numeric")) expect_codes_apart(connect(bigint = bigint), "BIGINT")
  connection <- connect()
  table <- put_table(connection, metric_trial(900))
  execute(connection, "SET sql_mode = 'ANSI,TRADITIONAL,ONLY_FULL_GROUP_BY'")
  expect_summed_as_rows(table, spend ~ variant, ~ rating + country, blocks = ~ wave,
                        subgroups = ~ I(age > 50))
})
