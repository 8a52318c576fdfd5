# Simulates one trial of three arms, and the designs under which its rows can be read.
set.seed(39)

# Clusters lie within an arm, a site and a fold. The sites give the arms different shares.
counts <- rbind(c(6, 9, 6), c(9, 6, 6), c(12, 6, 6))
units <- data.frame(site = rep(row(counts), counts), arm = rep(col(counts) - 1, counts), fold = 0:2)
units$cluster <- seq_len(nrow(units))
trial <- units[rep(units$cluster, sample(2:7, nrow(units), TRUE)), ]
n <- nrow(trial)
trial <- trial[order(trial$site, runif(n)), ]
shared <- function(sd) rnorm(nrow(units), sd = sd)[trial$cluster]
coin <- function(logit) rbinom(n, 1, plogis(logit))

# Deals each fold's rows into small blocks. A row of `shapes` gives a block's rows in each arm, and
# the shapes take turns. Rows that are left over get NA.
deal <- function(shapes, arm = trial$arm, fold = trial$fold) {
  shapes <- shapes[rep_len(seq_len(nrow(shapes)), length(arm)), , drop = FALSE]
  block <- rep(NA, length(arm))
  for (k in 0:2) {
    rows <- split(which(fold == k), arm[fold == k])[seq_len(ncol(shapes))]
    whole <- sum(colSums(t(apply(shapes, 2, cumsum)) > lengths(rows)) == 0)
    for (a in seq_along(rows)) {
      labels <- rep(100 * (k + 1) + seq_len(whole), shapes[seq_len(whole), a])
      block[rows[[a]][seq_along(labels)]] <- labels
    }
  }
  block
}

trial <- within(trial, {
  pair <- deal(rbind(c(1, 1)))
  triple <- deal(rbind(c(1, 1, 1)))
  unequal <- deal(rbind(c(1, 1), c(2, 1), c(1, 3)))
  small <- deal(rbind(c(2, 1), c(2, 2), c(3, 3)))
  twins <- deal(rbind(c(2, 2), c(4, 4), c(3, 3)))
  twin <- 2 * twins + arm
  couple <- deal(rbind(c(1, 1)), units$arm, units$fold)[cluster]
  mixed <- ifelse(pair %% 100 %in% 1:5, pair, site)
  lone <- ifelse(pair %in% 101, pair, site)
  lone_four <- ifelse(unequal %in% 103, unequal, site)
  lopsided <- ifelse(fold == 0 & arm == 0 | pair %in% 101, 1, ifelse(pair %% 100 < 6, pair, NA))
  partial <- ifelse(site == 3 & arm > 0, 2 + arm, ifelse(site == 3, 3 + cluster %% 4 %/% 2, site))
})
columns <- within(list(), {
  arm <- trial$arm
  weight <- runif(n, 0.5, 3)
  group <- sample(0:2, n, TRUE, c(0.4, 0.35, 0.25))
  x1 <- runif(n, -1.7, 1.7)
  x2 <- rnorm(n) + shared(0.4)
  x3 <- rbinom(n, 1, 0.4)
  x4 <- 2 * rnorm(n) + x1
  signal <- x1 + 0.5 * x2 + 0.4 * (trial$site - 2) + shared(0.4)
  y <- 6 + signal + (0.5 + 0.3 * x1) * sqrt(arm) + (rexp(n) - 1) * (0.8 + 0.2 * arm)
  by_site <- y + 3 * trial$site * arm
  bought <- coin(1.2 * signal - 0.6 + 0.4 * arm)
  rare <- coin(signal - 4.3 + 0.9 * arm)
  spent <- rare * round(rexp(n, 0.2) + 1)
  sessions <- 1 + rpois(n, exp(0.8 + 0.25 * x1))
  orders <- rbinom(n, sessions, plogis(signal - 0.5 + 0.3 * arm))
  views <- ceiling(exp(1.6 * rnorm(n)))
  took <- coin(signal - 1.5 + 3 * (arm > 0))
  barely <- coin(signal - 0.3 + 0.2 * (arm > 0))
  grade <- findInterval(y, c(5, 6, 7, 8))
  ends <- cbind(rexp(n, 0.03 * trial$site), rexp(n, 0.1 * exp(0.6 * signal - 0.25 * arm)),
                rexp(n, 0.04))
  time <- ceiling(4 * apply(ends, 1, min)) / 4
  cause <- apply(ends, 1, which.min) - 1
  event <- as.numeric(cause > 0)
  seen <- coin(0.9 + x1 * c(0.7, -0.9, 0.4)[arm + 1] - 0.4 * (arm == 1) + 0.6 * (arm == 2))
  nearly <- as.numeric(ave(runif(n), arm, FUN = rank) > 4)
  week1 <- signal + 0.3 * arm + rnorm(n)
  week2 <- 0.7 * week1 + 0.5 * signal + rnorm(n)
  week3 <- 0.7 * week2 + 0.3 * arm + rnorm(n)
  stays <- cbind(coin(3.6), coin(2 - 0.6 * week1), coin(1.8 - 0.6 * week2))
  week1[!stays[, 1] | runif(n) < 0.04] <- NA
  week2[!(stays[, 1] & stays[, 2]) | runif(n) < 0.04] <- NA
  week3[rowSums(stays) < 3] <- NA
  copies <- sample(1:4, n, TRUE)
  rm(arm, signal, ends, stays)
})
trial <- cbind(trial, round(as.data.frame(columns[sort(names(columns), method = "radix")]), 3))
write.csv(trial, "data-trial.csv", row.names = FALSE, quote = FALSE, na = "")
trial <- read.csv("data-trial.csv")

# A design takes the first so many arms, and the rows that have its block. `pooled` records that its
# weights or clusters differ enough within blocks for those to be pooled.
designs <- read.csv(text = "name,arms,block,cluster,weight,pooled
simple,2,,,,0
three arms,3,,,,0
blocks,3,site,,,0
incomplete blocks,3,partial,,,0
pairs,2,pair,,,0
triples,3,triple,,,0
pairs and blocks,2,mixed,,,0
lone pair,2,lone,,,0
lone small block,2,lone_four,,,0
unequal pairs,2,unequal,,,0
lopsided pairs,2,lopsided,,,0
small blocks,2,small,,,0
clusters,3,,cluster,,0
weights,3,,,weight,0
weighted clusters,2,,cluster,weight,0
weighted blocks,2,site,,weight,0
blocks of clusters,2,site,cluster,,0
pairs of clusters,2,twins,twin,,0
pooled pairs of clusters,2,couple,cluster,,1
pooled blocks,2,small,,weight,1", row.names = 1)
write.csv(cbind(name = rownames(designs), designs), "data-designs.csv", row.names = FALSE,
          quote = FALSE)

# A regression problem with more columns than rows, most of whose values are 0.
wide <- matrix(round(rnorm(45 * 60), 1) * rbinom(45 * 60, 1, 0.4), 45)
wide <- data.frame(y = round(drop(wide[, 1:4] %*% c(3, -2, 2, 1)) + rnorm(45), 2), x = wide)
write.csv(wide, "data-wide.csv", row.names = FALSE, quote = FALSE)
