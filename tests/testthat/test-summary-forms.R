d <- metric_trial()

in_chunks <- function(form, data, chunk = ceiling(seq_len(nrow(data)) / 430)) {
  Reduce(merge, sample(lapply(split(data, chunk), summarise_form, form = form)))
}

test_that <- test_despite_design

for (name in names(metric_forms)) {
  test_that(paste("chunks give the result of the rows in every field:", name), {
    form <- metric_forms[[name]]
    summary <- in_chunks(form, d)
    for (learner in c("lasso", "ols", "none")) expect_as_rows(summary, form, d, learner)
    expect_as_rows(summary, form, d, "ridge", contrast = "lift", control = "c")
    expect_as_rows(summary, form, d, "lasso", cross_fit = FALSE)
    expect_as_rows(summary, form, d, "ols", cross_fit = FALSE, folds = NULL)
  })
}

test_that("very uneven weights and tiny or empty subgroups give the result of the rows", {
  d$tier <- ifelse(seq_len(3000) %% 250 == 0, "rare", ifelse(d$variant == "b", "b only", "rest"))
  d$tier[d$user %% 7 == 0] <- "some"
  form <- list(cbind(spend, rating) ~ variant, subgroups = ~ tier, weights = ~ 1e6 * k^2)
  expect_as_rows(in_chunks(form, d), form, d)
})

test_that("blocks that lack an arm give the result and the warnings of the rows", {
  d <- d[!(d$wave == 5 & d$variant == "c") & !(d$wave == 10 & d$variant == "control" & d$member), ]
  form <- list(spend ~ variant, blocks = ~ wave, subgroups = ~ member)
  summary <- in_chunks(form, d)
  expect_warning(quietly(ate(summary)), "block \"5\"")
  suppressWarnings(expect_as_rows(summary, form, d))
})

test_that("levels need no declaring, whatever their type, and a blank column has no type", {
  d$country[1:430] <- NA
  chunks <- split(d, ceiling(seq_len(3000) / 430))
  chunks[[1]]$country <- NA
  for (k in 2:7) chunks[[k]]$country <- factor(chunks[[k]]$country)
  chunks[[7]]$wave <- as.integer(chunks[[7]]$wave)
  form <- list(spend ~ variant, blocks = ~ wave, subgroups = ~ wave:member)
  expect_as_rows(Reduce(merge, lapply(chunks, summarise_form, form = form)), form, d)

  by_arm <- lapply(split(d, d$variant), transform, variant = factor(variant))
  merged <- Reduce(merge, lapply(rev(by_arm), summarise_form, form = form))
  expect_identical(quietly(ate(merged))$arms$arm[1:3], c("b", "c", "control"))
  backward <- transform(d, variant = factor(variant, c("control", "c", "b")))
  expect_refusal(merge(merged, summarise_form(form, backward)), "order is in doubt")
})

test_that("pairs are refused, but a stray tiny block is not", {
  d$pair <- ave(d$user, d$variant, FUN = seq_along)
  pairs <- summarise_form(list(spend ~ variant, blocks = ~ pair), d[d$pair <= 300, ])
  expect_refusal(ate(pairs), "as pairs are")
  expect_as_rows(pairs, list(spend ~ variant, blocks = ~ pair), d[d$pair <= 300, ], "none")
  stray <- quietly(ate(summarise_form(list(spend ~ variant, blocks = ~ I(pair == 1)), d)))
  plain <- quietly(ate(summarise_form(list(spend ~ variant), d)))
  expect_equal(stray$effects$std.error, plain$effects$std.error, tolerance = 0.01)
})

test_that("a summary that would pass 2 GB is refused for its cause", {
  expect_refusal(trial_moments(spend ~ variant, d, matrix(0, 3000, 900), ~ user, blocks = ~ age,
                               subgroups = ~ member),
                 "GB.*901 columns.*3 arms, 10 folds, 63 blocks, 2 levels of `member`")
})

test_that("a summary with any field cut short or altered is refused", {
  summary <- summarise_form(metric_forms$all_weighted, d[seq(1, 3000, 5), ], folds = 2)
  fields <- names(Filter(length, summary))
  set.seed(1)
  for (field in c(fields, sample(fields, 150, TRUE))) {
    value <- summary[[field]]
    at <- sample(length(value), 1)
    if (runif(1) < 0.3) {
      value <- value[seq_len(at - 1)]
    } else {
      value[at] <- switch(mode(value), raw = !value[at], character = paste0(value[at], "x"),
                          value[at] - 1L)
    }
    damaged <- replace(summary, field, list(value))
    expect_error(ate(damaged), "damaged", label = field)
    expect_error(merge(summary, damaged), "damaged", label = field)
  }
})

test_that("summaries stored in formats 2 and 3 open whole, and merge with a new one", {
  # Each holds the first 600 rows of this data.
  rows <- transform(datasets::quakes, id = seq_len(1000), arm = c("control", "b"),
                    zone = ifelse(long > 175, "east", "west"), mag = replace(mag, 1:40, NA))
  form <- list(cbind(mag, rate = ratio_of(stations, depth)) ~ arm, covariates = ~ lat + long,
               blocks = ~ I(id > 300), weights = ~ 1 + id %% 7, subgroups = ~ zone)
  rest <- do.call(trial_moments, c(form, list(data = rows[601:1000, ], id = ~ id, folds = 3,
                                              seed = 42)))
  folds <- trial_folds(rows$id, 3, 42)
  expected <- unwarned(do.call(ate, c(form, list(data = rows, learner = "lasso", folds = folds))))
  for (format in 2:3) {
    stored <- readRDS(test_path("stored", paste0("summary-format-", format, ".rds")))
    expect_output(print(stored), "600 rows, 2 covariates, 3 folds, seed 42.*Subgroups: zone")
    expect_equal(ate(merge(stored, rest))[c("effects", "vcov")], expected[c("effects", "vcov")],
                 tolerance = 1e-9)
  }
})
