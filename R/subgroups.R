# Reads `subgroups`: a factor for each of its terms.

most_fractional_levels <- 20

read_subgroups <- function(formula, table, roles) {
  if (is.null(formula)) return(NULL)
  check_one_sided(formula, "subgroups", "~ sex + region")
  env <- formula_environment(formula)
  parts <- formula_parts(formula[[2]])
  refuse_foreign(parts, "subgroups", env)
  if (any(c("-", "^", "/") %in% vapply(parts, head_of, "")) || "." %in% all.vars(formula) ||
        !length(all.vars(formula))) {
    fail("`subgroups` must name its columns, joined by `+`, or by `:` for their combinations. ",
         "For arithmetic, write I(a - b).")
  }
  check_not_roles(names_in(formula), roles, table, "subgroups")
  terms <- subgroup_terms(formula[[2]])
  variables <- lapply(terms, function(parts) {
    factors <- Map(as_subgroups, label_columns(parts, formula, table, dated_labels), names(parts))
    interaction(factors, drop = TRUE, sep = ":", lex.order = TRUE)
  })
  names(variables) <- vapply(terms, function(parts) paste(names(parts), collapse = ":"), "")
  for (name in names(Filter(anyNA, variables))) {
    table$told <- c(table$told, paste0(
      "`", name, "` is missing in ", count_rows(sum(is.na(variables[[name]]))),
      ", which count only in the overall effect."
    ))
  }
  variables
}

# For each term, the columns that it crosses. Unlike terms(), this reads age > 60 as one column.
subgroup_terms <- function(side) {
  side <- without_parentheses(side)
  if (!head_of(side) %in% c("+", ":", "*")) return(list(named_terms(list(side))))
  sides <- lapply(operands(side), subgroup_terms)
  crossed <- if (head_of(side) != "+") {
    do.call(c, lapply(sides[[1]], function(left) lapply(sides[[2]], function(x) c(left, x))))
  }
  unique(c(if (head_of(side) != ":") do.call(c, sides), crossed))
}

dated_labels <- function(x, name) {
  as_labels(if (inherits(x, c("Date", "POSIXt"))) format(x) else x, name)
}

as_subgroups <- function(values, name) {
  check_spelling(values, name)
  distinct <- sort(unique(values), method = "radix")
  if (is.double(values) && length(distinct) > most_fractional_levels && any(distinct %% 1 != 0)) {
    fail("`subgroups` has `", name, "`, a number with ", length(distinct), " different values. ",
         "Cut it into groups, as with cut(", name, ", 3) or I(", name, " > ",
         signif(stats::median(values, na.rm = TRUE), 2), ").")
  }
  as_arm_factor(values, unique(arm_labels(distinct)))
}
