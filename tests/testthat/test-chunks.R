need_packages("DBI", "RSQLite", "dbplyr", "dplyr", "callr", "withr")

d <- metric_trial(25000)

connect <- function(env = parent.frame()) {
  connection <- DBI::dbConnect(RSQLite::SQLite(), withr::local_tempfile(.local_envir = env))
  withr::defer(DBI::dbDisconnect(connection), env)
  DBI::dbWriteTable(connection, "users", d)
  connection
}

expect_usable <- function(connection) {
  expect_no_warning(count <- DBI::dbGetQuery(connection, "select count(*) as n from users")$n)
  expect_equal(count, nrow(d))
}

reader_of <- function(data, size) {
  chunks <- split(data, ceiling(seq_len(nrow(data)) / size))
  function() {
    on.exit(chunks <<- chunks[-1])
    if (length(chunks)) chunks[[1]]
  }
}

test_that <- test_despite_design

test_that("a query, a dbplyr table and a function give the result of the rows", {
  connection <- connect()
  # SQLite has no logical type.
  stored <- transform(d, member = as.integer(member))
  for (form in metric_forms[c("several", "ratio", "weights", "all", "all_weighted")]) {
    query <- DBI::dbSendQuery(connection, "select * from users")
    expect_as_rows(summarise_form(form, query), form, stored)
    expect_usable(connection)
  }
  adults <- dplyr::filter(dplyr::tbl(connection, "users"), sessions > 1)
  expect_as_rows(summarise_form(form, adults), form, stored[d$sessions > 1, ])
  expect_as_rows(summarise_form(form, reader_of(d, 6000)), form, d)
  expect_equal(sum(trial_moments(spend ~ variant, adults, id = user, blocks = wave)$rows),
               sum(d$sessions > 1))
  expect_usable(connection)
  expect_refusal(ate(spend ~ variant, adults), "Summarise it with trial_moments")
})

test_that("a query that fails says how far it got, keeps that much, and frees the connection", {
  connection <- connect()
  overflowing <- "select *, abs(iif(rowid = 20000, -9223372036854775808, 1)) from users"
  error <- expect_error(summarise_form(list(spend ~ variant),
                                       DBI::dbSendQuery(connection, overflowing)),
                        "Stopped after 10,000 rows in 1 chunk.*overflow")
  expect_as_rows(error$summary, list(spend ~ variant), d[1:10000, ])
  expect_usable(connection)
  query <- DBI::dbSendQuery(connection, "select * from users")
  expect_error(trial_moments(spent ~ variant, query, id = ~ user), "before any rows.*`spent`")
  expect_usable(connection)
  expect_error(trial_moments(spend ~ variant, query, id = ~ user), "has been cleared")
})

test_that("an interrupt says how far it got, and frees the connection", {
  skip_on_os("windows")
  found <- in_child(function() {
    connection <- DBI::dbConnect(RSQLite::SQLite(), ":memory:")
    DBI::dbWriteTable(connection, "t", data.frame(id = 1:30000, w = 0:1, y = rnorm(30000)))
    interrupting <- function(y) {
      if (length(y) > 10000) tools::pskill(Sys.getpid(), tools::SIGINT) && Sys.sleep(10)
      y
    }
    said <- capture.output(type = "message", tryCatch(
      crossEstimation::trial_moments(interrupting(y) ~ w, dplyr::tbl(connection, "t"), id = ~ id),
      interrupt = function(i) message("passed on")
    ))
    c(said, tryCatch(DBI::dbGetQuery(connection, "select count(*) from t")[[1]],
                     warning = conditionMessage))
  })
  expect_identical(trimws(found), c("Interrupted after 10,000 rows in 1 chunk.", "passed on",
                                    "30000"))
})

test_that("what chunks have to tell is told once", {
  d$spend[c(5, 6, 7000, 13000)] <- NA
  said <- capture_messages(trial_moments(spend ~ variant, reader_of(d, 6000), id = ~ user))
  expect_length(said, 2)
  expect_match(said[1], "In chunk 1 of 5, and likewise in 2 more: Dropped 2 rows")
  expect_match(said[2], "In all, 4 of 25,000 rows")
  expect_warning(trial_moments(orders ~ variant, reader_of(d, 6000), id = ~ user,
                               subgroups = ~ cut(before, 2)), "`cut\\(before, 2\\)` was computed")
})

