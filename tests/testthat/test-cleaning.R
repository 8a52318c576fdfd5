# Columns are cleaned before any term is computed from them.
need_packages("haven", "dplyr")
d <- frame_trial(200)
d$event <- as.numeric(d$y > 11)

test_that <- test_despite_design

test_that("blanks and words for missing are dropped from a comparison, and counted", {
  gone <- seq(2, 80, 2)
  for (code in c("", "  ", "\u00a0", "NA", "N/A", "#N/A", ".", "NULL")) {
    d$r <- replace(c("No", "Yes")[d$event + 1], gone, code)
    said <- capture_messages(given <- figures(r == "Yes" ~ w, d))
    expect_equal(given, figures(event ~ w, d[-gone, ]))
    expect_match(said, "missing in `r`: 40 ", all = FALSE)
  }
  d$r <- factor(replace(c("No", "Yes")[d$event + 1], gone, ""))
  expected <- figures(event ~ w, d[-gone, ])
  expect_equal(quietly(figures(I(r != "No") ~ w, d)), expected)
  expect_equal(quietly(figures(ifelse(d$r == "Yes", 1, 0) ~ d$w)), expected)
  expect_warning(quietly(ate(r %in% "Yes" ~ w, d)), "gives a value to 40 rows")
})

test_that("SPSS's missing codes are missing in every term", {
  d$s <- haven::labelled_spss(replace(d$event + 1, 1:30, 9), na_values = 9)
  expect_equal(quietly(figures(s == 2 ~ w, d)), figures(event ~ w, d[-(1:30), ]))
  d$coded <- haven::labelled_spss(replace(d$age, 1:9, 997), na_range = c(990, 999))
  d$age[1:9] <- NA
  expect_equal(figures(y ~ w, d, ~ log(coded) + coded:score, "ols"),
               figures(y ~ w, d, ~ log(age) + age:score, "ols"))
})

test_that("text for missing is no arm, block or cluster, and does not make numbers text", {
  d$a <- replace(c("placebo", "drug")[d$w + 1], 1:6, "NA")
  d$b <- replace(as.character(d$site), 1:6, "#N/A")
  d$k <- replace(paste0(d$w, "-", 1:20), 1:6, ".")
  d$text <- replace(format(d$y, digits = 17), 1:6, "n/a")
  kept <- d[-(1:6), ]
  expect_message(expect_message(ate(y ~ a, d), "6 \"NA\""), "Dropped 6")
  expect_equal(quietly(figures(y ~ a, d)), figures(y ~ w, kept))
  expect_equal(quietly(figures(y ~ w, d, blocks = ~ b)), figures(y ~ w, kept, blocks = ~ site))
  expect_equal(quietly(figures(y ~ w, d, clusters = ~ k)), figures(y ~ w, kept, clusters = ~ k))
  expect_equal(quietly(figures(log(text) ~ w, d)), figures(log(y) ~ w, kept))
  d$years <- replace(as.character(d$age), 1:6, "NULL")
  d$age[1:6] <- NA
  expect_equal(quietly(figures(y ~ w, d, ~ years, "ols")), figures(y ~ w, d, ~ age, "ols"))
})

test_that("a declared level, and a country's code, stay", {
  d$country <- c("NA", "ZA", "BW")[d$site]
  d$declared <- factor(c("N/A", "low", "high")[d$site])
  expected <- figures(y ~ w, d, blocks = ~ site)
  expect_equal(figures(y ~ w, d, blocks = ~ country), expected)
  expect_equal(figures(y ~ w, d, blocks = ~ declared), expected)
})

test_that("labels that print alike are one", {
  d$a <- c("control", "th\u00e9rapie")[d$w + 1]
  d$a[which(d$w == 1)[2:9]] <- "the\u0301rapie"
  expected <- figures(y ~ w, d)
  expect_equal(figures(y ~ a, d), expected)
  expect_equal(figures(y ~ factor(a), d), expected)
  expect_equal(figures(stats::as.formula(bquote(y ~ I(a == .("the\u0301rapie")))), d), expected)
  expect_equal(figures(y ~ a, d, control = "the\u0301rapie"), expected * c(-1, 1))
})

