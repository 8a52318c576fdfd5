# The order of levels, the shapes of outcomes and treatments, and a user's text in reports.
need_packages("knitr")
d <- transform(coded_trial(), score = pmin(12, pmax(0, round(y - 10))))

test_that("an order that is only the alphabet's, or that ranks a refusal, draws a warning", {
  ranked <- function(grade) ate(win_probability(grade) ~ z, replace(d, "grade", list(grade)))
  words <- function(...) c(...)[d$site %% 3 + 1]
  expect_warning(ranked(ordered(paste(d$score))), "not that of its numbers")
  expect_warning(ranked(ordered(paste("Grade", d$score))), "that of the alphabet")
  expect_warning(ranked(ordered(words("low", "middle", "high"))), "that of the alphabet")
  answers <- c("Poor", "Good", "Don't know")
  expect_warning(ranked(ordered(words(answers), answers)), "ranks \"Don't know\"")
  d$grade <- ordered(paste(d$score))
  expect_warning(ate(grade >= "5" ~ z, d), "The order of `grade`")
  for (grade in list(ordered(d$score), ordered(words("I", "II", "III")), ordered(d$score, 12:0),
                     cut(d$x, c(-9, -1, 0, 9), ordered_result = TRUE))) {
    expect_silent(ranked(grade))
  }
  d$pain <- ordered(words("mild", "moderate", "severe"))
  expect_silent(ate(win_probability(ordered(pain, c("mild", "moderate", "severe"))) ~ z, d))
})

test_that("a matrix or a data frame is an outcome for each column", {
  expected <- tidy(ate(cbind(y, x) ~ z, d))
  d$items <- cbind(y = d$y, x = d$x)
  for (formula in c(items ~ z, d[c("y", "x")] ~ z, as.matrix(d[c("y", "x")]) ~ z)) {
    expect_equal(tidy(ate(formula, d)), expected)
  }
  expect_equal(effect_of(from_chunks(unname(items) ~ z, d)), expected$estimate)
  expect_length(coef(ate(cbind(quantile_of(age, 0.5), items, ratio_of(y, age)) ~ z, d)), 4)
  expect_refusal(ate(items ~ z, d, ~ items), "includes the outcome")
  expect_refusal(blind_trial(items ~ z, d, ~ age), "one outcome")
})

test_that("a factorial says that it averages, and is refused if it has too many cells", {
  expect_match(printed(ate(y ~ z * status, d)), "averaged equally")
  d[paste0("f", 1:5)] <- lapply(1:5, function(k) sample(100, 400, TRUE))
  expect_refusal(ate(y ~ f1 * f2 * f3 * f4 * f5, d), "cells, but there can be at most")
})

test_that("a subgroup's name is not taken as code", {
  for (name in c("COVID-19", "HbA1c>7", "Line #2", "(old)", "Age > 60", "I", "cut()")) {
    d[[name]] <- ifelse(d$age > 60, "a", "b")
    fit <- ate(y ~ z, d, subgroups = eval(call("~", as.name(name))))
    expect_identical(effect_table(fit)[2, 1], name)
  }
  d$"HbA1c>7" <- d$age > 60
  expect_identical(trimws(effect_table(ate(y ~ z, d, subgroups = ~ `HbA1c>7`))[2:4, 1]),
                   c("HbA1c>7", "No", "Yes"))
})

test_that("a line break or a bar in a label keeps a table whole", {
  d$arm <- c("control", "Drug|A,\r\n10 mg")[d$z + 1]
  d$group <- c("a|b", "c\nd")[d$status + 1]
  fit <- ate(y ~ arm, d, subgroups = ~ group)
  for (result in list(fit, compare_arms(fit), check_trial(y ~ arm, d))) {
    lines <- grep("|", strsplit(knitr::knit_print(result), "\n")[[1]], fixed = TRUE, value = TRUE)
    expect_match(lines, "^\\|.*\\|$")
    expect_length(unique(nchar(gsub("[^|]", "", lines))), 1)
  }
  expect_match(printed(effect_table(fit)), "Drug|A, 10 mg", fixed = TRUE)
})
