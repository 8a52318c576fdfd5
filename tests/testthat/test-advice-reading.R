# Each message's advice, followed to the letter: the ways of writing a formula and coding a column.
need_packages("survival", "haven")
d <- coded_trial()
plain <- gap(d$y, d$z)
rate <- function(top, bottom) gap(ave(top, d$z) / ave(bottom, d$z), d$z)

test_that("advice on the terms of a formula works", {
  lin <- coef(lm(y ~ z * scale(x), d))[["z"]]
  by_site <- blocked_gap(d$y, d$z, d$site)
  expect_advice(ate(y ~ z + x, d), "`covariates = ~ a + b`",
                ate(y ~ z, d, covariates = ~ x, "ols", cross_fit = FALSE), lin)
  expect_advice(ate(y ~ z, d, "x"), "reformulate(names)",
                ate(y ~ z, d, reformulate("x"), "ols", cross_fit = FALSE), lin)
  expect_advice(ate(d$y ~ d$z, covariates = ~ .), "Name the columns",
                ate(d$y ~ d$z, covariates = ~ d$x, learner = "ols", cross_fit = FALSE), lin)
  expect_advice(ate(y ~ z, d, ~ s(x)), "Name the column alone",
                ate(y ~ z, d, ~ x, "ols", cross_fit = FALSE), lin)
  expect_advice(ate(y ~ z, d, ~ x / 2), "I()",
                ate(y ~ z, d, ~ I(x / 2), "ols", cross_fit = FALSE), lin)
  expect_advice(ate(y ~ z, d, ~ x^2), "inside I()",
                ate(y ~ z, d, ~ I(x^2), "ols", cross_fit = FALSE),
                coef(lm(y ~ z * scale(x^2), d))[["z"]])
  expect_advice(ate(y ~ z, d, ~ x + y), "leave it out",
                ate(y ~ z, d, ~ x, "ols", cross_fit = FALSE), lin)
  expect_advice(ate(y ~ z | site, d), "`blocks = ~ site`", ate(y ~ z, d, blocks = ~ site), by_site)
  expect_advice(ate(y ~ z, d, ~ strata(site)), "Give strata as", ate(y ~ z, d, blocks = ~ site),
                by_site)
  expect_advice(ate(y ~ z, d, blocks = ~ .), "as in ~ site", ate(y ~ z, d, blocks = ~ site),
                by_site)
  expect_advice(ate(y ~ z, d, blocks = ~ site + age > 60), "write site + I(age > 60)",
                ate(y ~ z, d, blocks = ~ site + I(age > 60)),
                blocked_gap(d$y, d$z, list(d$site, d$age > 60)))
  d$offset <- d$site %% 2
  expect_advice(ate(y ~ z, d, blocks = ~ site - offset), "write I(a - b)",
                ate(y ~ z, d, blocks = ~ I(site - offset)),
                blocked_gap(d$y, d$z, d$site - d$offset))
  expect_advice(ate(y ~ z, d, weights = ~ site + x), "write ~ I(a + b)",
                ate(y ~ z, d, weights = ~ I(site / 8 + age)),
                coef(lm(y ~ z, d, weights = site / 8 + age))[["z"]])
  expect_advice(ate(y ~ z, d, subgroups = ~ x), "cut(x, 3)",
                coef(ate(y ~ z, d, subgroups = ~ cut(x, 3)))[-1],
                sapply(split(d, cut(d$x, 3)), function(part) gap(part$y, part$z)))
  expect_advice(ate(y ~ z), "Give its data frame as `data`", ate(y ~ z, data = d), plain)
  expect_advice(ate(y ~ z, d, blokcs = ~ site), "blokcs", ate(y ~ z, d, blocks = ~ site), by_site)
})

