# What must hold on every database. Whoever sources this defines `connect()`, which gives a
# connection to an empty database, and closes it when its caller ends. They set
# `has_infinity` to FALSE for a database that has none.

test_that("outcomes, ratios, blocks, subgroups and gaps are the rows'", {
  con <- connect()
  d <- metric_trial(6000)
  d$country[1:40] <- c(NA, "", "N/A", NA)
  d$variant[41:45] <- NA
  table <- put_table(con, d)
  for (form in metric_forms[c("several", "ratio", "small_blocks", "subgroups", "all")]) {
    do.call(expect_summed_as_rows, c(list(table), form[1], list(metric_covariates), form[-1]))
  }
  expect_summed_as_rows(table, cbind(sessions, ratio_of(orders, sessions), spend > 8) ~ variant)
  expect_summed_as_rows(dplyr::filter(table, .data$sessions > 1), country == "fr" ~ variant,
                        ~ . - k - rating - user, learner = "ols")
  expect_summed_as_rows(dplyr::mutate(table, level = .data$wave / 7, same = 0.1), spend ~ variant,
                        ~ level + same + before, blocks = ~ wave, learner = "ols")
  said <- function(data, ...) {
    capture_messages(trial_moments(rating ~ variant, data, ~ country, ~ user, ...,
                                   subgroups = ~ I(age > 50)))
  }
  # A database gives its groups in any order.
  words <- function(texts) lapply(strsplit(sub("units", "rows", texts), "[ ,.]+"), sort)
  expect_identical(words(said(table, in_database = TRUE)), words(said(d)))
})

test_that("terms mean what they do in R", {
  con <- connect()
  d <- transform(metric_trial(3000), sessions = as.integer(sessions), gain = round(before - 1, 1))
  table <- put_table(con, d)
  cutoff <- 1 / 3
  expect_summed_as_rows(table, cbind(orders / sessions, 1 / (1 + member), log(sessions), gain^2,
                                     pmin(rating, 3), rating > 2 | member, is.na(rating),
                                     (10 * gain) %/% 3, -sessions %% 3, orders / orders,
                                     ifelse(age > 50, sqrt(gain), exp(-k))) ~ variant)
  expect_summed_as_rows(table, spend ~ I(variant != "control"),
                        ~ log1p(before) + factor(sessions > 2) + factor(wave) * country +
                          I(before > cutoff) + I(sessions %in% 2:3) + abs(gain),
                        subgroups = ~ cut(age, c(-Inf, 30, 50, 70), right = FALSE))
  expect_summed_as_rows(table, cbind(gain^0.5, rating^0, (3 * gain) %in% c(0.1 * 3, 0.7 * 3)) ~
                          variant)
  if (get0("has_infinity", ifnotfound = TRUE)) {
    expect_summed_as_rows(table, cbind(0 * log(orders), 0 * log(orders) + 1 > 0) ~ variant)
  }
  expect_summed_as_rows(table, spend ~ variant, ~ I(country > min(country)))
  for (term in c("rank(country)", "duplicated(country)", "I(gain%%0.1)", "I(2)")) {
    expect_error(summed(spend ~ variant, table, reformulate(term)), term, fixed = TRUE)
  }
  expect_refusal(summed(spend ~ variant, table, ~ I(orders^-1)), "is infinite")
  expect_refusal(summed(log(orders) ~ variant, table), "`log\\(orders\\)` is infinite")
  expect_refusal(summed(spend ~ variant, table, ~ I(gain / orders)), "is infinite")
  expect_refusal(summed(I(spend / orders) ~ variant, table), "is infinite")
  expect_refusal(summed(ratio_of(spend, before - 0.01) ~ variant, table), "must not be negative")
})

test_that("a mean of 1e9 loses nothing, wherever it first shows", {
  con <- connect()
  d <- transform(metric_trial(4000), spend = spend + 1e9, before = before - 1e9)
  expect_summed_as_rows(put_table(con, d), spend ~ variant, blocks = ~ wave)
  d[1:1500, c("spend", "before")] <- NA
  table <- put_table(con, d)
  expect_summed_as_rows(table, spend ~ variant)
  folds <- trial_folds(d$user, in_database = TRUE)
  expect_equal(coef(ate(summed(spend ~ variant, table, ~ before))),
               coef(quietly(ate(spend ~ variant, d, ~ before, "lasso", folds = folds))),
               tolerance = 1e-6)
  expect_refusal(summed(I(spend + 1e9 * member) ~ variant, table, blocks = ~ member),
                 "would lose their digits")
})

