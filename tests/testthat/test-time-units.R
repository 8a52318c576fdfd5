need_packages("survival")
d <- coded_trial()
hours <- function(x, as = "hours") `units<-`(as.difftime(x, units = "hours"), as)

test_that("a ratio of two times is taken in one unit, and print shows units", {
  e <- transform(d, active = hours(y), online = hours(y + age, "mins"))
  fit <- expect_silent(ate(ratio_of(active, online) ~ z, e))
  expect_equal(effect_of(fit), unname(diff(rowsum(d$y, d$z) / rowsum(d$y + d$age, d$z))[1]))
  expect_match(printed(fit), "Time: active in hours, online in hours")
  expect_match(printed(ate(ratio_of(orders, online) ~ z, e)), "online in mins")
  expect_match(printed(ate(log(as.numeric(active)) ~ z, e)), "active in hours")
  expect_match(printed(from_chunks(active ~ z, e)), "active in hours")
  expect_warning(ate(ratio_of(as.numeric(active), as.numeric(online)) ~ z, e), "mixes units")
})

test_that("a unit that R picks anew for a chunk is refused, wherever in a term it is", {
  d$start <- as.POSIXct("2024-01-01", tz = "UTC")
  d$end <- d$start + replace(3600 * d$y, 201, 30)
  halves <- function() pages(d[1:200, ], d[201:400, ])
  for (formula in c(as.numeric(end - start) ~ z, I(end - start > 15) ~ z,
                    log(as.numeric(difftime(end, start))) ~ z)) {
    expect_refusal(from_chunks(formula, halves()), "in hours in one summary and in secs")
  }
  expect_refusal(from_chunks(x ~ z, halves(), ~ sqrt(as.numeric(end - start))), "in hours in one")
})

test_that("a horizon is put in the unit of the times", {
  right <- survival_gap(d$time, d$status, d$z, 48)
  d$followed <- hours(d$time)
  d$both <- survival::Surv(d$followed, d$status)
  two_days <- as.difftime(2, units = "days")
  fit <- ate(survival_at(Surv(followed, status), two_days) ~ z, d)
  expect_equal(effect_of(fit), right)
  expect_match(printed(fit), "followed in hours")
  expect_equal(effect_of(ate(survival_at(both, two_days) ~ z, d)), right)
})

test_that("dates have no ratio, and a spreadsheet's durations get advice that works", {
  d$spent <- as.POSIXct("1899-12-31", tz = "UTC") + 60 * d$y
  expect_advice(ate(ratio_of(spent, visits) ~ z, d),
                'difftime(spent, as.POSIXct("1899-12-31", "UTC"), units = "secs")',
                ate(ratio_of(difftime(spent, as.POSIXct("1899-12-31", "UTC"), units = "secs"),
                             visits) ~ z, d), ate(ratio_of(60 * y, visits) ~ z, d), 1e-6)
  expect_warning(ate(as.numeric(spent) ~ z, d), "spreadsheet")
  d$day <- as.Date("2024-01-01") + d$y
  expect_equal(effect_of(expect_silent(ate(day ~ z, d))), gap(d$y, d$z))
  expect_refusal(ate(day ~ z, d, contrast = "lift"), "`day` holds dates")
  expect_refusal(ate(trial_moments(day ~ z, d, id = ~ id), contrast = "ratio"), "`day` holds dates")
})
