d <- metric_trial(450000)
form <- metric_forms$all_weighted

test_that("a table is read a chunk at a time, even if it is one batch", {
  sizes <- integer()
  counting <- function(y) {
    sizes <<- c(sizes, length(y))
    y
  }
  summary <- trial_moments(counting(spend) ~ variant, arrow::record_batch(d[sample(nrow(d)), ]),
                           id = ~ user)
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
    # The waves have different shares of the arms, which draws a warning.
    found <- unwarned(ate(trial_moments(spend ~ variant, dataset, id = ~ user,
                                        subgroups = ~ country + wave)))
    expect_equal(coef(found)[names(coef(expected))], coef(expected))
  }
})

test_that("paths that Arrow reads in another way are read as it does", {
  rows <- d[1:900, c("user", "spend", "variant")]
  expect_as_collected <- function(folders, files, ...) {
    root <- file.path(withr::local_tempdir(), "g=above")
    for (k in 1:3) {
      dir.create(file.path(root, folders[k]), recursive = TRUE, showWarnings = FALSE)
      arrow::write_parquet(files(rows[1:300 + 300 * (k - 1), ], k),
                           file.path(root, folders[k], paste0(k, ".parquet")))
    }
    dataset <- arrow::open_dataset(root, ...)
    found <- expect_no_warning(quietly(trial_moments(spend ~ variant, dataset, id = ~ user,
                                                     subgroups = ~ g)))
    expected <- coef(quietly(ate(spend ~ variant, dplyr::collect(dataset), subgroups = ~ g)))
    expect_equal(sort(coef(quietly(ate(found)))), sort(expected))
  }
  parted <- function(...) arrow::hive_partition(g = arrow::utf8(), ...)
  as_is <- function(part, k) part
  expect_as_collected(c("g=a", "g=b", "g=gone"), as_is,
                      partitioning = parted(null_fallback = "gone"))
  expect_as_collected(c("g=50%", "g=a%20b", "g=c"), as_is,
                      partitioning = parted(segment_encoding = "none"))
  expect_as_collected(c("g=a", "g=b", "g=c"), function(part, k) cbind(part, g = NA_character_))
  expect_as_collected(rep(".", 3),
                      function(part, k) if (k < 3) cbind(part, g = letters[k]) else part)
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
