# A column of one label and blanks is a flag, whose blanks mean no.
need_packages("survival")
d <- coded_trial()
flagged <- function(yes, no, as = identity) transform(d, flag = as(c(no, yes)[status + 1]))
risk <- gap(d$status, d$z)

test_that("a flag's blanks are kept, however it is stored and used", {
  alive <- survival_gap(d$time, d$status, d$z, 40)
  for (e in list(flagged("Y", ""), flagged("Y", " ", factor), flagged("Y", NA), flagged("X", ""),
                 flagged("Dead", NA, factor), flagged("1", ""))) {
    expect_match(capture_messages(fit <- ate(flag ~ z, e)), "`flag` .* was read as a flag")
    expect_equal(effect_of(fit), risk)
    expect_equal(effect_of(quietly(ate(survival_at(Surv(time, flag), 40) ~ z, e))), alive)
  }
  e <- flagged("Y", "")
  for (formula in c(flag == "Y" ~ z, flag != "" ~ z, flag %in% "Y" ~ z, e$flag == "Y" ~ z,
                    !is.na(flag) ~ z)) {
    expect_equal(effect_of(quietly(ate(formula, e))), risk)
  }
  expect_equal(effect_of(quietly(ate(y ~ flag, e))), gap(d$y, d$status))
  expect_equal(sum(quietly(ate(y ~ z, e, subgroups = ~ flag))$arms$n), 800)
  e <- flagged("", "Censored")
  expect_equal(effect_of(quietly(ate(survival_at(Surv(time, flag), 40) ~ z, e))), alive)
  e$CNSR <- c("Y", "")[d$status + 1]
  expect_advice(ate(survival_at(Surv(time, CNSR), 40) ~ z, e), "CNSR == \"(blank)\"",
                ate(survival_at(Surv(time, CNSR == "(blank)"), 40) ~ z, e), alive)
})

test_that("a missing value stays one beside blanks, or where a factor has another level", {
  e <- flagged("Y", "")
  e$flag[1:10] <- NA
  expect_equal(nobs(quietly(ate(flag ~ z, e))), 390)
  e <- flagged("Yes", NA, function(x) factor(x, c("No", "Yes")))
  expect_equal(nobs(unwarned(ate(flag ~ z, e))), sum(d$status))
})

test_that("chunks must agree on whether a column is a flag", {
  e <- flagged("Y", "")
  expect_equal(effect_of(quietly(from_chunks(flag ~ z, pages(e[1:200, ], e[201:400, ])))), risk)
  sorted <- function() pages(e[e$status == 0 & e$id < 99, ], e[e$status == 1 | e$id >= 99, ])
  expect_equal(effect_of(quietly(from_chunks(flag == "Y" ~ z, sorted()))), risk)
  expect_advice(from_chunks(flag ~ z, sorted()), "write !is.na(flag)",
                from_chunks(!is.na(flag) ~ z, sorted()), risk)
})

test_that("a time that only the events have draws a warning", {
  d$died <- ifelse(d$status == 1, d$time, NA)
  for (formula in c(hazard_ratio(Surv(died, status)) ~ z,
                    incidence_at(Surv(died, !is.na(died)), 40) ~ z)) {
    expect_match(capture_warnings(quietly(ate(formula, d))), "were last seen", all = FALSE)
  }
})
