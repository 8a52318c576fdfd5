# Modelled missing outcomes, modelled censoring and dropout, as vignettes/incomplete.md has them.

# The cross-fitted chance of being seen, or the arm's share where under five rows are missing.
propensity <- function(d, seen) {
  d$seen <- seen
  unsplit(lapply(split(d, d$arm), function(own) {
    if (sum(!own$seen) < 5) return(rep(mean(own$seen), nrow(own)))
    stopifnot(sum(!own$seen) >= 15)
    unsplit(lapply(0:2, function(k) {
      fit <- glm(seen ~ x1, binomial, own[own$fold != k, ], control = list(epsilon = 1e-14))
      predict(fit, own[own$fold == k, ], type = "response")
    }), own$fold)
  }), d$arm)
}

# The mean residual of the other units seen in a row's block. Other arms count for 3 / (3 + k),
# where k others are seen in the row's own arm. A unit that is alone in its arm gets 0.
level_of_others <- function(d, w, residual) {
  vapply(seq_len(nrow(d)), function(i) {
    block <- d$block == d$block[i]
    others <- block & d$unit != d$unit[i] & w > 0
    own <- d$arm == d$arm[i]
    if (!any(others) || length(unique(d$unit[block & own])) < 2) return(0)
    weighted.mean(residual[others], (w * ifelse(own, 1, 3 / (3 + sum(others & own))))[others])
  }, 0)
}

count_units <- function(d, counts, ...) {
  ave(ifelse(counts, d$unit, NA), ..., FUN = function(unit) length(unique(na.omit(unit))))
}

# The AIPW pseudo-outcomes beside the predictions. Each arm, or each arm of a large block, has its
# own intercept, and its weights are scaled to its size.
aipw <- function(d, y, chance = propensity(d, !is.na(y))) {
  seen <- !is.na(y)
  mu <- learn(d, y)
  m <- mu[cbind(seq_along(y), d$arm + 1)]
  residual <- ifelse(seen, y - m, 0)
  units <- count_units(d, TRUE | seen, d$block, d$arm)
  units_seen <- count_units(d, seen, d$block, d$arm)
  own <- units_seen >= 2 & 2 * units >= length(unique(d$block))
  total <- function(x) ifelse(own, ave(x, d$block, d$arm, FUN = sum), ave(x, d$arm, FUN = sum))
  inverse <- seen / chance
  level <- total(d$w * inverse * residual) / total(d$w * inverse)
  of_arm <- ave(d$w * inverse * residual, d$arm) / ave(d$w * inverse, d$arm)
  level <- level + ifelse(own, 0, level_of_others(d, d$w * seen, residual - of_arm))
  stretch <- ifelse(own, sqrt((1 - 1 / units) / (1 - 1 / units_seen)), 1)
  cbind(m + level + stretch * inverse * total(d$w) / total(d$w * inverse) * (residual - level), mu)
}

# The degrees of freedom count only the units seen.
freedom_of <- function(d, seen) {
  units <- function(counts) c(tapply(count_units(d, counts, d$arm), d$arm, max))
  (units(seen) - 1) / (units(TRUE | seen) - 1)
}

modelled <- function(d, y, ...) {
  values <- aipw(d, y, ...)
  lapply(treated_arms(d), function(arm) {
    wald(difference(d, values, arm, freedom = freedom_of(d, !is.na(y))))
  })
}
for (name in c("simple", "clusters", "weights", "weighted clusters", "pairs", "small blocks",
               "unequal pairs", "pairs of clusters")) {
  d <- rows_of(name)
  expect(c("modelled", name), modelled(d, ifelse(d$seen == 1, d$y, NA)))
}
for (name in c("three arms", "blocks", "weighted blocks", "blocks of clusters")) {
  d <- rows_of(name)
  expect(c("few missing", name), modelled(d, ifelse(d$nearly == 1, d$y, NA)))
}
d <- rows_of("simple", trial$seen == 1)
expect("complete cases", of_t_test(t.test(d$y[d$arm == 1], d$y[d$arm == 0])))

d <- rows_of("simple")
holes <- function(y, seen = d$seen) ifelse(seen == 1, y, NA)
plain <- c(rowsum(d$seen * d$orders, d$arm) / rowsum(d$seen * d$sessions, d$arm))
bottom <- aipw(d, holes(d$sessions))
top <- aipw(d, holes(d$orders - plain[d$arm + 1] * d$sessions)) + weigh(d, bottom, plain)
means <- sapply(0:1, function(arm) {
  c(arm_mean(d, top, arm)$estimate, arm_mean(d, bottom, arm)$estimate)
})
ratios <- means[1, ] / means[2, ]
found <- difference(d, weigh(d, top - weigh(d, bottom, ratios), 1 / means[2, ]),
                    freedom = freedom_of(d, d$seen == 1))
expect("ratio metric", wald(modifyList(found, list(estimate = diff(ratios)))))

# With few missing, the rows seen weigh alike, so their placements are those among themselves.
seen <- d$nearly == 1
placed <- win_values(d$grade[seen], d$arm[seen]) - 0.5 * d$arm[seen]
found <- difference(d, aipw(d, replace(NA * d$y, seen, placed)), freedom = freedom_of(d, seen))
chance <- 0.5 + found$estimate
expect("win probability", chance, sqrt(found$variance), found$df)

