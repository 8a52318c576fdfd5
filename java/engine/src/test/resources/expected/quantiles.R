# Quantiles, with Woodruff's limits. A contrast's limits come from trying every pair of steps.

# One arm's distribution, and which of its rows lie above the cut at its quantile.
distribution <- function(y, w, p) {
  values <- sort(unique(y[w > 0]))
  shares <- vapply(values, function(value) sum(w[y <= value]), 0)
  place <- function(level) min(length(values), 1 + sum(shares < level - 1e-11))
  k <- place(p)
  cut <- if (shares[k] - p <= p - c(0, shares)[k] + 1e-11) k else k - 1
  below <- c(0, shares)[cut + 1]
  squares <- sum(w^2)
  # Ties can leave the share nearer to 0 or 1 than p is, and so its error too small.
  ties <- if (abs(below - p) > squares) sqrt(max(1, p * (1 - p) / (below * (1 - below)))) else 1
  list(values = values, shares = shares, place = place, below = below, squares = squares,
       ties = ties, above = as.numeric(y > c(-Inf, values)[cut + 1]))
}

# How many standard errors the share must move for the quantile to reach each value on a side.
steps <- function(own, side, link = identity) {
  k <- own$place(own$level)
  places <- if (side > 0) (k + 1):(length(own$values) + 1) else (k - 1):0
  edge <- c(0, own$shares)[places + (side < 0)]
  ends <- c(NA, link(own$values), NA)[places + 1]
  data.frame(from = pmax(0, side * (edge - own$level)) / own$error,
             distance = ifelse(is.na(ends), Inf, side * (ends - link(own$values[k]))))
}

# The quantile's standard error over the share's: from the interval's width, or from nearby gaps.
slope_of <- function(own, p) {
  z <- qnorm(0.975)
  working <- sqrt(p * (1 - p) * own$squares)
  ends <- own$values[vapply(p + c(-z, z) * working, own$place, 0)]
  gaps <- lapply(c(-1, 1), function(side) {
    with(steps(own, side), (diff(c(0, distance)) / pmax(z, from))[c(TRUE, from[-1] <= z)])
  })
  own$ties * max(diff(ends) / (2 * z * working), Filter(is.finite, unlist(gaps)) / own$error)
}

# Every distance that the contrast can move to a side, with the least critical value that allows it.
# `r` is the correlation of the two quantiles' moves toward that side.
reaches <- function(arms, signs, r, link) {
  toward <- Map(steps, arms, signs, list(link))
  # A value is reached half a row after its edge. A quantile may also fall back.
  every <- Map(function(own, sign, forward) {
    back <- steps(own, -sign, link)
    list(from = c(forward$from + own$squares / 2 / own$error, -back$from),
         distance = c(forward$distance, -c(0, head(back$distance, -1))))
  }, arms, signs, toward)
  needed <- outer(every[[1]]$from, every[[2]]$from, function(a, b) {
    ifelse(pmax(a, b) <= 0, 0, ifelse(r * pmax(a, b) >= pmin(a, b), pmax(a, b),
                                      sqrt((a^2 + b^2 - 2 * r * a * b) / (1 - r^2))))
  })
  # The method of variance estimates recovery (Zou and Donner 2008) is the floor.
  from <- c(toward[[1]]$from, toward[[2]]$from)
  at <- lapply(toward, function(own) c(0, own$distance)[1 + findInterval(from, own$from)])
  recovered <- ifelse(is.finite(at[[1]] + at[[2]]),
                      sqrt(at[[1]]^2 + at[[2]]^2 + 2 * r * at[[1]] * at[[2]]), Inf)
  data.frame(needed = c(needed, from),
             distance = c(outer(every[[1]]$distance, every[[2]]$distance, "+"), recovered))
}

arms_of <- function(d, y, p, arm, adjusted, shares) {
  arms <- lapply(0:max(d$arm), function(own) {
    distribution(y, arm_weights(d, if (own == 0) arm else own) * (d$arm == own), p)
  })
  above <- column(d, sapply(arms, `[[`, "above")[cbind(seq_along(y), d$arm + 1)], adjusted)
  arms <- lapply(c(0, arm), function(own) {
    found <- arm_mean(d, above, own, arm, shares = shares)
    within(arms[[own + 1]], {
      variance <- found$variance
      error <- ties * sqrt(variance)
      level <- p + found$estimate - (1 - below)
      value <- values[place(level)]
    })
  })
  list(arms = arms, above = above)
}

