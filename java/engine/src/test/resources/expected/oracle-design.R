# The formula of vignettes/method.md with the variances of vignettes/designs.md, row by row and with
# explicit matrices. means.R checks it against estimatr.

# A design's rows. `stratum` is what the formula is applied in: a block, or a pool of blocks.
rows_of <- function(name, keep = TRUE) {
  design <- designs[name, ]
  d <- trial
  d$row <- seq_len(nrow(d))
  d$block <- if (nzchar(design$block)) d[[design$block]] else 0
  d$unit <- if (nzchar(design$cluster)) d[[design$cluster]] else d$row
  d$w <- if (nzchar(design$weight)) d[[design$weight]] else 1
  d <- d[keep & d$arm < design$arms & !is.na(d$block), ]
  sizes <- tapply(d$unit, list(d$block, d$arm), function(unit) length(unique(unit)))
  own <- sizes[as.character(d$block), , drop = FALSE]
  d$single <- rowSums(own == 1, na.rm = TRUE) > 0
  d$stratum <- if (design$pooled) own[, 1] / rowSums(own) else d$block
  d$upweight <- 1
  d$blocked <- nzchar(design$block)
  d$clustered <- nzchar(design$cluster)
  d$uneven <- nzchar(design$cluster) || nzchar(design$weight)
  d$pooled <- design$pooled == 1
  d
}

# With a model for each fold, the folds act as blocks unless units differ in weight.
in_folds <- function(d) {
  if (!d$uneven[1]) d$stratum <- paste(d$block, d$fold)
  d
}

treated_arms <- function(d) seq_len(max(d$arm))
versus <- function(d, arm, base = 0) (0:max(d$arm) == arm) - (0:max(d$arm) == base)
only <- function(d, arm) as.numeric(0:max(d$arm) == arm)

# Whether each row's block holds all these arms.
in_scope <- function(d, arms) {
  if (d$pooled[1]) return(rep(TRUE, nrow(d)))
  ave(d$arm, d$block, FUN = function(own) all(arms %in% own)) == 1
}

# Each row's weight in its arm's mean, over the blocks that compare an arm with the control.
arm_weights <- function(d, arm) {
  w <- d$w * in_scope(d, c(0, arm))
  block <- if (d$pooled[1]) d$stratum else d$block
  ave(w, block, FUN = sum) / sum(w) * d$w / ave(d$w, block, d$arm, FUN = sum)
}

# The learner of StoredTrial.java: a line on x1 whose slope is shrunk by the correlation, so that it
# is not linear in the outcome. It is fitted to each arm without each fold, on the rows seen.
learn <- function(d, y) {
  vapply(0:max(d$arm), function(arm) {
    unsplit(lapply(0:2, function(fold) {
      from <- d$arm == arm & d$fold != fold & !is.na(y)
      x <- d$x1[from]
      slope <- if (var(y[from]) > 0) abs(cor(x, y[from])) * cov(x, y[from]) / var(x) else 0
      mean(y[from]) + slope * (d$x1[d$fold == fold] - mean(x))
    }), d$fold)
  }, d$x1)
}

# A column is a matrix: the outcome, and then its predictions for each arm.
column <- function(d, y, adjusted = FALSE) {
  cbind(y, if (adjusted) learn(d, y) else matrix(0, nrow(d), max(d$arm) + 1))
}

# Influence values that are relative to a comparison get the predictions of one learnt column, times
# their slope on it in each arm. In that column a control has its average over the comparisons.
relative_column <- function(d, values, by_comparison, adjusted) {
  learnt <- rowSums(by_comparison) / ifelse(d$arm == 0, ncol(by_comparison), 1)
  slopes <- vapply(split(data.frame(values, learnt), d$arm), function(own) {
    cov(own$values, own$learnt) / var(own$learnt)
  }, 0)
  cbind(values, sweep(column(d, learnt, adjusted)[, -1], 2, slopes, "*"))
}

# Multiplies each arm's part of a column by its slope. Such terms can be added.
weigh <- function(d, column, slopes) {
  cbind(column[, 1] * slopes[d$arm + 1], sweep(column[, -1, drop = FALSE], 2, slopes, "*"))
}

inverse_root <- function(m) {
  if (length(m) == 1) return(1 / sqrt(m))
  found <- eigen(m, symmetric = TRUE)
  found$vectors %*% (t(found$vectors) / sqrt(found$values))
}

