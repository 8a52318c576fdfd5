# Random formulas on untidy data give the result of the clean data, or an error of ours.
need_packages("haven", "tibble", "data.table", "bit64")

pick <- function(choices) choices[[sample.int(length(choices), 1)]]

clean_frame <- function(rows) {
  d <- data.frame(arm = sample(rep_len(c("control", "th\u00e9rapie"), rows)),
                  age = round(runif(rows, 20, 80)), dose = round(rexp(rows), 2) + 1,
                  site = sample(c("north", "south"), rows, TRUE),
                  reply = sample(c("No", "Yes"), rows, TRUE))
  d$ward <- paste0(substr(d$arm, 1, 1), sample(8, rows, TRUE))
  d$y <- round(10 + d$age / 20 + rnorm(rows), 3)
  for (name in sample(names(d), sample(0:4, 1))) d[[name]][sample(rows, 4)] <- NA
  d
}

as_written <- function(x) {
  replace(as.character(x), is.na(x), sample(c("", " ", "NA", "N/A", "#N/A", ".", "NULL"), 1))
}

untidy_column <- function(x) {
  if (is.character(x)) {
    odd <- which(x == "th\u00e9rapie")[-1]
    x[odd[c(TRUE, FALSE)]] <- "the\u0301rapie"
    return(pick(list(x, as_written(x), factor(replace(x, is.na(x), "")), I(as_written(x)))))
  }
  pick(c(list(x, haven::labelled_spss(replace(x, is.na(x), -99), na_values = -99), I(x)),
         if (anyNA(x)) list(as_written(x)),
         if (all(x == round(x), na.rm = TRUE)) list(as.integer(x), bit64::as.integer64(x))))
}

untidy_frame <- function(d) {
  d[] <- lapply(d, untidy_column)
  pick(list(identity, tibble::as_tibble, data.table::as.data.table))(d)
}

random_side <- function(terms, operators, depth) {
  if (depth == 0 || runif(1) < 0.3) return(pick(terms))
  call(pick(operators), random_side(terms, operators, depth - 1),
       random_side(terms, operators, depth - 1))
}

random_call <- function(wild) {
  or_wild <- function(usual, odd) c(usual, if (runif(1) < wild) odd)
  outcomes <- or_wild(alist(y, log(y), reply, reply == "Yes", I(y - dose), y > 12),
                      alist(site, ward, cbind(y, age), y | age, nothing, 1, mean(y), arm))
  treatments <- or_wild(alist(arm, arm != "control", factor(arm)),
                        alist(arm + age, arm | site, age, ., -arm, list(arm), ward))
  terms <- or_wild(alist(age, dose, site, log(age), I(dose^2), age > 50, site == "north"),
                   alist(., y, arm, offset(age), (1 | ward), poly(age, 2), 0, "age", c(1, 2), mean))
  operators <- or_wild(c("+", "+", "+", ":", "*"), c("-", "/", "|", "^", "%in%"))
  one_sided <- function(side) stats::as.formula(call("~", side))
  groups <- function(usual) {
    if (runif(1) < 0.3) one_sided(if (runif(1) < wild) random_side(terms, operators, 1) else usual)
  }
  list(formula = stats::as.formula(call("~", pick(outcomes), pick(treatments))),
       covariates = one_sided(random_side(terms, operators, 2)), learner = pick(c("ols", "ridge")),
       blocks = groups(quote(site)), clusters = groups(quote(ward)), repeats = 1)
}

test_that("untidy data gives the result of its clean form, or an error of ours", {
  results <- 0
  for (seed in 1:400) {
    set.seed(seed)
    clean <- clean_frame(pick(c(12, 60, 120)))
    untidy <- untidy_frame(clean)
    arguments <- random_call(wild = if (seed %% 2) 0.5 else 0)
    outcomes <- lapply(list(clean, untidy), function(data) {
      tryCatch(unwarned(do.call(figures, c(arguments, list(data = data)))), error = identity)
    })
    label <- paste("seed", seed, toString(arguments))
    for (error in Filter(function(x) inherits(x, "error"), outcomes)) {
      is_ours <- is.null(error$call) && !grepl("java|Exception|bug in", error$message)
      expect_true(is_ours, label = paste(label, error$message))
    }
    if (is.numeric(outcomes[[2]]) || seed %% 2 == 0 && is.numeric(outcomes[[1]])) {
      expect_equal(outcomes[[2]], outcomes[[1]], tolerance = 1e-6, label = label)
      results <- results + 1
    }
  }
  expect_gt(results, 150)
})