quantile_effect <- function(d, arm, adjusted, y = d$y, p = 0.4, scale = scales$difference,
                            shares = FALSE) {
  fit <- arms_of(d, y, p, arm, adjusted, shares)
  values <- sapply(fit$arms, `[[`, "value")
  slopes <- sapply(fit$arms, slope_of, p) * vapply(values, scale$slope, 0)
  terms <- weigh(d, fit$above, only(d, arm) * slopes[2] - only(d, 0) * slopes[1])
  if (!shares && linear(d, terms, c(0, arm))$shares) {
    return(quantile_effect(d, arm, adjusted, y, p, scale, TRUE))
  }
  found <- linear(d, terms, c(0, arm), shares = shares)
  found$estimate <- diff(scale$link(values))
  variances <- sapply(fit$arms, `[[`, "variance")
  r <- (difference(d, fit$above, arm, shares = shares)$variance - sum(variances)) /
    (2 * sqrt(prod(variances)))
  sides <- lapply(c(-1, 1), function(side) reaches(fit$arms, side * c(-1, 1), r, scale$link))
  reach <- sapply(sides, function(own) max(own$distance[own$needed <= qt(0.975, found$df)]))
  to_null <- sides[[1 + (found$estimate < 0)]]
  statistic <- min(to_null$needed[to_null$distance >= abs(found$estimate) - 1e-10])
  figures(found, sign(found$estimate) * statistic, found$estimate + c(-1, 1) * reach, scale)
}
expect_designs("difference", quantile_effect,
               setdiff(rownames(designs), c("lopsided pairs", "incomplete blocks")))
expect_designs("ratio", function(...) quantile_effect(..., p = 0.75, scale = scales$ratio),
               "three arms")
expect_designs("counts", function(d, ...) quantile_effect(d, ..., y = d$orders, p = 0.8),
               c("three arms", "weights"))
d <- rows_of("incomplete blocks")
expect("incomplete blocks", lapply(1:2, function(arm) quantile_effect(d, arm, FALSE)))

d <- rows_of("three arms")
expect("values", tapply(d$y, d$arm, quantile, 0.4, type = 1))

# Three independent quantiles share out the squared critical value, in 48 parts.
arms <- c(arms_of(d, d$y, 0.4, 1, FALSE, FALSE)$arms, arms_of(d, d$y, 0.4, 2, FALSE, FALSE)$arms[2])
weights <- c(-1, 0.5, 0.5)
variances <- (weights * sapply(arms, slope_of, 0.4))^2 * sapply(arms, `[[`, "variance")
df <- satterthwaite(variances, c(table(d$arm)) - 1)
parts <- subset(expand.grid(a = 0:48, b = 0:48), a + b <= 48)
parts <- sqrt(cbind(parts, 48 - rowSums(parts)) / 48)
reach <- vapply(c(-1, 1), function(side) {
  moved <- function(k, z) {
    own <- steps(arms[[k]], side * sign(weights[k]))
    abs(weights[k]) * c(0, own$distance)[1 + findInterval(z, own$from)]
  }
  lagged <- sapply(1:3, function(k) {
    moved(k, qt(0.975, df) * parts[[k]] - arms[[k]]$squares / 2 / arms[[k]]$error)
  })
  side * max(rowSums(lagged), sqrt(sum(sapply(1:3, moved, qt(0.975, df))^2)))
}, 0)
estimate <- sum(weights * sapply(arms, `[[`, "value"))
expect("two arms against one", estimate, sqrt(sum(variances)), df, estimate + reach)

# Ties that leave the share nearer to 0 or 1 than the probability is, on either side.
for (p in c(0.2, 0.3, 0.7, 0.8)) {
  expect(c("ties", p), lapply(1:2, function(arm) quantile_effect(d, arm, FALSE, d$grade, p)))
}
d <- rows_of("simple")
expect("far", quantile_effect(d, 1, FALSE, d$y + 2.5 * d$arm)[3])

# Between subgroups, each lopsided interval counts by its longer side.
errors <- sapply(0:1, function(group) {
  own <- d[d$x3 == group, ]
  arms <- arms_of(own, own$y, 0.4, 1, FALSE, FALSE)$arms
  longer <- max(sapply(c(-1, 1), function(side) {
    with(reaches(arms, side * c(-1, 1), 0, identity), max(distance[needed <= qnorm(0.975)]))
  }))
  found <- quantile_effect(own, 1, FALSE)
  c(found[1], max(found[2], longer / qnorm(0.975)))
})
expect("subgroups", diff(errors[1, ]), sqrt(sum(errors[2, ]^2)))