# CR2 for a weighted mean (Pustejovsky and Tipton 2018): each unit's deviation, and Bell and
# McCaffrey's degrees of freedom. Rows that are their own units get HC2, as in estimatr.
cr2 <- function(u, w, unit, clustered) {
  members <- split(seq_along(u), unit)
  share <- w / sum(w)
  residual <- u - sum(share * u)
  if (length(members) == 1) return(list(deviations = setNames(0, unit[1]), df = 0))
  covariance <- tcrossprod(diag(length(u)) - outer(rep(1, length(u)), share))
  loadings <- vapply(members, function(rows) {
    replace(0 * share, rows, inverse_root(covariance[rows, rows, drop = FALSE]) %*% share[rows])
  }, share)
  g <- t(loadings) %*% covariance %*% loadings
  deviations <- if (clustered) drop(residual %*% loadings) else
    setNames(share * residual / sqrt(1 - share), unit)
  list(deviations = deviations, df = sum(diag(g))^2 / sum(g^2))
}

# The degrees of freedom of CR2 for clusters of these sizes.
cluster_df <- function(sizes) {
  share <- sizes / sum(sizes)
  g <- (diag(share) - tcrossprod(share)) * tcrossprod(1 / sqrt(1 - share))
  sum(diag(g))^2 / sum(g^2)
}

# One row for each stratum and arm, with the mean and the deviations of the scores `u`.
cells_of <- function(d) {
  total <- sum(d$w * d$upweight)
  cells <- lapply(split(d, list(d$stratum, d$arm), drop = TRUE), function(own) {
    found <- cr2(own$u, own$w, own$unit, own$clustered[1])
    totals <- rowsum(own$w, own$unit)
    size <- sum(d$w[d$stratum == own$stratum[1]])
    list(stratum = as.character(own$stratum[1]), block = own$block[1], arm = own$arm[1],
         single = own$single[1] && !own$pooled[1], size = size,
         share = size * own$upweight[1] / total, units = length(totals),
         mean = weighted.mean(own$u, own$w), variance = sum(found$deviations^2), df = found$df,
         working = sum(own$w^2) / sum(own$w)^2, scatter = length(totals) * var(c(totals)),
         deviations = found$deviations)
  })
  fields <- setNames(nm = setdiff(names(cells[[1]]), "deviations"))
  table <- as.data.frame(lapply(fields, function(field) unname(sapply(cells, `[[`, field))))
  table$deviations <- unname(lapply(cells, `[[`, "deviations"))
  table
}

satterthwaite <- function(variances, df) {
  sum(variances)^2 / sum((variances^2 / df)[variances > 0])
}

# The variance within cells. A lone small block's single unit varies as the larger blocks' units do.
within_cells <- function(cells, arms) {
  square <- ifelse(cells$single, 0, cells$share^2)
  if (length(unique(cells$stratum[cells$single])) == 1) {
    for (k in which(cells$single)) {
      lenders <- if (cells$units[k] > 1) seq_along(square) == k else
        (!cells$single & cells$arm == cells$arm[k]) * cells$units
      square <- square + cells$share[k]^2 * lenders^2 / sum(lenders)
    }
  }
  sums <- rowsum(cbind(square * cells$working * (cells$arm %in% arms), cells$df),
                 paste(cells$block, cells$arm))
  c(sum(square * cells$variance), satterthwaite(sums[, 1], sums[, 2]))
}

# The variance between blocks that have a single unit in some arm.
between_pairs <- function(strata, uneven) {
  share <- strata$size / sum(strata$size)
  gaps <- strata$share * (strata$mean - weighted.mean(strata$mean, share))
  if (uneven) return(c(sum(gaps^2 / (1 - share)), cluster_df(strata$size)))
  # The jackknife, or else the estimator of Pashley and Miratrix (2021).
  factors <- if (max(share) >= 0.5) 1 / (1 - share)^2 else
    1 / ((1 - 2 * share) * (1 + sum(share^2 / (1 - 2 * share))))
  c(sum(factors * gaps^2), min(nrow(strata) - 1, 2 * satterthwaite(factors * share^2, 1)))
}

