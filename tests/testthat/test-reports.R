need_packages("knitr", "survival")
d <- transform(frame_trial(400), w = factor(w, 0:1, c("placebo", "drug")))
d$event <- d$y > 11
d$old <- d$age > 45
fit <- ate(event ~ w, d, subgroups = ~ I(age > 45) + site)

test_that("tidy has each arm's rows, events and mean, and the tests of interaction", {
  effects <- tidy(fit)
  groups <- c(list(d), split(d, d$old), split(d, d$site))
  for (side in c("control", "treated")) {
    own <- lapply(groups, function(g) g$event[(g$w == "drug") == (side == "treated")])
    expect_equal(unname(as.list(effects[paste0(c("n.", "events.", "mean."), side)])),
                 lapply(c(length, sum, mean), function(f) unname(sapply(own, f))))
  }
  expect_equal(effects$p.interaction, c(NA, rep(utils::tail(anova(fit)$p.value, 2), 2:3)))
  expect_identical(tidy(ate(y ~ w, d))$events.treated, NA_real_)
})

test_that("all tables of effects can be joined, and the unadjusted one has its own means", {
  adjusted <- seeded(ate(y ~ w, d, ~ age, "ols"))
  compliers <- ate(y ~ I(w == "drug" & old) | w, d)
  joined <- rbind(adjusted$unadjusted, adjusted$effects, tidy(adjusted), tidy(compare_arms(fit)),
                  compliers$assigned)
  expect_equal(joined$mean.treated[1], mean(d$y[d$w == "drug"]))
  expect_equal((joined$mean.treated - joined$mean.control)[1:3], joined$estimate[1:3])
})

test_that("a censored time counts its events, up to any horizon", {
  deaths <- subset(survival::colon, etype == 2 & rx != "Lev")
  deaths$rx <- droplevels(deaths$rx)
  effects <- tidy(ate(cbind(hazard_ratio(Surv(time, status)),
                            survival_at(Surv(time, status), 1000)) ~ rx, deaths))
  control <- deaths[deaths$rx == "Obs", ]
  expect_equal(effects$events.control, with(control, c(sum(status), sum(status & time <= 1000))))
})

test_that("two subgroups' difference has the variance of both", {
  parts <- vapply(split(d, d$old), function(g) contrast_of(g$y, g$w == "drug"), c(0, 0))
  by_age <- ate(y ~ w, d, subgroups = ~ old)
  found <- tidy(compare_subgroups(by_age))
  expect_equal(c(found$estimate, found$std.error), c(diff(parts[1, ]), sqrt(sum(parts[2, ]^2))),
               ignore_attr = TRUE)
  expect_equal(found$p.value, tidy(by_age)$p.interaction[2])
  expect_error(compare_subgroups(ate(y ~ w, d)), "subgroups")
})

test_that("the table has levels under their variable, counts and percentages", {
  table <- effect_table(fit)
  treated <- d$event[d$w == "drug"]
  expect_identical(trimws(table[[1]], whitespace = "[\\h]")[1:4],
                   c("Overall", "age", "<= 45", "> 45"))
  expect_identical(table[1, 2], paste0(sum(treated), "/", length(treated)))
  expect_match(table[1, 4], sprintf("^%.1f%% \\[", 100 * coef(fit)[[1]]))
  expect_match(knitr::knit_print(fit), paste0("\\| *", table[1, 2], " *\\|"))
})
