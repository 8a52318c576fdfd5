# Numbers held as text, and files saved with another separator, decimal mark or letter case.
need_packages("haven", "survival")
d <- transform(coded_trial(), score = round(y - 8), rate = round(100 * y, 1))
texts <- transform(d, score = as.character(score), time = as.character(time),
                   rate = as.character(rate), status = as.character(status))
quick <- function(...) effect_of(ate(..., learner = "none"))

test_that("numbers held as text are numbers in every term", {
  for (formula in c(score >= 5 ~ z, pmin(score, 9) ~ z, log(rate) ~ z, y ~ I(score > 9),
                    win_probability(ordered(score)) ~ z, survival_at(Surv(time, status), 40) ~ z)) {
    expect_equal(expect_silent(quick(formula, texts)), quick(formula, d))
  }
  expect_equal(quick(texts$score >= 5 ~ texts$z), quick(score >= 5 ~ z, d))
  expect_equal(quick(factor(score) >= 5 ~ z, texts), quick(score >= 5 ~ z, d))
  expect_equal(quick(sprintf("%03d", score) >= 5 ~ z, d), quick(score >= 5 ~ z, d))
  expect_equal(quick(x ~ z, texts, subgroups = ~ I(score >= 5)),
               quick(x ~ z, d, subgroups = ~ I(score >= 5)))
  expect_equal(figures(x ~ z, texts, ~ rate, "ols"), figures(x ~ z, d, ~ rate, "ols"))
  expect_refusal(ate(x ~ z, texts, subgroups = ~ rate), "Cut it into groups")
  expect_equal(quick(x ~ z, d, blocks = ifelse(texts$score >= 5, "high", "low")),
               blocked_gap(d$x, d$z, d$score >= 5))
  d$level <- factor(d$site^2)
  expect_advice(ate(as.numeric(level) ~ z, d), "as.numeric(as.character(level))",
                ate(as.numeric(as.character(level)) ~ z, d), gap(d$site^2, d$z))
  texts$score[3] <- "<1"
  expect_refusal(ate(score >= 5 ~ z, texts), "`score` .* row 3 holds \"<1\"")
})

test_that("numerals that label keep their spelling, and go in the order of their numbers", {
  d$dose <- c("2.50", "10.0")[d$z + 1]
  expect_message(fit <- ate(y ~ dose, d), "Taking \"2.50\"")
  expect_equal(fit$effects$term, "dose10.0")
  expect_equal(ate(y ~ factor(dose), d)$effects$term, "factor(dose)2.50")
  expect_equal(ate(y ~ took, d, subgroups = ~ paste(5 * site))$effects$subgroup[2:3],
               paste("paste(5 * site) =", c(5, 10)))
  arm_of <- c("2.50" = 0, "10.0" = 1)
  wanted <- "10.0"
  for (formula in c(y ~ arm_of[dose], y ~ I(dose == wanted))) {
    expect_equal(quick(formula, d), gap(d$y, d$z))
  }
})

test_that("marks in numbers are named wherever a number is needed, with advice that works", {
  marked <- function(x, ...) formatC(x, format = "f", digits = 1, ...)
  e <- transform(d, rate = marked(rate, decimal.mark = ",", big.mark = "."),
                 half = marked(event + 0.5, decimal.mark = ","))
  for (formula in c(rate ~ z, factor(rate) ~ z, log(rate) ~ z, rate > 900 ~ z, half ~ z,
                    win_probability(rate) ~ z, hazard_ratio(Surv(rate, status)) ~ z,
                    as.numeric(rate) ~ z)) {
    expect_error(suppressWarnings(ate(formula, e)), "decimal comma")
  }
  expect_error(ate(y ~ z, e, weights = ~ rate), "decimal comma")
  expect_error(ate(y ~ z, e, subgroups = ~ rate), "decimal comma")
  expect_warning(quietly(ate(x ~ z, e, ~ rate, "none")), "decimal comma")
  for (e in list(e, transform(d, rate = marked(rate, big.mark = ",")))) {
    advice <- sub(".*write (.*)\\.$", "\\1", conditionMessage(expect_error(ate(rate ~ z, e))))
    expect_equal(quick(reformulate("z", str2lang(advice)), e), gap(d$rate, d$z))
  }
})

test_that("a file that was read with the wrong separator says so", {
  y <- d$x
  z <- d$z
  for (mark in c(";", "\t", "|")) {
    lines <- c(paste("y", "z", sep = mark), paste(d$y, d$z, sep = mark))
    expect_advice(ate(y ~ z, read.csv(text = lines)), paste("sep =", deparse(mark)),
                  ate(y ~ z, read.csv(text = lines, sep = mark)), gap(d$y, d$z))
  }
})

test_that("another letter case gives the same result, or is named", {
  e <- data.frame(TIME = d$time, y = d$y, arm = c("PLACEBO", "DRUG")[d$z + 1],
                  reply = c("NO", "YES")[d$event + 1], done = d$event == 1)
  expect_equal(quick(reply ~ arm, e, control = "Placebo"), gap(d$event, d$z))
  expect_error(ate(log(time) ~ arm, e), "Did you mean `TIME`\\? .*letter case")
  for (formula in c(reply == "Yes" ~ arm, y ~ I(arm %in% "Drug"), done == "true" ~ arm,
                    y ~ factor(arm, c("Placebo", "Drug")), e$reply != "no" ~ arm)) {
    expect_error(ate(formula, e), "differs in case")
  }
  for (formula in c(reply %in% c("Yes", "YES") ~ arm, tolower(reply) == "yes" ~ arm,
                    factor(reply, labels = c("No", "Yes")) ~ arm)) {
    expect_equal(expect_silent(quick(formula, e)), gap(d$event, d$z))
  }
})

test_that("codes that are too long for a number are refused as labels", {
  d$code <- 1.7e18 + 200 * d$site
  for (argument in c("blocks", "clusters", "subgroups")) {
    expect_error(do.call(ate, setNames(list(y ~ z, d, ~ code), c("", "", argument))), "as text")
  }
  for (formula in c(y ~ code, y ~ factor(code), y ~ factor(long), y ~ sprintf("%.2E", code))) {
    expect_error(ate(formula, transform(d, long = 1e15 + site)), "too many digits")
  }
  d$code <- paste0("170000000000000000", d$site)
  expect_equal(quick(y ~ z, d, blocks = ~ code), blocked_gap(d$y, d$z, d$site))
})
