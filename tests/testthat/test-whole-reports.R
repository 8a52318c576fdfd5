colon_deaths <- function() {
  skip_if_not_installed("survival")
  droplevels(survival::colon[survival::colon$etype == 2 & survival::colon$rx != "Lev", ])
}

with_visits <- function() {
  set.seed(1)
  d <- data.frame(arm = rep(c("placebo", "drug"), 60), week1 = rnorm(120))
  d$week4 <- replace(d$week1 + (d$arm == "drug") + rnorm(120), 1:30, NA)
  d
}

# The texts that a plot writes.
texts_in <- function(code) {
  file <- withr::local_tempfile()
  withr::with_pdf(file, code, compress = FALSE, useKerning = FALSE)
  lines <- grep("Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\\\", "", sub("^[^(]*[(](.*)[)] Tj$", "\\1", lines))
}

test_that("each horizon is an outcome, named as it would be alone or after its curve", {
  d <- colon_deaths()
  fit <- ate(cbind(survival_at(Surv(time, status), c(0, 365, 730)), age,
                   dead = incidence_at(Surv(time, status), c(365, 730))) ~ rx, d)
  expect_equal(fit$outcome, c(sprintf("survival_at(Surv(time, status), %d)", c(365, 730)), "age",
                              "dead.365", "dead.730"))
  expect_equal(coef(fit)[[2]], coef(ate(survival_at(Surv(time, status), 730) ~ rx, d))[[1]])
  expect_true("Cumulative incidence" %in% texts_in(plot(fit, "curves", outcome = "dead")))
  expect_error(ate(restricted_mean(Surv(time, status), 1:2) ~ rx, d), "a positive number")
})

test_that("the plot of curves has the numbers at risk, and leaves the settings alone", {
  d <- colon_deaths()
  fit <- ate(survival_at(Surv(time, status), seq(100, 2000, 100)) ~ rx, d)
  texts <- texts_in({
    before <- par(c("mar", "cex", "las"))
    plot(fit, "curves")
    expect_equal(par(c("mar", "cex", "las")), before)
  })
  expect_true(all(c("Number at risk", table(d$rx), table(d$rx[d$time >= 1500])) %in% texts))
  expect_error(plot(ate(status ~ rx, d), "curves"), "several horizons")
})

test_that("a median survival is read from a call or a column, and one not reached says so", {
  d <- colon_deaths()
  expect_message(fit <- ate(quantile_of(Surv(time, status), 0.5) ~ rx, d), "not reached in arm")
  d$death <- survival::Surv(d$time, d$status)
  expect_equal(quietly(ate(quantile_of(death, 0.5) ~ rx, d))$arms, fit$arms)
  expect_equal(unlist(effect_table(fit)[4:6], use.names = FALSE),
               c("not reached", "2083", "not estimated"))
})

test_that("an index reverses a part with a minus sign, and keeps its parts out of `~ .`", {
  z <- function(x) (x - mean(x[mtcars$am == 0])) / sd(x[mtcars$am == 0])
  fit <- ate(index_of(mpg, -qsec, -(hp > 150)) ~ am, mtcars[c("mpg", "qsec", "hp", "am")], ~ .)
  expect_equal(coef(fit), coef(ate(I((z(mpg) - z(qsec) - z(hp > 150)) / 3) ~ am, mtcars)))
  expect_error(ate(index_of(mpg, mpg) ~ am, mtcars), "`mpg` twice")
  expect_error(ate(index_of(mpg) ~ am, mtcars, contrast = "lift"), "not supported for an index")
})

test_that("visits are drawn from wide data and from long", {
  d <- with_visits()
  wide <- quietly(ate(cbind(week1, week4) ~ arm, d, missing = "dropout"))
  expect_true(all(c("week4", "drug", "Difference") %in% texts_in(plot(wide, "visits"))))
  long <- data.frame(id = 1:120, arm = d$arm, week = rep(c(1, 4), each = 120),
                     score = c(d$week1, d$week4))
  fit <- quietly(ate(score ~ arm, long, id = ~ id, visit = ~ week))
  expect_true(all(c("4", "Mean of score") %in% texts_in(plot(fit, "visits"))))
  expect_error(plot(ate(week1 ~ arm, d), "visits"), "two visits or more")
})

test_that("a saved fit gives its tipping point, which `delta` then reaches", {
  d <- with_visits()
  fit <- function(...) quietly(ate(cbind(week1, week4) ~ arm, d, missing = "dropout", ...))
  tipping <- tipping_point(unserialize(serialize(fit(), NULL)), null = 0.1, alternative = "greater")
  point <- tidy(tipping)[1, ]
  at <- fit(delta = c(drug = point$delta))
  expect_equal(at$effects[2, c("estimate", "std.error")], point[c("estimate", "std.error")],
               ignore_attr = TRUE)
  expect_equal(point$conf.low, 0.1)
  expect_output(print(at), "shifted from their model by")
  expect_output(print(tipping), "Shift in placebo.*is above 0.1")
  expect_true("Delta in drug" %in% texts_in(plot(tipping)))
  expect_error(fit(delta = 2), "named by arms")
})

test_that("footnotes name the event, the horizon, the rows dropped, the blocks and the weights", {
  d <- colon_deaths()
  d$time[1:3] <- NA
  attr(d$sex, "label") <- "Sex at birth"
  table <- effect_table(quietly(ate(survival_at(Surv(time, status), 1826) ~ rx, d, blocks = ~ surg,
                                    weights = ~ age, subgroups = ~ sex)), std.error = TRUE)
  notes <- paste(attr(table, "notes"), collapse = " ")
  for (words in c("Event: status = 1", "event at 1826", "3 rows", "blocks (surg)", "by age")) {
    expect_match(notes, words, fixed = TRUE)
  }
  expect_equal(table[[1]][2], "Sex at birth")
  expect_match(table$SE[1], "^[0-9.]+%$")
})

test_that("fits and bounds stand side by side, and share the counts that they agree on", {
  d <- transform(with_visits(), high = week4 > 0, early = week1 > 0)
  fits <- quietly(list(Difference = ate(high ~ arm, d),
                       Ratio = ate(high ~ arm, d, contrast = "ratio", subgroups = ~ early),
                       Bounds = attrition_bounds(high ~ arm, d, c(0, 1))))
  table <- effect_table(fits[c(1, 3)])
  expect_equal(nrow(table), 1)
  expect_match(table[["Bounds: Manski's bounds [95% interval]"]], " to .*\\[")
  table <- effect_table(fits[1:2])
  expect_equal(table[[1]], effect_table(fits$Ratio)[[1]])
  expect_equal(table[["drug, events/rows (%)"]], effect_table(fits$Ratio)[[2]])
  expect_equal(table[1, "Difference: Risk difference [95% interval]"],
               effect_table(fits$Difference)[1, 4])
  expect_error(effect_table(unname(fits)), "a name")
})

test_that("the forest plot names its margin", {
  fit <- ate(len ~ supp, ToothGrowth)
  expect_match(paste(texts_in(plot(fit, null = -8, alternative = "greater")), collapse = " "),
               "is above -8. The dashed line is the margin")
})
