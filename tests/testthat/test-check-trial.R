set.seed(9)
d <- study_trial(TRUE)
check_of <- function(name, ...) {
  checks <- tidy(quietly(check_trial(...)))
  checks[checks$check == name, ]
}

test_that <- test_despite_design

test_that("arm sizes get the binomial test or Pearson's, on the randomized units", {
  for (counts in list(c(2023, 1977), c(3, 40), c(50, 50), c(880, 120))) {
    e <- data.frame(w = rep(0:1, counts), y = seq_len(sum(counts)))
    for (share in c(0.5, 0.1)) {
      expect_equal(check_of("arm sizes", y ~ w, e, shares = share)$p.value,
                   binom.test(counts[2], sum(counts), share)$p.value)
    }
  }
  shares <- c(b = 2, small = 1, a = 3)
  expect_equal(check_of("arm sizes", y ~ group, d, shares = shares)$p.value,
               chisq.test(table(d$group)[names(shares)], p = shares / 6)$p.value)
  expect_equal(check_of("arm sizes", idle ~ w, d, clusters = ~ unit)$p.value, 1)
  expect_refusal(check_trial(y ~ w, d, shares = c(1, 1, 1)), "a number for each of the arms")
  expect_match(printed(check_trial(y ~ factor(w, 0:2), d)), "No row is in arm \"2\"")
  expect_refusal(check_trial(y ~ w, d, shares = c(1, 0)), "must be a positive number")
})

test_that("the statistic of balance is the regression's, and on large data so is its test", {
  explained <- function(e) (nrow(e) - 1) * summary(lm(w ~ ., e[names(e) != "y"]))$r.squared
  small <- d[c("y", "w", "x1", "x2", "group")]
  expect_equal(check_of("balance", y ~ w, small, ~ .)$statistic, explained(small))
  large <- data.frame(y = rnorm(1e5), w = rbinom(1e5, 1, 0.3), matrix(rnorm(2e6), 1e5))
  expect_equal(check_of("balance", y ~ w, large, ~ .)$p.value,
               pchisq(explained(large), 20, lower.tail = FALSE))
})

test_that("the test of balance holds its level by the design, and finds a shift", {
  p.values <- replicate(60, {
    e <- study_trial(TRUE)
    e$by.block <- 3 * e$v + rnorm(nrow(e))
    e <- e[e$unit %% 3 > 0 | e$w == e$v, ]
    check_of("balance", y ~ w, e, ~ x1 + region + by.block, blocks = v, clusters = unit)$p.value
  })
  expect_gt(suppressWarnings(ks.test(p.values, "punif"))$p.value, 0.01)
  d$shifted <- d$x2 + 0.5 * d$w
  expect_match(check_of("balance", y ~ w, d, ~ x3 + shifted)$detail, "`shifted` differs most")
  expect_true(check_of("balance", y ~ w, d, ~ x3 + shifted)$flagged)
  wide <- matrix(rnorm(400 * nrow(d), d$w / 10), nrow(d))
  expect_true(check_of("balance", y ~ w, d, wide)$flagged)
})

test_that("missing outcomes are counted by arm, and a row that dominates is named", {
  d$lost <- replace(d$y, d$w == 1 & d$x3 < 0.3, NA)
  d$typo <- replace(d$y, 12, 500)
  checked <- check_trial(cbind(y, lost, typo) ~ w, d[c("y", "lost", "typo", "w")])
  expect_equal(checked$missing[, "lost"], c("0" = 0, "1" = sum(is.na(d$lost))))
  flagged <- tidy(checked)[tidy(checked)$flagged, ]
  expect_equal(paste(flagged$check, flagged$outcome),
               c("missing outcomes lost", "dominant row typo"))
  expect_output(print(checked), "2 to look into.*LOOK Missing outcomes of lost.*Row 12")
  expect_output(print(check_trial(y ~ w, d, ~ x2, clusters = unit)), "nothing stands out")
})

test_that("it draws, and leaves the graphical parameters and the generator alone", {
  withr::local_pdf(NULL)
  before <- list(par("mar", "mfrow", "cex"), .Random.seed)
  expect_silent(plot(check_trial(y ~ w, d[c("y", "w")])))
  checked <- check_trial(cbind(y, idle) ~ w * v, d, study_covariates)
  expect_silent(plot(checked))
  expect_equal(list(par("mar", "mfrow", "cex"), .Random.seed), before)
})

test_that("a planned arm with no rows is flagged, unless its share is 0", {
  e <- transform(coded_trial(), arm = factor(c("A", "B")[z + 1], c("A", "B", "C")))
  sizes <- function(...) expect_silent(check_trial(y ~ arm, ..., control = "A"))$checks[1, ]
  expect_equal(sizes(e)$statistic, unname(chisq.test(c(200, 200, 0))$statistic))
  expect_true(sizes(e)$flagged)
  expect_true(sizes(droplevels(e), shares = c(A = 500, B = 500, C = 1))$flagged)
  expect_true(sizes(e, shares = c(1, 1, 1))$flagged)
  expect_false(sizes(e, shares = c(C = 0, A = 1, B = 1))$flagged)
  expect_false(sizes(e, shares = c(1, 1, 0))$flagged)
})

test_that("many missing outcomes are flagged, though the arms lose alike", {
  missing <- function(rows) {
    check_trial(y ~ z, transform(coded_trial(), y = replace(y, rows, NA)))$checks[3, ]
  }
  expect_equal(as.list(missing(1:192)[c("p.value", "flagged")]), list(p.value = 1, flagged = TRUE))
  expect_false(missing(1:40)$flagged)
})

test_that("a ratio's dominant row is found from its own arm's ratio", {
  for (orders in c(120, 240)) {
    e <- coded_trial()
    e[1, c("orders", "visits")] <- c(orders, 600)
    shares <- by(e, e$z, function(arm) {
      squares <- (arm$orders - arm$visits * sum(arm$orders) / sum(arm$visits))^2
      max(squares) / sum(squares)
    })
    found <- check_trial(ratio_of(orders, visits) ~ z, e)$checks[4, ]
    expect_equal(found$statistic, max(shares))
    expect_equal(found$flagged, orders == 240)
  }
})