# The chance of being followed so long, from coxph with a ridge penalty of the number of columns.
# Events come before censoring at a tied time, and the baseline is of the product-limit kind.
followed <- function(own, horizon) {
  lost <- own$event == 0 & own$time < horizon
  time <- pmin(own$time, horizon) - 0.01 * !lost
  z <- scale(own[c("x1", "x3")]) * sqrt(nrow(own) / (nrow(own) - 1))
  ridge <- survival::ridge
  fit <- survival::coxph(survival::Surv(time, lost) ~ ridge(z, theta = 2, scale = FALSE),
                         ties = "breslow", eps = 1e-12, toler.chol = 1e-14)
  risk <- exp(drop(z %*% coef(fit)))
  steps <- unique(time[lost])
  jumps <- vapply(steps, function(at) {
    -log(1 - sum(time == at) / sum(time >= at)) / mean(risk[time >= at])
  }, 0)
  exp(-risk * drop(outer(time, steps, ">") %*% jumps))
}
for (name in c("three arms", "weighted clusters")) {
  d <- rows_of(name)
  chance <- unsplit(lapply(split(d, d$arm), followed, 6), d$arm)
  known <- ifelse(d$event == 0 & d$time < 6, NA, 1)
  # Censored rows are complete cases of the Kaplan-Meier curve, so no freedom is lost to them.
  of <- function(y) {
    lapply(treated_arms(d), function(arm) wald(difference(d, aipw(d, known * y, chance), arm)))
  }
  expect(c("censoring", name), of(pmin(d$time, 6)), of(1 - d$event * (d$time <= 6)),
         of((d$cause == 1) * (d$time <= 6)))
}

standardized <- function(x) scale(x) * sqrt(NROW(x) / (NROW(x) - 1))
fitted_from <- function(x, y, w) {
  slopes <- lm.wfit(cbind(1, x)[w > 0, , drop = FALSE], y[w > 0], w[w > 0])$coefficients
  drop(cbind(1, x) %*% replace(slopes, is.na(slopes), 0))
}

# Logistic regression with a standard normal prior on each slope, by Newton's method.
staying <- function(x, stayed, w) {
  x <- cbind(1, x)
  prior <- diag(c(0, rep(1, ncol(x) - 1)), ncol(x))
  b <- numeric(ncol(x))
  for (step in 1:30) {
    p <- plogis(drop(x %*% b))
    b <- b + solve(crossprod(x, w * p * (1 - p) * x) + prior,
                   crossprod(x, w * (stayed - p)) - prior %*% b)
  }
  p
}

# What is known before each visit. A hole gets its prediction.
histories <- function(visits, x, w, block = NULL) {
  past <- list(standardized(x))
  for (k in 1:2) {
    seen <- !is.na(visits[, k])
    later <- rowSums(!is.na(visits[, k:3])) > 0
    guess <- fitted_from(if (any(later & !seen)) past[[k]], visits[, k], w * seen)
    latest <- standardized(ifelse(seen, visits[, k], guess))
    of_blocks <- if (!is.null(block)) {
      standardized(ave(w * later * latest, block) / ave(w * later, block))
    }
    past[[k + 1]] <- cbind(latest, of_blocks, past[[k]])
  }
  past
}

# One arm's pseudo-outcomes for a visit. `levels` gives small blocks the levels of their other rows.
sequential <- function(own, x, target, levels, block = NULL) {
  visits <- as.matrix(own[c("week1", "week2", "week3")])
  w <- own$w / mean(own$w)
  past <- histories(visits, x, w, block)
  last <- apply(!is.na(visits[, 1:target, drop = FALSE]), 1, function(seen) max(0, which(seen)))
  value <- ifelse(last == target, visits[, target], 0)
  for (k in target:1) {
    reached <- last >= k - 1
    stayed <- last >= k
    if (all(stayed == reached)) next
    chance <- if (sum(reached & !stayed) < 5) weighted.mean(stayed, w * reached) else
      staying(past[[k]], stayed, w * reached)
    # The weights are calibrated, so that the stayers' columns add up to those of all who came.
    columns <- cbind(1, past[[k]])
    short <- crossprod(columns, w * (reached - stayed / chance))
    inverse <- stayed * (1 / chance + drop(columns %*% MASS::ginv(crossprod(
      columns, w * stayed * columns)) %*% short))
    guess <- fitted_from(past[[k]], value, w * stayed)
    if (levels) guess <- guess + level_of_others(own, w * stayed, value - guess)
    value <- guess + inverse * (value - guess)
  }
  value
}

dropout <- function(d, columns, adjusted, levels = FALSE, means = FALSE) {
  lapply(1:3, function(visit) {
    values <- unsplit(lapply(split(d, d$arm), function(own) {
      sequential(own, columns(own), visit, levels, if (means) own$block)
    }), d$arm)
    freedom <- freedom_of(d, !is.na(d[[paste0("week", visit)]]))
    lapply(treated_arms(d), function(arm) {
      wald(difference(if (adjusted) in_folds(d) else d, column(d, values, adjusted), arm,
                      freedom = freedom))
    })
  })
}
baseline <- function(own) as.matrix(own[c("x1", "x3")])
for (name in c("three arms", "weights", "clusters", "blocks", "small blocks")) {
  columns <- if (name != "blocks") baseline else
    function(own) cbind(baseline(own), outer(own$site, 1:3, "=="))
  expect(c("dropout", name), dropout(rows_of(name), columns, FALSE, name == "small blocks"))
  expect(c("dropout", name, "adjusted"),
         dropout(rows_of(name), columns, TRUE, name == "small blocks"))
}
# Five covariates leave no room for indicators of the blocks, which then enter by their means.
expect("dropout/crowded blocks", dropout(rows_of("blocks"), function(own) {
  as.matrix(own[c("x1", "x2", "x3", "x4", "weight")])
}, FALSE, TRUE, TRUE))
