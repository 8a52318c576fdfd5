# Tests against a margin: one-sided, of non-inferiority, and of equivalence.

# A matrix with a row for each effect: the values that it is to be shown above and below, with NA
# for a side that is not tested. NULL for the usual test. `shown` is from shown_scales().
read_margins <- function(effects, null, alternative, shown) {
  alternative <- check_choice(alternative, "alternative", c("two.sided", "greater", "less"))
  if (is.null(null) && alternative == "two.sided") return(NULL)
  margins <- matrix(scale_property(effects$scale, "null"), nrow(effects), 2)
  named <- margins_by_name(null, effects)
  for (name in names(named$margins)) {
    own <- named$keys == name
    if (varies(effects$scale[own])) fail("`null` must be named by outcomes, whose scales differ.")
    given <- check_margin(named$margins[[name]], alternative)
    margins[own, ] <- rep(as_estimated(given, effects$scale[own][1], shown[own][1]),
                          each = sum(own))
  }
  if (alternative != "two.sided") margins[, 1 + (alternative == "greater")] <- NA
  margins
}

# The `margins`, named by the effects' `keys`: their outcomes, terms or full names.
margins_by_name <- function(null, effects) {
  choices <- list(effects$outcome, effects$term, full_names(effects))
  for (keys in if (!is.null(names(null)) || is.null(null)) choices) {
    if (all(names(null) %in% keys)) return(list(keys = keys, margins = as.list(null)))
  }
  outcomes <- unique(effects$outcome)
  refuse_other_names(null, choices)
  if (varies(effects$scale)) {
    fail("The outcomes are on different scales, so one `null` cannot serve them all. Name those ",
         "that it is for, as in null = list(", backticks(outcomes[1]), " = ", deparse1(null), ").")
  }
  list(keys = effects$outcome, margins = sapply(outcomes, function(own) null, simplify = FALSE))
}

# A name that ends a term is probably an arm, and not a side of a test of equivalence.
refuse_other_names <- function(null, choices) {
  ends_key <- function(name) nzchar(name) && any(endsWith(unlist(choices), name))
  if (is.list(null) || length(null) > 1 && any(vapply(names(null), ends_key, NA))) {
    fail("With names, or as a list, `null` must be named by outcomes or by terms. They are ",
         quote_labels(unique(choices[[1]])), " and ", quote_labels(unique(choices[[2]])), ".")
  }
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
