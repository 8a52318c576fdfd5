# `id`, `visit` and `subset`, and the unit that the call does not name.
need_packages("survival", "estimatr")
wide <- seeded(data.frame(patient = sprintf("P%03d", 1:160), w = 0:1, x = rnorm(160),
                          site = sample(4, 160, TRUE), y2 = rnorm(160), y12 = rnorm(160)))
wide$y12[1:24] <- NA
long <- rbind(data.frame(wide[1:4], week = "Week 12", y = wide$y12),
              data.frame(wide[1:4], week = "Week 2", y = wide$y2))
long <- seeded(long[sample(which(!is.na(long$y))), ])

test_that("long data gives the wide form's result in every function", {
  both <- function(fun, ...) {
    list(quietly(seeded(fun(y ~ w, long, ..., id = patient, visit = ~ week))),
         quietly(seeded(fun(cbind("y.Week 2" = y2, "y.Week 12" = y12) ~ w, wide, ...))))
  }
  fits <- both(ate, ~ x, "lasso", blocks = ~ site, missing = "dropout")
  # Only long data says that the outcomes are visits of one measure, which `layout` records.
  expect_equal(fits[[1]], fits[[2]], ignore_attr = c("call", "layout"))
  do.call(expect_equal, both(randomization_test, draws = 99))
  do.call(expect_equal, both(attrition_bounds, range = c(-5, 5)))
  do.call(expect_equal, both(check_trial, ~ x))
  events <- quietly(ate(ifelse(y > 0, "yes", "no") ~ w, long, id = patient, visit = week))$event
  expect_equal(unname(events), c("yes", "yes"))
  dated <- transform(long, day = as.Date("2020-01-30") + 14 * (week == "Week 12"))
  expect_equal(quietly(ate(y ~ w, dated, id = patient, visit = day))$outcome,
               c("y.2020-01-30", "y.2020-02-13"))
})

test_that("ids make the rows' order of no account, and may be several columns", {
  named <- transform(wide, centre = rep(1:2, each = 80), number = 1:80 + 0.5)
  fit <- function(rows) figures(y2 ~ w, named[rows, ], ~ x, "lasso", id = ~ centre + number)
  expect_identical(fit(160:1), fit(1:160))
  expect_error(ate(y ~ w, long, id = patient), "`patient` holds P0.*`visit`.*`clusters`")
  expect_error(ate(y ~ w, long, visit = week), "need `id`")
})

test_that("a unit on several rows is found in a column that the call does not use", {
  expect_warning(ate(y ~ w, long), "same `patient`.*`id` and `visit`.*`clusters`")
  expect_warning(checked <- check_trial(y ~ w, long), "same `patient`")
  expect_match(tidy(checked)$detail[tidy(checked)$flagged], "`id` and `visit`")
  expect_warning(trial_moments(y ~ w, transform(long, row = seq_along(y)), id = row), "`patient`")
  expect_warning(ate(y2 ~ w, wide[rep(1:160, 3), -1], ~ x, "ols"), "same `x`")
  large <- data.frame(user = 1:20000, w = 0:1, y = sin(1:40000))
  expect_warning(ate(y ~ w, large), "same `user`")
  expect_silent(ate(y ~ w, long, clusters = patient))
  expect_silent(ate(y2 ~ w, wide))
})

test_that("a subset is the data without the other rows, wherever its columns come from", {
  kept <- wide$x > -0.5
  folds <- rep(1:4, each = 2, length.out = 160)
  expected <- figures(y2 ~ w, wide[kept, ], ~ x, "ols", blocks = site, folds = folds[kept])
  spoilt <- transform(wide, y2 = ifelse(kept, y2, Inf), flag = ifelse(kept, "Y", ""))
  expect_equal(quietly(figures(y2 ~ w, spoilt, ~ x, "ols", blocks = site, folds = folds,
                               subset = flag == "Y")), expected)
  expect_equal(figures(y2 ~ w, wide, cbind(wide$x), "ols", blocks = wide$site, folds = folds,
                       subset = which(kept)), expected)
  plain <- figures(y2 ~ w, wide[kept, ])
  expect_equal(with(wide, ate(y2 ~ w, subset = x > -0.5))$effects$estimate, plain[1])
  chunks <- split(wide, kept)
  next_chunk <- function() {
    on.exit(chunks <<- chunks[-1])
    if (length(chunks)) chunks[[1]]
  }
  expect_equal(figures(trial_moments(y2 ~ w, next_chunk, id = patient, subset = x > -0.5)), plain)
  expect_equal(nrow(blind_trial(y2 ~ w, wide, ~ x, subset = kept)), sum(kept))
  expect_error(ate(y2 ~ w, spoilt, subset = -(1:80)), paste0("row ", 80 + which(!kept[-(1:80)])[1]))
  expect_error(ate(y2 ~ w, wide, subset = w), "true or false")
  expect_error(ate(y2 ~ w, wide, subset = x > 9), "no row")
  expect_message(ate(y2 ~ w, wide, subset = y12 > 0), "`subset` is missing in 24")
})

test_that("clusters that hold both arms have lm_robust's error and degrees of freedom", {
  d <- seeded(data.frame(ward = sample(14, 300, TRUE), w = rbinom(300, 1, 0.3), y = rexp(300)))
  expect_message(fit <- ate(y ~ w, d, clusters = ward), "crossover.*stepped wedge")
  peer <- estimatr::lm_robust(y ~ w, d, clusters = ward)
  expect_equal(unlist(fit$effects[c("std.error", "df")]),
               c(std.error = peer$std.error[["w"]], df = peer$df[["w"]]))
  expect_error(quietly(randomization_test(y ~ w, d, clusters = ward)), "several arms")
})

test_that("blocks that lose rows count them all, and name minimization", {
  crossed <- transform(wide, a = seq_along(x) %% 7, b = seq_along(x) %/% 3 %% 5)
  said <- unwarned(ate(y2 ~ w, crossed, blocks = ~ site + a + b))
  expect_match(said$notes, paste(160 - nobs(said), "of the 160 rows.*[Mm]inimiz"), all = FALSE)
})
