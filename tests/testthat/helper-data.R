# A trial with correlated covariates of unequal scale, and an effect that varies.
matrix_trial <- function(n = 120, p = 8, share = 0.5) {
  X <- (matrix(rnorm(n * p), n) + 0.6 * rnorm(n)) * rep(runif(p, 0.5, 2), each = n) + 1
  W <- sample(as.integer(seq_len(n) <= share * n))
  list(X = X, Y = drop(X %*% (1 / seq_len(p))) + W * (1 + 0.5 * X[, p]) + rnorm(n), W = W)
}

frame_trial <- function(n = 150, seed = 1) {
  set.seed(seed)
  d <- data.frame(w = sample(rep_len(0:1, n)), age = round(rnorm(n, 50, 10)), score = rnorm(n),
                  smoker = rbinom(n, 1, 0.4), site = factor(sample(c("a", "b", "c"), n, TRUE)))
  d$y <- 5 + d$w + 0.1 * d$age + d$score + d$smoker + (d$site == "b") + rnorm(n)
  d
}

seeded <- function(code) {
  set.seed(7)
  code
}

quietly <- function(code) suppressMessages(code)

unwarned <- function(code) suppressWarnings(quietly(code))

# For fits in which the test of the shift may ring, by chance or by the data's design.
unshifted <- function(code) {
  withCallingHandlers(code, warning = function(w) {
    if (grepl("Adjustment moved the effect", conditionMessage(w))) invokeRestart("muffleWarning")
  })
}

# Some files analyse one trial under several designs, and are rightly warned of those they ignore.
ignored_design <- "Rows with the same|shares differ beyond chance"

test_despite_design <- function(description, code) {
  muffle <- function(w) {
    if (grepl(ignored_design, conditionMessage(w))) invokeRestart("muffleWarning")
  }
  eval.parent(bquote(testthat::test_that(.(description), {
    withCallingHandlers(.(substitute(code)), warning = .(muffle))
  })))
}

# The estimate and its standard error, from a fixed seed.
figures <- function(...) unname(unlist(seeded(ate(...))$effects[c("estimate", "std.error")]))

expect_finite <- function(fit) {
  values <- if (inherits(fit, "ate")) fit$effects[c("estimate", "std.error", "conf.low")] else fit
  expect_true(all(is.finite(unlist(values))))
}

# An ordinary error that says `pattern`, shows nothing of Java, and leaves the engine working.
expect_refusal <- function(code, pattern) {
  error <- expect_error(quietly(code), pattern)
  expect_false(grepl("java\\.|Exception|bug in", sub("java.parameters", "", error$message)))
  expect_equal(coef(ate(y ~ w, data.frame(y = 1:12, w = rep(0:1, each = 6)))), c(w1 = 6))
}

relative_gap <- function(ours, theirs) {
  max(abs(as.matrix(ours) - as.matrix(theirs))) / max(abs(theirs))
}

# Under CI a missing peer is a failure: a skip at the top of a file would hide all its tests.
need_packages <- function(...) {
  for (package in c(...)) {
    if (nzchar(Sys.getenv("CI"))) loadNamespace(package) else skip_if_not_installed(package)
  }
}

tuned_learners <- c("ols", "lasso", "ridge", "stepwise", "forest", "boost", "auto")

in_child <- function(run, ..., env = character()) {
  callr::r(run, list(...), env = c(callr::rcmd_safe_env(), env), timeout = 120)
}