test_that("advice on rates, ratios and counts works", {
  expect_advice(ate(orders ~ z, d, ~ offset(log(visits))), "ratio_of(events, exposure)",
                ate(ratio_of(orders, visits) ~ z, d, contrast = "ratio"),
                exp(coef(glm(orders ~ z + offset(log(visits)), poisson, d))[["z"]]))
  expect_advice(ate(y ~ z + offset(x), d), "I(y - x)", ate(I(y - x) ~ z, d),
                coef(lm(y ~ z + offset(x), d))[["z"]])
  expect_advice(ate(orders / visits ~ z, d), "ratio_of(orders, visits)",
                ate(ratio_of(orders, visits) ~ z, d), rate(d$orders, d$visits))
  counts <- data.frame(z = c(0, 0, 1, 1), yes = c(1, 0, 1, 0), n = c(60, 140, 90, 110))
  units <- counts[rep(1:4, counts$n), ]
  expect_advice(ate(yes ~ z, counts, weights = ~ n), "`frequencies = ~ n`",
                confint(ate(yes ~ z, counts, frequencies = ~ n)), confint(ate(yes ~ z, units)))
  expect_advice(ate(cbind(orders, visits - orders) ~ z, d), "write ratio_of(orders, visits)",
                ate(ratio_of(orders, visits) ~ z, d), rate(d$orders, d$visits))
  expect_advice(ate(y ~ z, d, frequencies = ~ time), "use `weights`",
                ate(y ~ z, d, weights = ~ I(age / 7)), coef(lm(y ~ z, d, weights = age))[["z"]])
  expect_advice(ate(I(y > mean(y)) ~ z, d, frequencies = ~ site), "with fixed numbers",
                ate(I(y > 16) ~ z, d, frequencies = ~ site),
                coef(lm(I(y > 16) ~ z, d, weights = site))[["z"]])
  lift <- ate(y ~ z, d, contrast = "lift")
  expect_advice(tidy(lift, exponentiate = TRUE), "`contrast = \"ratio\"`",
                ate(y ~ z, d, contrast = "ratio"), 1 + plain / mean(d$y[d$z == 0]))
  expect_advice(ate(I(y - 100) ~ z, d, contrast = "ratio"), "the contrast \"difference\"",
                ate(I(y - 100) ~ z, d, contrast = "difference"), plain)
  expect_advice(ate(I(event + 1) ~ z, d, contrast = "odds_ratio"), "Code it 0/1",
                ate(event ~ z, d, contrast = "odds_ratio"),
                exp(coef(glm(event ~ z, binomial, d))[["z"]]))
})

test_that("advice on which value is the event works", {
  risk <- gap(d$event, d$z)
  d$state <- c("well", "ill")[d$event + 1]
  expect_advice(ate(state ~ z, d), "write state == \"ill\"", ate(state == "ill" ~ z, d), risk)
  d$grade <- ordered(c("low", "middle", "high")[1 + d$event + d$took], c("low", "middle", "high"))
  expect_advice(ate(grade ~ z, d), "as.integer(grade)", ate(as.integer(grade) ~ z, d),
                gap(d$event + d$took, d$z))
  expect_advice(ate(grade ~ z, d), "grade >= \"", ate(grade >= "middle" ~ z, d),
                gap(d$event | d$took, d$z))
  expect_advice(ate(as.character(grade) ~ z, d), "compare it with the value",
                ate(as.character(grade) == "low" ~ z, d), gap(!d$event & !d$took, d$z))
  d$refused <- 1 - d$took
  expect_advice(ate(y ~ refused | z, d), "compare it with the value that stands for taking it",
                ate(y ~ I(refused == 0) | z, d), plain / gap(d$took, d$z))
  d$arm <- c("usual", "new")[d$z + 1]
  expect_advice(ate(y ~ arm, transform(d, arm = toupper(substr(arm, 2, 3)))), "Set `control`",
                ate(y ~ arm, d, control = "usual"), plain)
})

