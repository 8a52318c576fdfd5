# Lays out effects as a journal does, for effect_table() and the forest plot: subgroups' levels
# under their variable, each arm's counts, and percentages where those are usual.

# `lines` are as from outline(). The other fields have a text for each line: the `arms`, a list; the
# `effect` with its interval; its `p.value`; and on a variable's line, its `interaction`.
report_rows <- function(x, effects, digits) {
  lines <- report_lines(x, effects)
  on_lines <- function(texts) ifelse(is.na(lines$row), "", texts[lines$row])
  p.values <- if (is.null(effects$p.adjusted)) effects$p.value else effects$p.adjusted
  tested <- effects$p.interaction[lines$first]
  list(lines = lines, arms = lapply(arm_texts(x, effects, digits), on_lines),
       effect = on_lines(effect_texts(x, effects, digits)), p.value = on_lines(journal_p(p.values)),
       interaction = if (!all(is.na(tested))) ifelse(lines$variable, journal_p(tested), ""))
}

journal_p <- function(p) {
  ifelse(is.na(p), "", ifelse(p < 0.001, "<0.001", sprintf(ifelse(p < 0.095, "%.3f", "%.2f"), p)))
}

# By effect: whether it is a lift, or a difference of two risks.
in_percent <- function(x) scales_of(x) == "lift" | scales_of(x) == "difference" & are_shares(x)

are_shares <- function(x) {
  shares <- if (is.null(attr(x, "shares"))) FALSE else attr(x, "shares")
  rep(shares, each = nrow(x$effects) / length(shares))
}

# Each outcome has its own number of decimal places.
figure_texts <- function(values, effects, percent, digits) {
  times <- ifelse(percent, 100, 1)
  spread <- ifelse(is.na(effects$std.error), NA, times * effects$std.error)
  texts <- by_outcome_places(times * values, list(outcome = effects$outcome, std.error = spread),
                             digits)
  paste0(texts, ifelse(percent & is.finite(values), "%", ""))
}

effect_texts <- function(x, effects, digits) {
  text <- function(name) figure_texts(effects[[name]], effects, in_percent(x), digits)
  texts <- paste0(text("estimate"), " [", text("conf.low"), ", ", text("conf.high"), "]")
  if (varies(scales_of(x))) texts <- paste(scale_column(x)$Scale, texts)
  replace(texts, is.na(effects$estimate), "not estimated")
}

# For the treated and the control, by their headings: events over rows, or else rows and the mean.
arm_texts <- function(x, effects, digits) {
  if (all(is.na(effects$n.treated))) return(list())
  spread <- x$arms$std.error[rep(seq(1, nrow(x$arms), length(arms_of(x))),
                                 each = length(arms_of(x)) - 1)]
  texts <- lapply(c("treated", "control"), function(side) {
    figure <- function(name) effects[[paste0(name, ".", side)]]
    means <- figure_texts(figure("mean"), list(outcome = effects$outcome, std.error = spread),
                          are_shares(x), digits)
    rows <- format_count(figure("n"))
    plain <- ifelse(is.na(figure("mean")), rows, paste0(rows, " (", means, ")"))
    ifelse(is.na(figure("events")), plain, paste0(format_count(figure("events")), "/", rows))
  })
  arms <- arms_of(x)
  if (length(arms) > 2) arms[2] <- "Treated"
  stats::setNames(texts, ifelse(arms[2:1] %in% 0:1, c("Treated", "Control"), arms[2:1]))
}

# What the columns of arm_texts() hold.
arm_caption <- function(effects) {
  counted <- !is.na(effects$events.treated)
  toString(c(if (any(counted)) "events/rows",
             if (any(!counted)) if (all(is.na(effects$mean.treated[!counted]))) "rows" else
               "rows (value)"))
}

# As outline(), with each line's `first` effect, and whether it names a `variable`.
report_lines <- function(x, effects) {
  parts <- subgroup_parts(effects$subgroup, variables_of(x))
  labels <- if (inherits(x, "ate")) comparison_labels(x) else effects$term
  grouped <- any(nzchar(parts$variable))
  named <- varies(labels) || !grouped && !varies(effects$outcome)
  # A level's path is its outcome, variable, level and comparison, with NA for what is not shown.
  paths <- cbind(if (varies(effects$outcome)) effects$outcome else NA,
                 ifelse(nzchar(parts$variable), parts$heading, NA),
                 if (grouped) parts$level else NA, if (named) labels else NA)
  ids <- cbind(effects$outcome, parts$variable, effects$subgroup, seq_along(labels))
  changed <- ids != rbind("\n", ids[-nrow(ids), , drop = FALSE])
  shown <- !is.na(paths) & t(apply(changed, 1, cumsum)) > 0
  at <- which(t(shown), arr.ind = TRUE)[, 2:1, drop = FALSE]
  depths <- t(apply(!is.na(paths), 1, cumsum))
  data.frame(label = paths[at], depth = depths[at] - 1, first = at[, 1], variable = at[, 2] == 2,
             row = ifelse(depths[at] == depths[at[, 1], 4], at[, 1], NA))
}

variables_of <- function(x) {
  variables <- if (inherits(x, "ate")) attr(x, "joint")$variable else
    attr(x, "asked")$`joint:variable`
  setdiff(variables, "")
}

# For labels such as "I(age > 45) = FALSE": the `variable`, and a `heading` and `level` to show.
subgroup_parts <- function(labels, variables) {
  parts <- data.frame(variable = character(length(labels)), heading = "", level = "Overall")
  for (variable in variables[order(nchar(variables))]) {
    own <- startsWith(labels, paste0(variable, " = "))
    shown <- plain_subgroups(variable, substring(labels[own], nchar(variable) + 4))
    parts[own, ] <- list(variable, shown$heading, shown$levels)
  }
  parts
}

opposite_comparisons <- c("<" = ">=", "<=" = ">", ">" = "<=", ">=" = "<", "==" = "not", "!=" = "")

plain_subgroups <- function(variable, levels) {
  term <- tryCatch(str2lang(variable), error = function(e) as.name(variable))
  while (head_of(term) %in% c("I", "(", "factor", "as.factor", "cut")) term <- term[[2]]
  words <- c("No", "Yes")
  if (head_of(term) %in% comparisons && !length(all.vars(term[[3]]))) {
    signs <- c(opposite_comparisons[[head_of(term)]], head_of(term))
    value <- if (is.character(term[[3]])) term[[3]] else deparse1(term[[3]])
    words <- trimws(paste(sub("^!=$", "not", sub("^==$", "", signs)), value))
    term <- term[[2]]
  }
  logical <- grepl("^(TRUE|FALSE)( vs FALSE)?$", levels)
  levels[logical] <- c(words, paste(words[2], "vs", words[1]))[
    match(levels[logical], c("FALSE", "TRUE", "TRUE vs FALSE"))
  ]
  list(heading = if (is.language(term)) column_name(term) else variable, levels = levels)
}

effect_name <- function(x) {
  name <- effect_kind(x)$name
  if (all(are_shares(x))) sub("means", "shares", name) else name
}
