# The trials of RCT Bench, with their arms re-randomized so that the true effect is 0. They are read
# from the folder rct_bench inside CROSSESTIMATION_DATA.

bench_files <- function(kind) {
  pattern <- file.path(Sys.getenv("CROSSESTIMATION_DATA"), "rct_bench", paste0(kind, "*.csv.gz"))
  if (!length(Sys.glob(pattern))) message("Skipped RCT Bench: set CROSSESTIMATION_DATA.")
  Sys.glob(pattern)
}

# The first primary outcome that is numeric or binary, and the covariates. A numeric outcome has
# its real arms' means taken off. A trial without clusters keeps at most 500 rows.
read_bench_trial <- function(file) {
  data <- read.csv(file, na.strings = c("NA", "", "."), strip.white = TRUE)
  usable <- function(y) length(unique(na.omit(y))) == 2 || (is.numeric(y) && !all(is.na(y)))
  outcome <- Find(function(name) usable(data[[name]]), grep("^YP_", names(data), value = TRUE))
  data <- data[!is.na(data[[outcome]]) & !is.na(data$Treatment), ]
  if (is.null(data$ClusterID)) data <- data[sample(nrow(data), min(nrow(data), 500)), ]
  y <- data[[outcome]]
  y <- if (length(unique(y)) == 2) as.numeric(y == y[1]) else y - ave(y, data$Treatment)
  x <- lapply(data[startsWith(names(data), "X_")], function(v) {
    if (is.numeric(v)) v else factor(tolower(trimws(v)))
  })
  x <- Filter(function(v) length(unique(na.omit(v))) > 1 && nlevels(v) <= length(v) / 2, x)
  list(y = y, x = as.data.frame(x), arm = data$Treatment,
       cluster = if (!is.null(data$ClusterID)) as.integer(factor(data$ClusterID)))
}

complete_matrix <- function(x) {
  X <- do.call(cbind, lapply(x, function(v) {
    if (is.factor(v)) return(outer(as.integer(addNA(v)), 2:(nlevels(v) + 1), "==") + 0)
    cbind(replace(v, is.na(v), mean(v, na.rm = TRUE)), is.na(v))
  }))
  X[, apply(X, 2, sd) > 0, drop = FALSE]
}

# An estimate and its 95% interval: the classical one, or CR2 with clusters.
ancova <- function(trial, w, X = NULL) {
  formula <- if (is.null(X)) trial$y ~ w else trial$y ~ w + X
  fit <- if (is.null(trial$cluster)) {
    lm(formula)
  } else {
    estimatr::lm_robust(formula, clusters = trial$cluster)
  }
  if (fit$df.residual < 2) rep(NA, 4) else c(coef(fit)["w"], confint(fit, "w"), alarm = 0)
}

by_ate <- function(trial, w, learner = "auto") {
  fit <- ate(y ~ w, cbind(y = trial$y, w, trial$x), ~ ., learner,
             clusters = if (!is.null(trial$cluster)) ~ trial$cluster)
  c(coef(fit), confint(fit), alarm = any(fit$shift$beyond.chance))
}

# Squared width and squared error over the unadjusted ones, coverage, and the warnings on the
# trial's real arms. Width is the steady measure, and counts only if coverage holds. With few
# events the classical interval is too short, so `over.own` is over our own unadjusted one.
score_bench_trial <- function(file, draws) {
  set.seed(1)
  trial <- read_bench_trial(file)
  unit <- if (is.null(trial$cluster)) seq_along(trial$y) else trial$cluster
  arms <- replicate(draws, sample(rep_len(0:1, max(unit)))[unit], simplify = FALSE)
  X <- complete_matrix(trial$x)
  estimators <- list(none = ancova, ancova = function(...) ancova(..., X = X), auto = by_ate,
                     own = function(...) by_ate(..., "none"))
  scores <- vapply(estimators, function(estimate) {
    runs <- vapply(arms, function(w) suppressWarnings(suppressMessages(estimate(trial, w))),
                   numeric(4))
    c(mean((runs[3, ] - runs[2, ])^2), mean(runs[1, ]^2), mean(runs[2, ] * runs[3, ] <= 0),
      sum(runs[4, ]))
  }, numeric(4))
  notes <- suppressWarnings(suppressMessages(ate(y ~ arm, data.frame(trial[c("y", "arm")]))))$notes
  list(n = length(trial$y), width = scores[1, "auto"] / scores[1, "none"],
       over.own = scores[1, "auto"] / scores[1, "own"],
       error = scores[2, "auto"] / scores[2, "none"], coverage = scores[3, "auto"],
       warns.of.shift = scores[4, "auto"], ancova.width = scores[1, "ancova"] / scores[1, "none"],
       ancova.error = scores[2, "ancova"] / scores[2, "none"],
       ancova.coverage = scores[3, "ancova"],
       unadjusted.coverage = scores[3, "none"], warns.of.row = any(grepl("^Row .* holds", notes)),
       warns.of.skew = any(grepl("is skewed", notes)))
}

score_bench <- function(kind, draws) {
  files <- bench_files(kind)
  if (!length(files)) return(NULL)
  cells <- data.frame(file = basename(files), draws)
  scores <- simulate_cells(kind, cells, function(cell) {
    score_bench_trial(file.path(dirname(files[1]), cell$file), cell$draws)
  })
  print(scores, digits = 3, row.names = FALSE, width = 200)
  ratios <- scores[c("width", "over.own", "error", "ancova.width", "ancova.error")]
  data.frame(t(exp(colMeans(log(ratios), na.rm = TRUE))), widest = max(scores$width),
             widest.over.own = max(scores$over.own),
             behind.ancova = sum(scores$width > 1.05 * scores$ancova.width, na.rm = TRUE),
             t(colMeans(scores[grep("coverage", names(scores))], na.rm = TRUE)),
             t(colSums(scores[grep("warns", names(scores))])))
}