test_that("advice on censored times works", {
  right <- survival_gap(d$time, d$status, d$z, 40)
  expect_advice(ate(survival::Surv(time, status) ~ z, d), "survival_at(survival::Surv(",
                ate(survival_at(survival::Surv(time, status), 40) ~ z, d), right)
  d$CNSR <- 1 - d$status
  expect_advice(ate(survival_at(Surv(time, CNSR), 40) ~ z, d), "Surv(time, CNSR == 0)",
                ate(survival_at(Surv(time, CNSR == 0), 40) ~ z, d), right)
  expect_advice(ate(survival_at(Surv(time, CNSR), 40) ~ z, d), "Surv(time, CNSR != 0)",
                ate(survival_at(Surv(time, CNSR != 0), 40) ~ z, d),
                survival_gap(d$time, d$CNSR, d$z, 40))
  d$end <- c("left", "moved")[d$status + 1]
  expect_advice(ate(survival_at(Surv(time, end), 40) ~ z, d), "Say which is the event",
                ate(survival_at(Surv(time, end == "moved"), 40) ~ z, d), right)
  expect_advice(ate(survival_at(Surv(time, 5 * status), 40) ~ z, d), "Say which value is the event",
                ate(survival_at(Surv(time, 5 * status == 5), 40) ~ z, d), right)
  d$start <- as.Date("2020-01-01")
  d$stop <- d$start + d$time
  expect_advice(ate(survival_at(Surv(stop, status), 40) ~ z, d), "Surv(end - start, status)",
                ate(survival_at(Surv(stop - start, status), 40) ~ z, d), right)
  days <- as.difftime(40, units = "days")
  expect_advice(ate(survival_at(Surv(time, status), days) ~ z, d), "Give the horizon as a number",
                ate(survival_at(Surv(time, status), 40) ~ z, d), right)
  expect_advice(ate(I(1 - survival_at(Surv(time, status), 40)) ~ z, d), "sign reversed",
                -coef(ate(survival_at(Surv(time, status), 40) ~ z, d)), -right)
  d$lost <- replace(d$time, 1:20, NA)
  d$seen <- replace(d$time, 1:20, 5)
  d$ended <- replace(d$status, 1:20, 0)
  expect_advice(ate(survival_at(Surv(lost, status), 40) ~ z, d, ~ x, missing = "model"),
                "last seen, as censored", ate(survival_at(Surv(seen, ended), 40) ~ z, d),
                survival_gap(d$seen, d$ended, d$z, 40))
})

test_that("advice on codes, labels and units works", {
  d$score <- haven::labelled(replace(d$site + d$z, 1:9, 99), c(Refused = 99))
  expect_advice(ate(score ~ z, d), "write replace(score, score %in% 99, NA)",
                ate(replace(score, score %in% 99, NA) ~ z, d),
                gap((d$site + d$z)[-(1:9)], d$z[-(1:9)]))
  expect_advice(ate(score ~ z, d), "haven::zap_labels(score)",
                ate(haven::zap_labels(score) ~ z, d), gap(as.vector(unclass(d$score)), d$z))
  d$active <- as.difftime(d$y, units = "hours")
  d$online <- as.difftime(60 * d$age, units = "mins")
  expect_advice(ate(ratio_of(as.numeric(active), as.numeric(online)) ~ z, d), "units = \"",
                ate(ratio_of(as.numeric(active, units = "hours"),
                             as.numeric(online, units = "hours")) ~ z, d), rate(d$y, d$age))
  d$arm <- replace(c("control", "new")[d$z + 1], 2, "New")
  expect_advice(ate(y ~ arm, d), "Spell each label in one way", ate(y ~ tolower(arm), d), plain)
  d$typed <- replace(as.character(d$y), 1, "<5")
  without_first <- gap(d$y[-1], d$z[-1])
  expect_advice(ate(typed ~ z, d), "mark it as missing", ate(replace(typed, 1, NA) ~ z, d),
                without_first)
  expect_advice(ate(replace(y, 1, Inf) ~ z, d), "mark it as missing",
                ate(replace(y, 1, NA) ~ z, d), without_first)
  d$answer <- replace(c("no", "yes")[d$event + 1], 1, NA)
  expect_advice(ate(answer %in% "yes" ~ z, d), "compare with `==`", ate(answer == "yes" ~ z, d),
                gap(d$event[-1], d$z[-1]))
  expect_advice(ate(answer %in% "yes" ~ z, d), "say so with is.na()",
                ate(I(!is.na(answer) & answer == "yes") ~ z, d), gap(replace(d$event, 1, 0), d$z))
  expect_advice(ate(I(1e200 * y) ~ z, d), "Rescale it", ate(I(1e200 * y / 1e200) ~ z, d), plain)
  expect_advice(ate(y ~ z, cbind(d, y = 1)), "Rename or drop all but one",
                ate(y ~ z, cbind(d, other = 1)), plain)
})