test_that("a short last chunk keeps a covariate of many levels", {
  d$city <- paste("city", seq_len(nrow(d)) %% 100)
  summary <- expect_silent(trial_moments(spend ~ variant, reader_of(d, 24970), ~ city, ~ user))
  expect_equal(sum(summary$rows), 25000)
})

test_that("what is no source of chunks is refused", {
  summarise <- function(data, ...) trial_moments(spend ~ variant, data, id = ~ user, ...)
  expect_refusal(summarise(stats::df), "needs arguments")
  expect_refusal(summarise(function() NULL), "no rows")
  expect_refusal(summarise(function() 1:3), "must be a data frame")
  expect_refusal(summarise(function() d, covariates = d$before), "one-sided formula")
  expect_refusal(summarise(function() d[1:500, ], covariates = ~ before), "count twice")
})

test_that("a dbplyr table's other columns are not fetched, though a formula has an outside name", {
  users <- dplyr::tbl(connect(), "users")
  failing <- dplyr::mutate(users, overflow = dplyr::sql("abs(-9223372036854775808)"))
  rate <- 2
  expect_equal(coef(ate(trial_moments(I(rate * spend) ~ variant, failing, id = ~ user))),
               coef(ate(spend ~ variant, d)) * rate)
  expect_error(trial_moments(spnd ~ variant, users, id = ~ user), "Did you mean `spend`")
})

test_that("an empty chunk is a gap if rows follow it, and otherwise the end", {
  e <- coded_trial()
  right <- gap(e$y, e$z)
  gaps <- pages(e[0, ], e[1:200, ], e[0, ], e[0, ], e[201:400, ])
  expect_equal(effect_of(expect_silent(from_chunks(y ~ z, gaps))), right)
  calls <- 0
  paged <- function(wrap = Inf) {
    function() {
      calls <<- calls + 1
      e[(e$id - 1) %/% 200 == (calls - 1) %% wrap, ]
    }
  }
  expect_equal(effect_of(expect_silent(from_chunks(y ~ z, paged()))), right)
  calls <- 0
  for (again in 1:2) expect_equal(nobs(expect_silent(from_chunks(y ~ z, paged(3)))), 400)
})

test_that("what one chunk cannot decide alone is refused, or told of", {
  e <- transform(coded_trial(), region = rep(c("EU", "AS", "NA", "NA"), each = 100))
  for (chunks in list(pages(e[1:300, ], e[301:400, ]), pages(e[301:400, ], e[1:300, ]))) {
    expect_refusal(from_chunks(y ~ z, chunks, blocks = ~ region), "\"NA\" is .* in one summary")
  }
  expect_refusal(from_chunks(y ~ z, pages(e[1:300, ], e[301:400, ]), ~ region), "\"NA\" is")
  e$arm <- factor(c("usual", "new")[e$z + 1], c("usual", "new"))
  apart <- lapply(split(e, e$arm), droplevels)
  expect_message(from_chunks(y ~ arm, do.call(pages, apart)), "Taking \"new\" as the control")
  expect_equal(effect_of(expect_silent(from_chunks(y ~ arm, do.call(pages, split(e, e$arm))))),
               gap(e$y, e$z))
  e$region <- rep(c("north", "south", "North", "south"), each = 100)
  halves <- function() pages(e[1:200, ], e[201:400, ])
  expect_refusal(from_chunks(y ~ z, halves(), blocks = ~ region), "differ only in case")
  expect_refusal(from_chunks(y ~ z, halves(), subgroups = ~ region), "differ only in case")
})

test_that("a named list of summaries merges", {
  e <- coded_trial()
  parts <- lapply(split(e, e$site), function(rows) trial_moments(y ~ z, rows, id = ~ id))
  expect_equal(effect_of(ate(do.call(merge, parts))), gap(e$y, e$z))
})