test_that("names and levels that hold quotes or SQL stay text", {
  con <- connect()
  d <- metric_trial(1500)[c("user", "spend", "variant", "before", "country")]
  d$variant <- c(control = "it's", b = "\"b\" -- \\", c = "'); DROP TABLE users; --")[d$variant]
  d$country <- paste0(d$country, "' OR 1=1 /* \u00e9")
  names(d)[-1] <- c("a\"b", "c1", "x); DROP TABLE users; --", "select 'from'")
  table <- put_table(con, d)
  expect_summed_as_rows(table, `a"b` ~ c1, ~ . - user, subgroups = ~ `select 'from'`)
  expect_summed_as_rows(table, I(2 * `a"b`) ~ I(c1 == "it's"), ~ `x); DROP TABLE users; --`)
  expect_equal(nrow(DBI::dbReadTable(con, "users")), 1500)
})

test_that("ids may be text or long, and repeated ones are found", {
  con <- connect()
  d <- metric_trial(2000)
  for (ids in list(2^52 - 1:2000, -(1:2000), paste0("user-", 1:2000), as.character(1:2000),
                   paste0(1:2000, "\u00e9@example.org"), sprintf("user%06d@example.org", 1:2000),
                   paste0(strrep("a", 90), 1:2000, strrep("b", 30)))) {
    expect_summed_as_rows(put_table(con, transform(d, user = ids)), spend ~ variant, ~ before)
    folds <- factor(trial_folds(ids, in_database = TRUE), 1:10)
    expect_gt(chisq.test(c(table(folds, 1:2000 %% 2)))$p.value, 0.001)
  }
  blank <- put_table(con, transform(d, user = c("", "", 3:2000)))
  expect_equal(expect_silent(summed(spend ~ variant, blank))$dropped, 2)
  long <- typed_table(con, c(code = "BIGINT"), "9007199254740993 + place", d = d)
  long <- dplyr::select(long, user = "code", "spend", "variant", before = "place")
  texts <- paste0("900719925474", sprintf("%04d", 993:2992))
  d$before <- 0:1999
  folds <- trial_folds(texts, in_database = TRUE)
  expect_equal(coef(ate(summed(spend ~ variant, long, ~ before))),
               coef(quietly(ate(spend ~ variant, d, ~ before, "lasso", folds = folds))))
  d$user[1:5] <- c(d$user[c(1990, 1990, 1991)], NA, NA)
  expect_warning(summary <- summed(spend ~ variant, put_table(con, d)), "3 extra rows, more than")
  expect_equal(summary$dropped, 2)
})

test_that("the result merges, and is checked, as any summary is", {
  con <- connect()
  # In their own order the rows are waves with different shares of the arms.
  d <- metric_trial(3000)[order(1:3000 %% 7), ]
  first <- summed(rating ~ variant, put_table(con, d[1:2000, ]), ~ before + country)
  both <- merge(first, quietly(trial_moments(rating ~ variant, d[-(1:2000), ], ~ before + country,
                                             ~ user)))
  folds <- c(trial_folds(d$user[1:2000], in_database = TRUE), trial_folds(d$user[-(1:2000)]))
  expect_equal(coef(ate(both)),
               coef(quietly(ate(rating ~ variant, d, ~ before + country, "lasso", folds = folds))))
  expect_equal(check_trial(both)[c("arms", "missing")],
               check_trial(rating ~ variant, d)[c("arms", "missing")])
})

test_that("what SQL cannot do is refused, and the advice works", {
  con <- connect()
  d <- metric_trial(1000)
  table <- put_table(con, d)
  fetched <- function(...) coef(ate(trial_moments(spend ~ variant, table, ..., id = ~ user)))
  expect_advice(summed(spend ~ variant, table, weights = ~ k), "eave out `in_database`",
                fetched(weights = ~ k), coef(ate(spend ~ variant, d, weights = ~ k)))
  for (term in c("round(before)", "poly(before, 2)", "cut(before, 3)", "I(k * (country == \"fr\"))",
                 "log(k, base = 2)", "I(k - mean(k))")) {
    error <- expect_error(summed(spend ~ variant, table, reformulate(term)), term, fixed = TRUE)
    expect_match(conditionMessage(error), "dplyr::mutate.*leave out `in_database`")
  }
  marked <- dplyr::mutate(table, french = ifelse(.data$country == "fr", .data$k, 0))
  expect_summed_as_rows(marked, spend ~ variant, ~ french)
  expect_refusal(summed(spend ~ variant, table, ~ before * country), "with the number `before`")
  expect_refusal(summed(spnd ~ variant, table), "Did you mean `spend`")
  expect_refusal(summed(spend ~ variant, table, ~ log(spend)), "includes the outcome")
  expect_refusal(summed(spend ~ variant, dplyr::filter(table, .data$k < 0)), "has no rows")
  expect_refusal(summed(spend ~ variant, table, reformulate(sprintf("I(k + %d)", 1:150))),
                 "151 numeric columns need .* sums.*leave out `in_database`")
})