# In a pool, a block varies as a whole if `single`, and otherwise within each of its arms.
within_pools <- function(d, cells, arms) {
  units <- d[!duplicated(d$unit), ]
  units$cell <- match(paste(units$stratum, units$arm), paste(cells$stratum, cells$arm))
  units$e <- cells$share[units$cell] * unlist(cells$deviations)[as.character(units$unit)]
  whole <- units[units$single, ]
  sizes <- rowsum(d$w[d$single], d$block[d$single])
  parts <- rbind(c(sum(rowsum(whole$e, whole$block)^2), cluster_df(c(sizes))))
  rest <- units[!units$single, ]
  if (!nrow(rest)) return(parts)
  mates <- ave(rest$e, rest$block, rest$arm, FUN = length)
  all <- cells$units[rest$cell]
  variance <- sum((rest$e - ave(rest$e, rest$block, rest$arm))^2 * (1 - 1 / all) / (1 - 1 / mates))
  own <- cells[rest$cell, ]
  sums <- rowsum(cbind(own$share^2 * own$working / all * (rest$arm %in% arms),
                       (1 - 1 / mates) * own$df / (all - 1)), rest$cell)
  rbind(parts, c(variance, satterthwaite(sums[, 1], sums[, 2])))
}

# The independent parts of a design's variance, each with its degrees of freedom.
parts_of <- function(d, cells, strata, arms) {
  if (d$pooled[1]) return(within_pools(d, cells, arms))
  if (!d$blocked[1] && !d$clustered[1]) {
    return(rowsum(cbind(cells$share^2 * cells$variance, cells$df), cells$arm))
  }
  pairs <- strata[strata$single, ]
  rbind(within_cells(cells, arms), if (nrow(pairs) > 1) between_pairs(pairs, d$uneven[1]))
}

# What the blocks' estimated shares of the weight add.
share_part <- function(cells, strata, estimate) {
  own <- cells[!cells$single, ]
  gaps <- strata[own$stratum, "mean"] - estimate
  c(sum((own$share * gaps / own$size)^2 * own$scatter), sum(own$df))
}

# The estimate, variance and degrees of freedom of a sum of weighed columns, over the blocks that
# hold `scope`. `shares` says whether the blocks' shares count, or is NA for the rule of 5%. Each
# arm keeps the share `freedom` of its degrees of freedom.
linear <- function(d, terms, arms, scope = arms, shares = NA, freedom = rep(1, ncol(terms) - 1)) {
  p <- ave(d$w, d$stratum, d$arm, FUN = sum) / ave(d$w, d$stratum, FUN = sum)
  m <- terms[, -1, drop = FALSE]
  d$u <- p * rowSums(m) + terms[, 1] - m[cbind(seq_len(nrow(d)), d$arm + 1)]
  d <- d[in_scope(d, scope), c("arm", names(d)[-seq_along(trial)])]
  cells <- cells_of(d)
  strata <- cells[!duplicated(cells$stratum), c("stratum", "single", "size", "share")]
  rownames(strata) <- strata$stratum
  strata$mean <- rowsum(cells$mean, cells$stratum)[strata$stratum, 1]
  estimate <- sum(strata$share * strata$mean)
  parts <- parts_of(d, cells, strata, arms)
  kept <- if (d$blocked[1] || d$clustered[1]) min(freedom[arms + 1]) else
    ifelse(seq_along(freedom) %in% (arms + 1), freedom, 1)
  parts[, 2] <- parts[, 2] * kept
  added <- if (d$blocked[1] && d$uneven[1]) share_part(cells, strata, estimate) else c(0, 1)
  if (is.na(shares)) shares <- added[1] > 0.05 * sum(parts[, 1])
  if (shares) parts <- rbind(parts, added)
  list(estimate = estimate, variance = sum(parts[, 1]), shares = shares,
       df = satterthwaite(parts[, 1], pmax(1, parts[, 2])), cells = cells,
       deviations = unlist(Map(`*`, cells$deviations, cells$share)))
}

# One column's difference between an arm and the control.
difference <- function(d, column, arm = 1, ...) {
  linear(d, weigh(d, column, versus(d, arm)), c(0, arm), ...)
}

# One arm's mean of a column, over the blocks that compare `arm` with the control.
arm_mean <- function(d, column, own, arm = own, ...) {
  linear(d, weigh(d, column, only(d, own)), own, c(0, arm), ...)
}

# Stores the figures of every arm's effect, in some designs, unadjusted and adjusted.
expect_designs <- function(topic, figures, names = rownames(designs)) {
  for (name in names) {
    d <- rows_of(name)
    expect(c(topic, name), lapply(treated_arms(d), function(arm) figures(d, arm, FALSE)))
    expect(c(topic, name, "adjusted"),
           lapply(treated_arms(d), function(arm) figures(in_folds(d), arm, TRUE)))
  }
}
