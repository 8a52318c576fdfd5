# Tests against a margin: one-sided, of non-inferiority, and of equivalence.

# A matrix with a row for each effect: the values that it is to be shown above and below, with NA
# for a side that is not tested. NULL for the usual test. `shown` is from shown_scales().
read_margins <- function(effects, null, alternative, shown) {
  alternative <- check_choice(alternative, "alternative", c("two.sided", "greater", "less"))
  if (is.null(null) && alternative == "two.sided") return(NULL)
  margins <- matrix(scale_property(effects$scale, "null"), nrow(effects), 2)
  by_outcome <- margins_by_outcome(null, effects)
  for (outcome in names(by_outcome)) {
    own <- effects$outcome == outcome
    given <- check_margin(by_outcome[[outcome]], alternative)
    margins[own, ] <- rep(as_estimated(given, effects$scale[own][1], shown[own][1]),
                          each = sum(own))
  }
  if (alternative != "two.sided") margins[, 1 + (alternative == "greater")] <- NA
  margins
}

margins_by_outcome <- function(null, effects) {
  outcomes <- unique(effects$outcome)
  named <- is.list(null) || any(names(null) %in% outcomes)
  if (named && (is.null(names(null)) || !all(names(null) %in% outcomes))) {
    fail("As a list, `null` must be named by outcomes. They are ", quote_labels(outcomes), ".")
  }
  if (named || is.null(null)) return(as.list(null))
  if (varies(effects$scale)) {
    fail("The outcomes are on different scales, so one `null` cannot serve them all. Name those ",
         "that it is for, as in null = list(", backticks(outcomes[1]), " = ", deparse1(null), ").")
  }
  stats::setNames(rep(list(null), length(outcomes)), outcomes)
}

check_margin <- function(margin, alternative) {
  if (!is.numeric(margin) || !length(margin) %in% 1:2 || !all(is.finite(margin))) {
    fail("`null` must be one number, or two for a test of equivalence, and finite, but is ",
         describe(margin), ". For one side, give one number and `alternative`.")
  }
  if (length(margin) == 2 && alternative != "two.sided") {
    fail("Two values of `null` test equivalence, which has both sides. Leave `alternative` out.")
  }
  if (length(margin) == 2 && margin[1] >= margin[2]) {
    fail("Two values of `null` must be a lower margin and then an upper one, but are ",
         toString(margin), ".")
  }
  as.double(margin)
}

# Undoes what `exponentiate` does to the figures.
as_estimated <- function(margin, scale, shown) {
  if (shown == "exp" && any(margin <= 0)) {
    fail("With `exponentiate = TRUE`, `null` is a ratio, so it must be positive.")
  }
  switch(shown, exp = log(margin), log = effect_scales[[scale]]$inverse(margin), margin)
}

against_margins <- function(x, effects, margins, level) {
  asked <- list(lower = margins[, 1], upper = margins[, 2], conf.level = level)
  tested <- reply_table(engine_call("margins", c(table_arguments(x), asked), slight = TRUE),
                        "effects")
  changed <- c("statistic", "p.value", "conf.low", "conf.high")
  replace(effects, changed, tested[changed])
}

# How many tails each test has; NA for equivalence.
count_tails <- function(margins) {
  if (anyNA(margins)) 1 else if (all(margins[, 1] == margins[, 2])) 2 else NA
}
