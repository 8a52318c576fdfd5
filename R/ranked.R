#' The win probability, for an ordinal outcome
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this compares each arm with the
#' control by the chance that a unit of the arm has a **higher** outcome than a unit of the control,
#' with ties halved. No effect is 0.5. It uses only the outcomes' order, and does not assume
#' proportional odds. With no covariates it is the statistic of [stats::wilcox.test()] over the
#' number of pairs, with DeLong's standard error. Where most of an arm has one value, and under ten
#' of its rows have another, the interval is widened as a score interval is for few events.
#'
#' `contrast = "odds_ratio"` gives the win odds, p / (1 - p). The test and interval are on the logit
#' scale. Arms have no value of their own, so `fit$arms$mean` is `NA`; and two arms' chances against
#' the control do not give one's against the other, so factorials and such comparisons are refused.
#'
#' @param y An ordered factor, or numbers. Where lower is better, write `-y`.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso `vignette("outcomes", "crossEstimation")`
#' @examples
#' set.seed(1)
#' growth <- transform(ToothGrowth, size = cut(len, c(0, 10, 20, 40), ordered_result = TRUE))
#' ate(win_probability(size) ~ supp, growth, covariates = ~ dose, learner = "ols")
#' @export
win_probability <- function(y) {
  refuse_outside_formula("win_probability", " For the win odds, use contrast = \"odds_ratio\".")
}

#' A quantile
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this measures each arm by a
#' quantile, such as the median or the 90th percentile of latency. With no covariates it is
#' [stats::quantile()] of `type = 1`, so it is always a value of the data. The effect compares the
#' arms' quantiles; it is not a quantile of the units' own effects.
#'
#' Covariates adjust the share of rows below the quantile, and the interval inverts that share's
#' (Woodruff's method). So it holds for counts and other tied values, and may be lopsided. It is
#' open on a side where an arm has too few rows beyond the quantile: the 99th percentile needs about
#' 400. The standard error is read from the spread of nearby quantiles; with ties it is rough.
#'
#' Of `Surv(time, status)` it is a quantile of the Kaplan-Meier curve, as `survfit` gives it:
#' at 0.5, the median survival. An arm whose curve never falls so far has the value `Inf`, and
#' its effect is `NA`, with a message.
#'
#' @param y Numbers, or censored times as in [restricted_mean()].
#' @param probability The share of the arm at or below the quantile, strictly between 0 and 1.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso `vignette("outcomes", "crossEstimation")`
#' @examples
#' set.seed(1)
#' users <- data.frame(variant = rep(0:1, 2000), before = rlnorm(4000, 5))
#' users$latency <- users$before * rlnorm(4000, -0.1 * users$variant, 0.3)
#' ate(cbind(p50 = quantile_of(latency, 0.5), p90 = quantile_of(latency, 0.9)) ~ variant, users,
#'     covariates = ~ before, contrast = "lift")
#' @export
quantile_of <- function(y, probability) refuse_outside_formula("quantile_of")

# A minus sign reverses the order of whatever follows it.
read_ranked <- function(given, name, table, env) {
  negated <- is_negated(given$y)
  term <- if (negated) given$y[[2]] else given$y
  label <- column_name(term)
  y <- evaluate_outcome(term, label, table, env)
  if (is.ordered(y)) {
    # Levels that the formula itself lists were put in order on purpose.
    if (length(constants_in(term, is.character)) < 2 && !"levels" %in% all.names(term)) {
      check_order(y, label, table)
    }
    if (negated) y <- ordered(y, rev(levels(y)))
    ends <- paste0("\"", levels(y)[c(1, nlevels(y))], "\"")
    return(list(columns = list(as.double(y)), remark = paste0(
      "Order of ", column_name(given$y), ": from ", ends[1], " up to ", ends[2], "."
    )))
  }
  refuse_unordered(y, label)
  read <- read_measured(list(y), label, table)
  if (negated) read$columns[[1]] <- -read$columns[[1]]
  read
}

refuse_unordered <- function(y, label) {
  labels <- if (is.factor(y)) levels(droplevels(y)) else if (is.character(y)) sort(unique(y))
  if (length(labels) > 2 && is.null(describe_marks(y, label))) {
    fail("The outcome `", label, "` has no order: it is ",
         if (is.factor(y)) "an unordered factor" else "text", ", with ", quote_labels(labels),
         ". Give its levels from the lowest to the highest, in the form win_probability(ordered(",
         label, ", c(\"lowest\", \"next\", ...))).")
  }
}

# ordered() sorts by the alphabet unless it is told otherwise, and ranks a refusal like any answer.
check_order <- function(x, name, table) {
  if (!is.ordered(x)) return()
  labels <- levels(droplevels(x))
  unanswered <- labels[grepl(non_answer, tolower(labels))]
  answers <- setdiff(labels, unanswered)
  if (length(unanswered) || is_misordered(answers)) {
    table$warned[name] <- paste0(
      "The order of `", name, "` is ", quote_labels(labels, 12), ", which ",
      if (length(unanswered)) paste("ranks", quote_labels(unanswered), "as an answer") else
        if (are_numbers(answers)) "is not that of its numbers" else "is that of the alphabet",
      ". List the levels that count from the lowest to the highest, in the form ordered(", name,
      ", c(\"lowest\", \"next\", ...)); any other is then missing."
    )
  }
}

# Numbers in the labels settle their order. Letters and Roman numerals are meant to be sorted.
is_misordered <- function(labels) {
  sorted <- !is.unsorted(labels) || identical(labels, sort(labels, method = "radix"))
  found <- regexpr("(?<![[:alnum:]])-[0-9]*\\.?[0-9]+|[0-9]*\\.?[0-9]+", labels, perl = TRUE)
  if (all(found > 0)) {
    numbers <- as.double(regmatches(labels, found))
    return(is.unsorted(numbers) && (sorted || are_numbers(labels) && is.unsorted(-numbers)))
  }
  sorted && length(labels) > 2 && !all(grepl("(^|[ _])([A-Za-z]|[IVX]+)$", labels))
}

read_quantile <- function(given, name, table, env) {
  probability <- read_constant(given$probability, "probability", name, table, env)
  if (!is.numeric(probability) || length(probability) != 1 ||
        !isTRUE(probability > 0 && probability < 1)) {
    fail("The probability of `", name, "` must be one number between 0 and 1, such as 0.9, but is ",
         describe(probability), ". For several quantiles, name each inside cbind().")
  }
  constants <- function(...) list(probability = as.double(probability))
  if (is_censored_term(given$y, table, env)) {
    return(read_censored(list(time = given$y), name, table, env, constants))
  }
  c(read_columns(given["y"], column_name(given$y), table, env), list(constants = constants()))
}

quantile_terms <- function(given) {
  if (head_of(given$y) == "Surv") censored_terms(list(time = given$y)) else given["y"]
}

is_censored_term <- function(term, table, env) {
  term <- without_parentheses(term)
  found <- function() tryCatch(eval(term, table$columns, env), error = identity)
  head_of(term) == "Surv" || is_column(term) && inherits(found(), "Surv")
}
