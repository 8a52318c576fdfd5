need_packages("haven")
d <- coded_trial()
labelled <- haven::labelled
d$arm <- labelled(d$z + 1, c(Placebo = 1, Drug = 2))
d$sex <- labelled(d$site %% 2 + 1, c(Male = 1, Female = 2))

test_that("results show labels, and their fields keep the codes", {
  fit <- expect_silent(ate(y ~ arm, d, subgroups = ~ sex))
  expect_equal(fit$effects$subgroup, c("overall", "sex = 1", "sex = 2"))
  expect_equal(effect_of(fit)[3], with(d[d$site %% 2 == 1, ], gap(y, z)))
  chunks <- pages(d[d$z == 0 & d$site < 2, ], d[d$z == 1 | d$site >= 2, ])
  for (result in list(fit, summary(fit), compare_arms(fit),
                      from_chunks(y ~ arm, chunks, subgroups = ~ sex))) {
    expect_match(printed(result), "sex = Female")
    expect_match(printed(result), "Placebo")
  }
  expect_match(printed(ate(y ~ arm * sex, d)), "armDrug:sexFemale")
  expect_match(printed(ate(y ~ z, d, subgroups = ~ sex:I(age > 60))), "Female:TRUE")
  expect_match(printed(check_trial(y ~ arm, d)), "\"Placebo\", \"Drug\"")
  expect_match(printed(randomization_test(y ~ arm, d, draws = 99)), "armDrug")
})

test_that("a labelled code that stands for no value draws a warning wherever it is a number", {
  codes <- list(c(Refused = 99), c(Verweigert = 999), c("Weiss nicht" = -9), c(Missing = 0),
                c(Low = 1, "Ne sait pas" = 98, Refus = 99))
  for (labels in codes) {
    code <- tail(labels, 1)
    d$score <- labelled(replace(round(d$y), 1:20, code), labels)
    expect_warning(ate(score ~ z, d), paste0(code, " for \"", names(code), "\" in 20 rows"))
  }
  expect_warning(ate(score > 15 ~ z, d), "Refus")
  expect_warning(ate(d$score ~ d$z), "Refus")
  expect_warning(ate(event ~ z, d, ~ score, "ols"), "Refus")
  expect_warning(ate(event ~ z, d, subgroups = ~ I(score > 15)), "Refus")
})

test_that("labels that are part of a scale, or of categories, draw nothing", {
  d$likert <- labelled(pmin(d$site, 5), c(Never = 1, Rarely = 2, Often = 4, Always = 5))
  d$ends <- labelled(d$site - 4, c(Worse = -3, Same = 0, Better = 4))
  d$unused <- labelled(d$site, c(Refused = 99))
  expect_silent(ate(cbind(likert, ends, unused) ~ z, d))
  d$region <- labelled(c(1, 2, 99)[d$site %% 3 + 1], c(North = 1, South = 2, Unknown = 99))
  expect_silent(ate(y ~ z, d, ~ factor(region), "ols", subgroups = ~ region))
})

test_that("SPSS ranges of missing codes neither break a comparison nor pass through one", {
  d$s <- haven::labelled_spss(replace(d$event + 1L, 1:60, -9L), na_range = c(-9L, -1L))
  expect_equal(effect_of(quietly(ate(s == 2 ~ z, d))), with(d[-(1:60), ], gap(event, z)))
  right <- with(d[-(1:60), ], blocked_gap(y, z, age > 60))
  d$age <- haven::labelled_spss(replace(d$age, 1:60, 998), na_range = c(997, 999))
  expect_equal(effect_of(quietly(ate(y ~ z, d, blocks = d$age > 60 & d$site > 0))), right)
  expect_equal(effect_of(quietly(ate(y ~ z, d, blocks = ifelse(d$age > 60, "old", "young")))),
               right)
})

test_that("a label makes the control, stands for its code in a term, and is shown in messages", {
  d$arm <- labelled(2 - d$z, c(Drug = 1, Placebo = 2))
  for (fit in list(expect_silent(ate(y ~ arm, d)), from_chunks(y ~ arm, d))) {
    expect_equal(list(fit$control, coef(fit)), list("Placebo", c(arm1 = gap(d$y, d$z))))
  }
  expect_identical(ate(y ~ arm, d, control = 2)$control, "2")
  expect_equal(effect_of(ate(y ~ I(arm == "Drug"), d)), gap(d$y, d$z))
  d$y[1:3] <- NA
  expect_message(ate(y ~ arm, d), "1 in arm \"Drug\", 2 in arm \"Placebo\"")
  expect_message(trial_moments(y ~ arm, d, id = ~ id), "in arm \"Drug\"")
  expect_refusal(ate(ifelse(z == 1, NA, y) ~ arm, d), "Arm \"Drug\"")
  d$sex[d$z == 1 & d$id > 2] <- 1
  d$sex[2] <- 2
  expect_match(quietly(ate(x ~ arm, d, subgroups = ~ sex))$notes, "sex = Female.*Drug", all = FALSE)
})
