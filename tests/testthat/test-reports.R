need_packages("commonmark", "knitr", "survival")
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
  expect_identical(table[1, 2], sprintf("%d/%d (%.1f%%)", sum(treated), length(treated),
                                        100 * mean(treated)))
  expect_match(table[1, 4], sprintf("^%.1f%% \\[", 100 * coef(fit)[[1]]))
  expect_match(names(table)[4], "^Risk difference")
  expect_null(attr(table, "notes"))
})

test_that("in Markdown a result is a table, whose brackets are neither mathematics nor links", {
  knitted <- knitr::knit_print(fit)
  expect_match(knitted, paste0(" ", effect_table(fit)[1, 4], "|"), fixed = TRUE)
  d$odd <- ifelse(d$old, "[a](b)", "*c*")
  html <- commonmark::markdown_html(knitr::knit_print(ate(y ~ w, d, subgroups = ~ odd)),
                                    extensions = "table")
  for (label in unique(d$odd)) expect_match(html, paste0(label, "</td>"), fixed = TRUE)
})

test_that("a table of survival has each arm's share alive, and can have the unadjusted effect", {
  deaths <- droplevels(subset(survival::colon, etype == 2 & rx != "Lev"))
  alive <- summary(survival::survfit(survival::Surv(time, status) ~ rx, deaths), times = 1826)$surv
  outcome <- survival_at(Surv(time, status), 1826) ~ rx
  plain <- effect_table(ate(outcome, deaths))
  expect_identical(c(plain$`Obs, survival`, plain$`Lev+5FU, survival`),
                   sprintf("%.1f%%", 100 * alive))
  adjusted <- effect_table(seeded(ate(outcome, deaths, ~ node4, "ols")), unadjusted = TRUE)
  expect_identical(adjusted$`Unadjusted [95% interval]`,
                   plain$`Difference in survival [95% interval]`)
  expect_output(print(adjusted), "Estimates are adjusted")
  expect_warning(ate(survival_at(Surv(time, status), 5) ~ rx, deaths), "before every time")
})

test_that("a table counts the outcomes that were modelled, and tells when subgroups lose rows", {
  d$later <- replace(d$y + d$age / 100, which(d$w == "drug")[1:30], NA)
  visits <- effect_table(ate(cbind(y, later) ~ w, d, missing = "dropout"), unadjusted = TRUE)
  expect_identical(visits$`drug, rows`, paste0(sum(d$w == "drug"), " (", c(0, 30), " missing)"))
  expect_match(visits$`placebo, rows`, "(0 missing)", fixed = TRUE)
  expect_match(names(visits)[ncol(visits)], "^Complete cases")
  d$old[1] <- NA
  expect_match(attr(effect_table(unwarned(ate(y ~ w, d, subgroups = ~ old))), "notes"), "leave out")
})

test_that("a table says what its p-values test, and which intervals it holds", {
  two <- ate(cbind(y, event) ~ w, d)
  one_sided <- effect_table(two, null = -0.1, alternative = "greater")
  expect_match(names(one_sided), "[one-sided 95% interval]", fixed = TRUE, all = FALSE)
  expect_identical(attr(one_sided, "notes"), paste(
    "For", c("y", "event"), "the test is to show that the effect is above", c("-0.1.", "-10%.")
  ))
  expect_match(names(effect_table(two, null = c(-0.5, 0.5))), "[90% int", fixed = TRUE, all = FALSE)
  mixed <- effect_table(two, null = list(event = c(-0.2, 0.2)))
  expect_false(any(grepl("% int", names(mixed))))
  expect_match(attr(mixed, "notes")[1], "^For y .* differs from 0, with a 95%")
  expect_match(attr(mixed, "notes")[2], "^For event .* between -20% and 20%, with a 90%")
  expect_match(attr(effect_table(fit, adjust = "max_t", family = "overall"), "notes"), "outside")
  expect_error(effect_table(compare_arms(fit), unadjusted = TRUE), "learner = \"none\"")
})

test_that("a table says when an effect is not the difference of its arms' means", {
  expect_match(attr(effect_table(ate(y ~ I(w == "drug" & old) | w, d)), "notes"), "as assigned")
  d$arm <- factor(rep_len(1:3, nrow(d)))
  lacking <- unwarned(ate(y ~ arm, subset(d, site != "a" | arm != 3), blocks = ~ site))
  expect_match(attr(effect_table(lacking), "notes"), "leaves out the blocks", all = FALSE)
})

test_that("a subgroup never gets the label of the arm that has its code", {
  d$arm <- structure(as.double(d$w), labels = c(Placebo = 1, Drug = 2))
  d$code <- 1 + d$old
  d$sex <- structure(d$code, labels = c(Women = 1, Men = 2))
  coded <- unwarned(ate(y ~ arm, d, subgroups = ~ sex + code + site:code))
  shown <- function(x) trimws(effect_table(x)[[1]])
  expect_identical(setdiff(c("Men vs Women", "2 vs 1"), shown(compare_subgroups(coded))),
                   character())
  expect_false(any(grepl("Drug|Placebo", shown(coded))))
})

# The texts that a picture holds.
drawn <- function(code) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(file, code, compress = FALSE, useKerning = FALSE)
  lines <- grep(") Tj$", readLines(file, warn = FALSE), value = TRUE, useBytes = TRUE)
  gsub("\\\\", "", sub(".* Tm \\((.*)\\) Tj$", "\\1", lines))
}

test_that("the forest plot holds the table's labels, counts, intervals and tests", {
  for (adjust in list(NULL, "max_t")) {
    table <- effect_table(fit, adjust = adjust)
    cells <- setdiff(sub(" [(].*%[)]$", "", trimws(unlist(table[-5]))), "")
    expect_identical(setdiff(cells, drawn(plot(fit, adjust = adjust))), character())
  }
  adjusted <- seeded(ate(y ~ w, d, ~ age, "ols"))
  expect_true("Unadjusted" %in% drawn(plot(adjusted)))
  expect_false("Unadjusted" %in% drawn(plot(adjusted, unadjusted = FALSE)))
})

test_that("with 40 rows and long labels, the forest plot still tells every row apart", {
  d$place <- paste("The regional teaching hospital and its outpatient clinics, number", 1:40)
  labels <- grep("[0-9]$", drawn(plot(unwarned(ate(y ~ w, d, subgroups = ~ place)))), value = TRUE)
  expect_length(unique(grep("ber [0-9]+$", labels, value = TRUE)), 40)
})
