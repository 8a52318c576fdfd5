# Awkward inputs that must work, and say what was done.
d <- frame_trial()

test_that("one covariate is adjusted for", {
  d$y <- d$y + 5 * d$score
  for (learner in tuned_learners) {
    expect_lt(seeded(ate(y ~ w, d, ~ score, learner))$gain$variance.ratio, 0.25)
  }
  expect_lt(seeded(ate.glmnet(d$score, d$y, d$w))$var, 0.25 * figures(y ~ w, d)[2]^2)
})

test_that("constant or useless covariates give the difference in means, or nearly", {
  d$constant <- 4
  expect_message(fit <- ate(y ~ w, d, ~ constant), "No covariate varies")
  expect_equal(fit$effects, ate(y ~ w, d)$effects)
  expect_output(print(summary(fit)), "nothing was gained")
  noise <- seeded(ate(y ~ w, d, matrix(rnorm(150 * 20), 150)))
  expect_lt(abs(coef(noise) - coef(fit)), 0.2 * fit$effects$std.error)
  expect_output(print(summary(noise)), "nothing was gained")
  cell_means <- tapply(d$y, list(seeded(oracle_folds(d$w)), d$w), mean)
  expect_equal(seeded(ate.glmnet(d$constant, d$y, d$w))$tau, diff(colMeans(cell_means))[[1]])
  expect_equal(seeded(ate.randomForest(d$constant, d$y, d$w))$tau, coef(fit)[[1]], tolerance = 0.02)
})

test_that("constant, duplicated, collinear and too many columns are fine", {
  X <- cbind(d$age, d$score)
  messy <- cbind(X, 1, X, X %*% c(2, -1))
  expect_equal(figures(y ~ w, d, messy, "ols"), figures(y ~ w, d, X, "ols"))
  wide <- seeded(cbind(messy, matrix(rnorm(150 * 400), 150)))
  for (learner in setdiff(tuned_learners, "ols")) {
    expect_lt(seeded(ate(y ~ w, d, messy, learner))$gain$variance.ratio, 0.7)
    expect_finite(seeded(ate(y ~ w, d, wide, learner, repeats = 1)))
  }
  expect_refusal(ate(y ~ w, d, wide, "ols"), "Use the learner \"lasso\"")
})

test_that("missing covariates are filled beside an indicator, and every row is kept", {
  holes <- d
  holes$age[1:20] <- NA
  holes$site[15:40] <- NA
  holes$empty <- NA
  by_hand <- data.frame(y = d$y, w = d$w, gap = is.na(holes$age),
                        age = replace(d$age, 1:20, mean(d$age[-(1:20)])),
                        site = replace(as.character(d$site), 15:40, "none"))
  for (learner in c("ols", "lasso")) {
    expect_equal(figures(y ~ w, holes, ~ age + site + empty, learner),
                 figures(y ~ w, by_hand, ~ ., learner))
  }
  expect_equal(nobs(seeded(ate(y ~ w, holes, ~ .))), 150)
})

test_that("rows that lack an outcome, arm, block or cluster are dropped and counted", {
  d$home <- seq_len(150)
  d$w <- c("control", "drug")[d$w + 1]
  rows <- c(which(d$w == "control")[1:2], which(d$w == "drug")[1:3])
  holes <- d
  holes$y[rows[1]] <- NA
  holes$site[rows[2]] <- NA
  holes$home[rows[3]] <- NA
  holes$w[rows[4:5]] <- c(NA, "")
  run <- function(data) figures(y ~ w, data, ~ age, "ols", blocks = ~ site, clusters = ~ home)
  expect_message(found <- run(holes),
                 "Dropped 5 rows.*2 in arm \"control\", 1 in arm \"drug\", 2 with no arm")
  expect_equal(found, run(d[-rows, ]))
})

test_that("rare levels and hundreds of levels are fine", {
  d <- frame_trial(900)
  d$town <- factor(sample(300, 900, TRUE))
  d$rare <- ifelse(seq_len(900) %in% which(d$w == 1)[1:2], "odd", "usual")
  for (learner in setdiff(tuned_learners, "ols")) {
    expect_lt(seeded(ate(y ~ w, d, ~ ., learner, repeats = 1))$gain$variance.ratio, 0.8)
  }
  expect_finite(ate(y ~ w, d, ~ age + rare, "ols"))
})

test_that("no event in an arm, or a single one, gives a finite difference", {
  treated <- which(d$w == 1)
  for (events in list(treated[1], treated[1:20], c(treated[1:20], which(d$w == 0)[1]))) {
    d$y <- seq_len(150) %in% events
    for (learner in tuned_learners) expect_finite(seeded(ate(y ~ w, d, ~ ., learner)))
    expect_finite(ate.glmnet(d[2:5], d$y, d$w, method = "separate"))
    expect_finite(ate.randomForest(d[2:5], d$y, d$w))
  }
})

test_that("a constant outcome has no effect, variance or test, and a warning", {
  d$y <- 0.1
  expect_warning(fit <- ate(y ~ w, d, ~ .), "outcome is constant")
  expect_identical(unlist(fit$effects[c("estimate", "std.error", "p.value")], use.names = FALSE),
                   c(0, 0, NA))
  expect_output(print(summary(fit)), "outcome is constant")
  for (estimator in list(ate.glmnet, ate.randomForest)) {
    expect_warning(fit <- estimator(d$age, d$y, d$w), "outcome is constant")
    expect_identical(fit[1:3], list(tau = 0, var = 0, conf.int = c(0, 0)))
  }
  expect_warning(ate(I(0.1 + 0.7 * w) ~ w, d, ~ age), "does not vary within")
})

test_that("a tiny arm gets fewer folds or no adjustment, and a message", {
  for (size in 2:5) {
    d$w <- as.integer(seq_len(150) <= size)
    for (learner in setdiff(tuned_learners, "forest")) {
      expect_message(fit <- seeded(ate(y ~ w, d, ~ age + score, learner)), "smallest arm")
      expect_finite(fit)
    }
    expect_message(expect_finite(ate.glmnet(d$age, d$y, d$w)), "smallest arm")
    expect_message(expect_finite(ate.randomForest(d$age, d$y, d$w)), "no more than nodesize")
  }
  rare <- frame_trial(1000)
  rare$w <- as.integer(seq_len(1000) <= 20)
  for (learner in tuned_learners) expect_finite(quietly(ate(y ~ w, rare, ~ age + score, learner)))
})

test_that("very few trees still give a finite answer", {
  expect_message(fit <- ate.randomForest(d[2:5], d$y, d$w, ntree = 2), "every tree's sample")
  expect_finite(fit)
})

test_that("text that looks like an identifier or like numbers is named in a warning", {
  d$patient <- sprintf("P%03d", 1:150)
  expect_warning(found <- figures(y ~ w, d, ~ age + patient), "`patient` looks like an identifier")
  expect_equal(found, figures(y ~ w, d, ~ age))
  d$dose <- rep_len(c("1,5", " 12", "n/a"), 150)
  expect_warning(ate(y ~ w, d, ~ dose), "`dose` is text that looks like numbers")
  d$sex <- rep_len(c("Male", "male ", "Female"), 150)
  expect_warning(ate(y ~ w, d, ~ sex), "`sex` has labels that differ only in case")
})