test_that("an outcome of two labels counts its plain event, or its second label", {
  expected <- figures(event ~ w, d)
  for (labels in list(c("no", "YES"), c("FALSE", "true"), c("zero", "Yes"))) {
    d$r <- labels[d$event + 1]
    expect_equal(expect_no_message(figures(r ~ w, d)), expected)
    expect_equal(figures(factor(r, rev(labels)) ~ w, d), expected)
  }
  d$r <- c("alive", "dead")[d$event + 1]
  expect_message(fit <- ate(r ~ w, d), "Taking \"dead\" as the event")
  expect_output(print(fit), "of r = \"dead\" by w")
  expect_equal(figures(factor(r, c("dead", "alive")) ~ w, d), expected * c(-1, 1))
  expect_refusal(ate(cut(y, 3, ordered_result = TRUE) ~ w, d), "3 ordered levels.*as.integer")
})

test_that("summaries of an outcome of two labels must agree on its event", {
  d$user <- seq_len(200)
  part <- function(rows, levels) {
    d$r <- factor(c("alive", "dead")[d$event + 1], levels)
    trial_moments(r ~ w, d[rows, ], id = user)
  }
  both <- c("alive", "dead")
  fit <- ate(merge(part(1:100, both), part(101:200, both)))
  expect_equal(list(coef(fit), fit$event), list(coef(ate(event ~ w, d)), "dead"))
  expect_refusal(merge(part(1:100, both), part(101:200, rev(both))), "different values of `r`")
})

test_that("groups and repeated names are spoken of", {
  expect_message(ate(y ~ w, dplyr::group_by(d, site)), "grouped by `site`")
  expect_refusal(ate(y ~ w, cbind(data.frame(y = d$age), d)), "more than one column named `y`")
  twice <- cbind(d[c("y", "w", "age")], age = d$score)
  expect_refusal(ate(y ~ w, twice, ~ .), "more than one column named `age`")
  expect_message(ate(y ~ w, twice), "None of them was used")
  names(twice)[4] <- NA
  expect_equal(figures(y ~ w, twice, ~ ., "ols"), figures(y ~ w, d, ~ age + score, "ols"))
})

test_that("a blank does not make numbers of labels that would then merge", {
  e <- data.frame(y = sin(1:120), w = 0:1, code = rep(c("1.1", "1.10", "1.2", "1.20"), each = 30))
  e$code[1] <- ""
  e$grade <- replace(rep(c("9", "1.10"), each = 60), 1, "N/A")
  expect_length(coef(quietly(ate(y ~ code, e))), 3)
  for (formula in c(y ~ grade == "1.10", y ~ startsWith(grade, "1"))) {
    expect_equal(quietly(ate(formula, e))$arms$n, c(59, 60))
  }
})

test_that("a column is cleaned however a term reaches it", {
  e <- data.frame(w = 0:1, r = rep(c("Yes", "No", "Yes", "", "No"), 24), x = sin(1:120))
  name <- "r"
  r <- rep("Yes", 120)
  expected <- quietly(tidy(ate(r == "Yes" ~ w, e)))[2:8]
  for (formula in c(get(name) == "Yes" ~ w, eval(as.name(name)) == "Yes" ~ w,
                    e[, name] == "Yes" ~ w, with(e, r == "Yes") ~ w)) {
    expect_equal(quietly(tidy(ate(formula, e)))[2:8], expected)
  }
  expect_equal(quietly(ate(x ~ w, e, subgroups = e$r == "Yes"))$arms$n[3:6], rep(24, 4))
  expect_refusal(ate(x ~ (r == "Yes" | r == "No"), e), "write I\\(a \\| b\\)")
  expect_equal(seeded(ate.glmnet(e["r"], e$x, e$w)),
               seeded(ate.glmnet(data.frame(r = factor(e$r)), e$x, e$w)))
})
