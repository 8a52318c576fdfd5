# The labels of a table or a forest plot: outcomes, then subgroups under their variable, then arms.

# As outline(), with each line's `first` effect, and whether it names a `variable`.
report_lines <- function(x, effects) {
  parts <- subgroup_parts(effects$subgroup, variables_of(x))
  labels <- if (inherits(x, "ate")) comparison_labels(x) else effects$term
  grouped <- any(nzchar(parts$variable))
  named <- varies(labels) || !grouped && !varies(effects$outcome)
  # A level's path is its outcome, variable, level and comparison, with NA for what is not shown.
  paths <- cbind(if (varies(effects$outcome)) shown_names(x, effects$outcome) else NA,
                 ifelse(nzchar(parts$variable), shown_names(x, parts$heading), NA),
                 if (grouped) parts$level else NA, if (named) labels else NA)
  ids <- cbind(effects$outcome, parts$variable, effects$subgroup, seq_along(labels))
  changed <- ids != rbind("\n", ids[-nrow(ids), , drop = FALSE])
  shown <- !is.na(paths) & t(apply(changed, 1, cumsum)) > 0
  at <- which(t(shown), arr.ind = TRUE)[, 2:1, drop = FALSE]
  depths <- t(apply(!is.na(paths), 1, cumsum))
  data.frame(label = one_line(paths[at]), depth = depths[at] - 1, first = at[, 1],
             variable = at[, 2] == 2, row = ifelse(depths[at] == depths[at[, 1], 4], at[, 1], NA))
}

# The labels that SPSS, Stata and SAS files give to the columns of some formulas, by their names.
variable_labels <- function(data, formulas) {
  if (!is.data.frame(data)) return(NULL)
  used <- intersect(unlist(lapply(formulas, all.vars)), names(data))
  labels <- lapply(stats::setNames(nm = used), function(name) attr(data[[name]], "label", TRUE))
  is_label <- function(text) is.character(text) && length(text) == 1 && !is.na(text) && nzchar(text)
  labels <- unlist(Filter(is_label, labels))
  labels[!labels %in% labels[duplicated(labels)]]
}

# A column's label in place of its name, where it has one.
shown_names <- function(x, names) {
  labels <- attr(x, "described")$labels
  known <- names %in% names(labels)
  replace(as.character(names), known, labels[names[known]])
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

# A column's name need not be code. R wrote a term's name, so it would write it again alike.
plain_subgroups <- function(variable, levels) {
  term <- tryCatch(str2lang(variable), error = function(e) NULL)
  if (!is.call(term) || deparse1(term) != variable) return(plain_levels(as.name(variable), levels))
  while (head_of(term) %in% c("I", "factor", "as.factor", "cut") && length(term) > 1) {
    term <- without_parentheses(term[[2]])
  }
  plain_levels(if (is.language(term)) term else as.name(variable), levels)
}

plain_levels <- function(term, levels) {
  logical <- grepl("^(TRUE|FALSE)( vs FALSE)?$", levels)
  words <- c("No", "Yes")
  if (all(logical) && head_of(term) %in% comparisons && !length(all.vars(term[[3]]))) {
    signs <- c(opposite_comparisons[[head_of(term)]], head_of(term))
    value <- if (is.character(term[[3]])) term[[3]] else deparse1(term[[3]])
    words <- trimws(paste(sub("^!=$", "not", sub("^==$", "", signs)), value))
    term <- term[[2]]
  }
  levels[logical] <- c(words, paste(words[2], "vs", words[1]))[
    match(levels[logical], c("FALSE", "TRUE", "TRUE vs FALSE"))
  ]
  list(heading = column_name(term), levels = levels)
}
