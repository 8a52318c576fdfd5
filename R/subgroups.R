# Reads `subgroups`: a factor for each of its terms.

most_fractional_levels <- 20

# An `empty` row stands for no unit, and so makes no subgroup.
read_subgroups <- function(formula, table, roles, empty) {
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
  check_not_roles(columns_in(formula), roles, table, "subgroups")
  terms <- subgroup_terms(formula[[2]])
  names(terms) <- vapply(terms, function(parts) paste(names(parts), collapse = ":"), "")
  Map(function(parts, name) {
    cross_subgroups(label_columns(parts, formula, table, function(x, name) x), name, empty)
  }, terms, names(terms))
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

# The factor of the combinations of some columns, with the glossary of its levels.
cross_subgroups <- function(columns, name, empty) {
  # The engine sees only the combinations.
  if (length(columns) > 1) Map(check_spelling, columns, names(columns))
  factors <- Map(as_subgroups, Map(dated_labels, columns, names(columns)), names(columns))
  if (any(empty)) factors <- lapply(factors, replace, empty, NA)
  crossed <- interaction(factors, drop = TRUE, sep = ":", lex.order = TRUE)
  labels <- lapply(columns, value_labels)
  if (!length(unlist(labels))) return(crossed)
  first <- match(levels(crossed), crossed)
  shown <- Map(function(x, labels) label_codes(levels(x), labels)[x[first]], factors, labels)
  structure(crossed, glossary = glossary_of(
    paste(name, "=", levels(crossed)), paste(name, "=", do.call(paste, c(unname(shown), sep = ":")))
  ))
}

subgroup_glossary <- function(variables) do.call(c, unname(lapply(variables, attr, "glossary")))

dated_labels <- function(x, name) {
  as_labels(if (is_date(x)) format(x) else x, name)
}

as_subgroups <- function(values, name) {
  distinct <- sort_labels(values)
  many <- length(distinct) > most_fractional_levels
  if (many && any(grepl("decimal", describe_marks(distinct, name)))) refuse_text(values, name)
  numbers <- if (many) read_numerals(values)
  if (is.double(numbers) && any(numbers %% 1 != 0, na.rm = TRUE)) {
    fail("`subgroups` has `", name, "`, a number with ", length(distinct), " different values. ",
         "Cut it into groups, as with cut(", name, ", 3) or I(", name, " > ",
         deparse(signif(stats::median(numbers, na.rm = TRUE), 2)), ").")
  }
  as_arm_factor(values, unique(arm_labels(distinct)))
}
