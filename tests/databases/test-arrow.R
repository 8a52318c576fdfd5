d <- metric_trial(450000)
form <- metric_forms$all_weighted

test_that("a table is read a chunk at a time, even if it is one batch", {
  sizes <- integer()
  counting <- function(y) {
    sizes <<- c(sizes, length(y))
    y
  }
  summary <- trial_moments(counting(spend) ~ variant, arrow::record_batch(d), id = ~ user)
  expect_equal(coef(quietly(ate(summary))), coef(ate(spend ~ variant, d)))
  expect_equal(sum(sizes), nrow(d))
  expect_lte(max(sizes), 2e5)
})

test_that("tables, Parquet datasets, queries and readers give the result of the rows", {
  d <- d[sample(nrow(d), 30000), ]
  folder <- withr::local_tempdir()
  arrow::write_dataset(d, folder, partitioning = "country", max_rows_per_group = 5000)
  dataset <- arrow::open_dataset(folder)
  expected <- quietly(do.call(ate, c(form[1], list(d, metric_covariates, "lasso"), form[-1],
                                     list(folds = trial_folds(d$user)))))
  for (data in list(arrow::arrow_table(d), dataset, dplyr::filter(dataset, sessions > 0),
                    arrow::as_record_batch_reader(arrow::arrow_table(d)))) {
    found <- quietly(ate(summarise_form(form, data)))
    expect_equal(coef(found)[names(coef(expected))], coef(expected))
  }
  expect_refusal(trial_moments(spnd ~ variant, dataset, id = ~ user), "Did you mean `spend`")
  expect_refusal(summed(spend ~ variant, dataset), "Leave out `in_database`")
  expect_refusal(ate(spend ~ variant, dataset), "Summarise it with trial_moments")
  expect_refusal(trial_moments(spend ~ variant, dplyr::filter(dataset, k < 0), id = ~ user),
                 "no rows")
})

test_that("a dataset's partitions are its columns, however their folders are named", {
  folder <- withr::local_tempdir()
  d$country <- c(de = "a b/c", fr = "\u00e9=1", "in" = NA, us = "us")[d$country]
  d$wave <- as.integer(d$wave)
  expected <- quietly(ate(spend ~ variant, d, subgroups = ~ country + wave))
  for (hive in c(FALSE, TRUE)) {
    # Without names in the paths, Arrow can write neither a slash nor a missing value there.
    by <- c("wave", if (hive) "country")
    path <- file.path(folder, hive)
    arrow::write_dataset(d, path, partitioning = by, hive_style = hive, max_rows_per_group = 20000)
    dataset <- arrow::open_dataset(path, partitioning = by, hive_style = hive)
    found <- quietly(ate(trial_moments(spend ~ variant, dataset, id = ~ user,
                                       subgroups = ~ country + wave)))
    expect_equal(coef(found)[names(coef(expected))], coef(expected))
  }
})

test_that("a dictionary keeps its order", {
  rows <- transform(enum_trial(), variant = factor(variant, c("old", "new")))
  file <- withr::local_tempfile()
  arrow::write_parquet(rows, file, chunk_size = 400)
  for (data in list(arrow::arrow_table(rows), arrow::open_dataset(file))) {
    expect_identical(expect_silent(ate(trial_moments(spend ~ variant, data, id = ~ user)))$control,
                     "old")
  }
})
