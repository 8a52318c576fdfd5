# The effect on compliers (LATE), which a formula asks for as outcome ~ take.up | assignment.

parse_take_up <- function(term, env) {
  take.up <- parse_factors(term, env)
  if (length(take.up) > 1) {
    fail("The effect on compliers is not supported with several kinds of take-up, as in `",
         deparse1(term), "`.")
  }
  take.up
}

read_take_up <- function(column, name, assigned) {
  if (length(assigned) == 1 && length(assigned[[1]]$values) > 2) {
    fail("`", name, " | ", names(assigned), "` asks for the effect on compliers, which is not ",
         "supported with more than two arms; `", names(assigned), "` has ",
         length(assigned[[1]]$values), ". ", group_advice)
  }
  labels <- as_labels(column, name)
  # What was received, in the words of what was assigned, is coded once the control is known.
  if (is_coded_as(labels, assigned[[1]], value_labels(column))) {
    return(list(values = replace(arm_labels(labels), is.na(labels), NA)))
  }
  read_outcome(column, name, "take-up")
}

# 0 and 1, or yes and no, say for themselves who took it. Numbers further apart are doses.
is_coded_as <- function(take.up, assigned, labels) {
  arms <- arm_labels(assigned$values)
  if (!all(arm_labels(unique(take.up[!is.na(take.up)])) %in% arms)) return(FALSE)
  if (any(says_yes(c(arms, names(labels))))) return(FALSE)
  if (!are_numbers(arms)) return(TRUE)
  alike <- is.null(labels) || identical(labels, assigned$labels)
  alike && diff(range(as.double(arms))) == 1 && !setequal(as.double(arms), 0:1)
}

# The tables that the result has beside its effects.
complier_tables <- function(reply, by_term, terms) {
  tables <- list(first.stage = cbind(by_term("first.stage"), correlation = reply$correlation,
                                     fieller = reply$fieller == 1),
                 assigned = without_arms(cbind(by_term("assigned"), scale = "difference"), "wald"))
  lapply(tables, replace, "term", terms)
}

# `label` is for refusals, and marks an effect that compares no arms. `rows`, `columns` and `note`
# are printed with the effects. The effects that are `not.wald` have their own `limits`.
complier_effect <- function(x) {
  stage <- x$first.stage
  list(
    name = "Effect on compliers", label = "the effect on compliers",
    title = function(subject) {
      paste0("Effect of ", x$take.up, if (!is.null(x$taken)) paste0(" = \"", x$taken, "\""), " on ",
             subject, " among compliers, as assigned by ", x$treatment)
    },
    rows = list("Effect of assignment" = x$assigned, "First stage" = stage),
    columns = list("First stage" = format_fixed(stage$estimate, 2)),
    note = c("Control: the mean of all who were assigned to it, and not of the compliers alone.",
             if (any(stage$fieller & !is.na(x$effects$df))) {
               "The interval is Fieller's, and the test is that of the effect of assignment."
             }),
    not.wald = which(stage$fieller %in% TRUE),
    limits = function(k, quantile) fieller_limits(x$effects[k, ], stage[k, ], quantile),
    too.weak = if (any(stage$statistic^2 < 100, na.rm = TRUE)) "The first stage is too weak"
  )
}

fieller_limits <- function(effect, stage, quantile) {
  noise <- stage$std.error / stage$estimate
  curvature <- 1 - (quantile * noise)^2
  if (!isTRUE(curvature > 0) || effect$std.error %in% 0) return(c(-Inf, Inf))
  lean <- quantile^2 * stage$correlation * noise
  steps <- (c(-1, 1) * sqrt(lean^2 + curvature * quantile^2) - lean) / curvature
  effect$estimate + effect$std.error * steps
}
