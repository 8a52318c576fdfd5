# Each message's advice, followed to the letter: chunks and summaries.
d <- coded_trial()
plain <- gap(d$y, d$z)
halves <- function(first, second = first) pages(first[1:200, ], second[201:400, ])

test_that("advice on reading chunks works", {
  expect_advice(ate(y ~ z, halves(d)), "Summarise it with trial_moments()",
                from_chunks(y ~ z, halves(d)), plain)
  expect_advice(from_chunks(y ~ z, function(k) d), "called with none", from_chunks(y ~ z, pages(d)),
                plain)
  listed <- list(d, d[0, ])
  calls <- 0
  expect_advice(from_chunks(y ~ z, function() listed[[calls <<- calls + 1]]), "return NULL",
                from_chunks(y ~ z, pages(d)), plain)
  expect_advice(from_chunks(I(y > mean(y)) ~ z, halves(d)), "compute it beforehand",
                from_chunks(high ~ z, halves(transform(d, high = y > mean(y)))),
                gap(d$y > mean(d$y), d$z))
  expect_advice(from_chunks(y ~ z, rbind(d, d)), "combine them first",
                from_chunks(y ~ z, aggregate(y ~ id + z, rbind(d, d), mean)), plain)
  expect_advice(from_chunks(y ~ z, transform(d, id = id * 1e17)), "as text",
                from_chunks(y ~ z, transform(d, id = paste0(id, strrep(0, 17)))), plain)
  expect_advice(from_chunks(y ~ z, d, weights = ~ I(1e30 * age)), "Rescale them",
                from_chunks(y ~ z, d, weights = ~ I(age / 7)),
                coef(lm(y ~ z, d, weights = age))[["z"]])
})

test_that("advice on chunks that differ works", {
  by_site <- blocked_gap(d$y, d$z, d$site)
  text <- transform(d, x = letters[site])
  expect_advice(from_chunks(y ~ z, halves(d, text), ~ x), "the same type in every chunk",
                ate(trial_moments(y ~ z, halves(d), ~ x, id = ~ id), learner = "none"), plain)
  d$region <- rep(c("EU", "AS", "NA", "NA"), each = 100)
  thirds <- function(all) pages(all[1:300, ], all[301:400, ])
  expect_advice(from_chunks(y ~ z, thirds(d), blocks = ~ region), "a factor in every chunk",
                from_chunks(y ~ z, thirds(transform(d, region = factor(region))),
                            blocks = ~ region),
                blocked_gap(d$y, d$z, d$region))
  d$arm <- factor(c("usual", "new")[d$z + 1], c("usual", "new"))
  reversed <- transform(d, arm = factor(arm, c("new", "usual")))
  expect_advice(from_chunks(y ~ arm, halves(d, reversed)), "Give every chunk the same levels",
                from_chunks(y ~ arm, halves(d)), plain)
  d$state <- factor(c("well", "ill")[d$event + 1], c("well", "ill"))
  reversed <- transform(d, state = factor(state, c("ill", "well")))
  expect_advice(from_chunks(state ~ z, halves(d, reversed)), "as in state == \"",
                from_chunks(state == "ill" ~ z, halves(d, reversed)), gap(d$event, d$z))
  d$price <- 100000L * d$site
  doubles <- transform(d, price = as.double(price))
  expect_advice(from_chunks(y ~ z, halves(d, doubles), blocks = ~ factor(price)), "the same type",
                from_chunks(y ~ z, halves(doubles), blocks = ~ factor(price)), by_site)
  d$spent <- as.difftime(d$y, units = "hours")
  minutes <- transform(d, spent = as.difftime(60 * y, units = "mins"))
  expect_advice(from_chunks(as.numeric(spent) ~ z, halves(d, minutes)), "units = \"hours\"",
                from_chunks(as.numeric(spent, units = "hours") ~ z, halves(d, minutes)), plain)
})

test_that("advice on merging and analysing summaries works", {
  part <- function(rows, ...) trial_moments(y ~ z, d[rows, ], ~ x, id = ~ id, ...)
  whole <- ate(part(1:400), learner = "ols")
  merged <- function(...) ate(merge(part(1:200), part(201:400, ...)), learner = "ols")
  expect_advice(merge(part(1:200), part(1:200)), "Merge each chunk once", merged(), whole)
  expect_advice(merged(seed = 2), "Summarise every chunk with the same", merged(seed = 1), whole)
  damaged <- part(1:400)
  damaged$bytes[200] <- !damaged$bytes[200]
  expect_advice(ate(damaged), "summarise the rows again",
                ate(part(1:400), learner = "ols"), whole)
  folds <- trial_folds(d$id)
  expect_advice(ate(part(1:400), learner = "forest"), "Use \"lasso\", \"ridge\", \"ols\"",
                ate(part(1:400), learner = "ols"), ate(y ~ z, d, ~ x, "ols", folds = folds))
  expect_advice(ate(part(1:400), folds = 4), "fixed by trial_moments()",
                ate(part(1:400, folds = 4))$folds, 4)
  expect_advice(ate(part(1:40), learner = "ols"), "summarise with fewer folds",
                ate(part(1:40, folds = 2), learner = "ols"),
                ate(y ~ z, d[1:40, ], ~ x, "ols", folds = trial_folds(1:40, 2)))
  d$pair <- (d$id - 1) %/% 2
  expect_advice(ate(part(1:400, blocks = ~ pair)), "\"ols\" without cross-fitting",
                ate(part(1:400, blocks = ~ pair), learner = "ols", cross_fit = FALSE),
                ate(y ~ z, d, ~ x, "ols", blocks = ~ pair, cross_fit = FALSE))
  expect_advice(trial_moments(y ~ took | z, d, id = ~ id), "Give ate() the rows",
                ate(y ~ took | z, d), plain / gap(d$took, d$z))
  expect_advice(update(whole, learner = "none"), "Call ate() again",
                ate(part(1:400), learner = "none"), plain)
})
