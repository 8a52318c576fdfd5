# The figures of effect_table() and the forest plot, as a journal prints them: each arm's counts,
# and percentages where those are usual.

# `lines` are as from report_lines(). The other fields have a text for each line: the `arms`, which
# are columns as from arm_texts(); the `effect` with its interval, and the `unadjusted` one;
# its `std.error` and `p.value`; and on a variable's line, its `interaction`. With `percent`, counts
# of events have their percentages.
report_rows <- function(x, effects, digits, percent = TRUE) {
  lines <- report_lines(x, effects)
  on_lines <- function(texts) ifelse(is.na(lines$row), "", texts[lines$row])
  p.values <- if (is.null(effects$p.adjusted)) effects$p.value else effects$p.adjusted
  tested <- effects$p.interaction[lines$first]
  # Outcomes share their decimal places if they share a unit, as visits do, or have none.
  sharing <- function(alike) if (alike) replace(effects, "outcome", "") else effects
  unitless <- !varies(scales_of(x)) && (is_transformed(x) || all(are_shares(x)))
  places <- sharing(isTRUE(x$dropout) || unitless)
  effect <- on_lines(effect_texts(x, effects, places, digits))
  if (varies(scales_of(x))) {
    named <- lines$depth == 0
    effect[named] <- trimws(paste(scale_column(x)$Scale[lines$first], effect)[named])
  }
  arms <- lapply(arm_texts(x, sharing(isTRUE(x$dropout)), digits, percent), function(column) {
    c(column[1:2], on_lines(column[-(1:2)]))
  })
  list(lines = lines, arms = arms, effect = effect, p.value = on_lines(journal_p(p.values)),
       std.error = on_lines(replace(figure_texts(effects$std.error, places, in_percent(x), digits),
                                    is.na(effects$std.error), "")),
       unadjusted = if (has_unadjusted(x)) on_lines(effect_texts(x, x$unadjusted, places, digits)),
       interaction = if (!all(is.na(tested))) ifelse(lines$variable, journal_p(tested), ""))
}

has_unadjusted <- function(x) inherits(x, "ate") && is_adjusted(x)

unadjusted_name <- function(x) if (is.null(x$modelled)) "Unadjusted" else "Complete cases"

journal_p <- function(p) {
  ifelse(is.na(p), "", ifelse(p < 0.001, "<0.001", sprintf(ifelse(p < 0.095, "%.3f", "%.2f"), p)))
}

# By effect: whether it is a lift, or a difference of two risks.
in_percent <- function(x) scales_of(x) == "lift" | scales_of(x) == "difference" & are_shares(x)

are_shares <- function(x) by_effect(x, attr(x, "shares"), FALSE)

# By effect, what the arms' values are.
measures_of <- function(x) {
  measures <- by_effect(x, attr(x, "measures"), "mean")
  replace(measures, measures == "mean" & are_shares(x), "risk")
}

by_effect <- function(x, values, otherwise) {
  if (is.null(values)) values <- otherwise
  rep(unname(values), each = nrow(x$effects) / length(values))
}

effect_name <- function(x) {
  name <- effect_kind(x)$name
  measure <- unique(measures_of(x))
  if (length(measure) > 1) return(name)
  if (measure == "risk") {
    return(sub("Difference in means", "Risk difference", sub("Ratio of means", "Risk ratio", name)))
  }
  if (measure == "index") return("Difference in SDs")
  sub("means", sub("mean$", "means", measure), name)
}

# Each outcome of `places` has as many decimal places as its standard errors need.
figure_texts <- function(values, places, percent, digits) {
  times <- ifelse(percent, 100, 1)
  spread <- list(outcome = places$outcome, std.error = times * places$std.error)
  paste0(by_outcome_places(times * values, spread, digits),
         ifelse(percent & is.finite(values), "%", ""))
}

effect_texts <- function(x, effects, places, digits) {
  text <- function(name) figure_texts(effects[[name]], places, in_percent(x), digits)
  texts <- paste0(text("estimate"), " [", text("conf.low"), ", ", text("conf.high"), "]")
  replace(texts, is.na(effects$estimate), "not estimated")
}

# Columns of the treated's and the control's counts, and then of their values, unless the counts
# tell those. Each has two lines of heading, and then a text for each effect.
arm_texts <- function(x, effects, digits, percent) {
  if (all(is.na(effects$n.treated))) return(list())
  arms <- arms_of(x)
  if (length(arms) > 2) arms[2] <- "Treated"
  sides <- c("treated", "control")
  headings <- ifelse(arms[2:1] %in% 0:1, c("Treated", "Control"), one_line(arms[2:1]))
  columns <- function(caption, texts) Map(c, headings, caption, texts, USE.NAMES = FALSE)
  counted <- !is.na(effects$events.treated)
  valued <- !is.na(effects$mean.treated) & (measures_of(x) != "risk" | !counted)
  measures <- unique(measures_of(x)[!is.na(effects$mean.treated)])
  effects$std.error <- x$arms$std.error[rep(seq(1, nrow(x$arms), length(arms)),
                                            each = length(arms) - 1)]
  values <- function(means) {
    texts <- figure_texts(means, effects, are_shares(x), digits)
    replace(or_unreached(texts, means), is.na(means), "")
  }
  of_events <- paste0("events/rows", if (percent && is.null(x$modelled)) " (%)")
  c(columns(if (any(counted)) of_events else "rows",
            lapply(sides, count_texts, x = x, effects = effects, percent = percent)),
    if (any(valued)) {
      columns(if (length(measures) > 1) "value" else measures,
              lapply(effects[paste0("mean.", sides)], values))
    })
}

# Where outcomes are modelled, the rows include those that lack one, and a percentage would mislead.
count_texts <- function(x, effects, side, percent) {
  events <- effects[[paste0("events.", side)]]
  rows <- effects[[paste0("n.", side)]]
  texts <- paste0(ifelse(is.na(events), "", paste0(format_count(events), "/")), format_count(rows))
  if (is.null(attr(x, "missing"))) {
    shown <- percent & is.finite(events / rows)
    return(paste0(texts, ifelse(shown, paste0(" (", format_percent(events / rows), ")"), "")))
  }
  missing <- matrix(attr(x, "missing"), length(arms_of(x)))
  missing <- if (side == "control") rep(missing[1, ], each = nrow(missing) - 1) else missing[-1, ]
  overall <- effects$subgroup == "overall"
  texts[overall] <- paste0(texts[overall], " (", format_count(c(missing)), " missing)")
  texts
}
