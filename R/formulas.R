# Understands a formula before any of it is evaluated. What other packages write is given its usual
# meaning, or refused with our way to write it.

column_name <- function(term) if (is.name(term)) as.character(term) else deparse1(term)

# The function that a term calls, without any package; "" if it is no call.
head_of <- function(term) {
  if (!is.call(term)) return("")
  called <- term[[1]]
  if (head_of(called) %in% c("::", ":::")) called <- called[[3]]
  if (is.name(called)) as.character(called) else ""
}

operands <- function(term) as.list(term)[-1]

# As all.vars(), but without the names after `$`.
variables_in <- function(term) {
  if (!is.call(term)) return(all.vars(term))
  parts <- if (head_of(term) %in% c("$", "@")) list(term[[2]]) else operands(term)
  unique(as.character(unlist(lapply(parts, variables_in))))
}

# As all.vars(), but it also sees the name in d[["y"]]. With `apart`, m[, 1] is a name of its own.
names_in <- function(term, apart = FALSE) {
  if (!is.call(term)) return(all.vars(term))
  quoted <- if (head_of(term) %in% c("[[", "[")) Filter(is.character, operands(term))
  if (apart && head_of(term) == "[" && grepl("^[^[]+\\[, ([0-9]+L?|\".*\")]$", deparse1(term))) {
    return(if (length(quoted)) unlist(quoted) else deparse1(term))
  }
  unique(unlist(c(lapply(operands(term), names_in, apart), quoted)))
}

without_parentheses <- function(term) {
  if (head_of(term) == "(") without_parentheses(term[[2]]) else term
}

unwrapped <- function(term) if (head_of(term) %in% c("(", "I")) unwrapped(term[[2]]) else term

formula_operators <- c("+", "-", "*", ":", "/", "^", "%in%", "(")

# Every part of one side of a formula, down to its terms. It loops, as a sum may be thousands deep.
formula_parts <- function(side) {
  parts <- list(side)
  k <- 0
  while ((k <- k + 1) <= length(parts)) {
    if (head_of(parts[[k]]) %in% formula_operators) parts <- c(parts, operands(parts[[k]]))
  }
  parts
}

group_advice <- paste("If treatment was assigned within groups, give them as `blocks = ~ site`; if",
                      "to whole groups, as `clusters = ~ school`.")

# Terms that have a special meaning in other packages.
foreign_terms <- c(
  "|" = paste(group_advice, "For a logical OR, write I(a | b)."), "||" = group_advice,
  cluster = "Give clusters as `clusters = ~ school`.",
  strata = "Give strata as `blocks = ~ site`.",
  Error = group_advice, frailty = group_advice,
  offset = paste("For a rate, write ratio_of(events, exposure) ~ treatment, with no logarithm. For",
                 "a change from a baseline, write I(y - x) ~ treatment."),
  s = "Name the column alone: the default learner finds curves by itself.",
  te = "Name the columns alone: the default learner finds curves by itself.",
  "~" = "Write one tilde."
)

# A function of the user's own may well be called `s`.
refuse_foreign <- function(parts, argument, env) {
  refuse_swallowed(parts, argument)
  heads <- vapply(parts, head_of, "")
  for (k in which(heads %in% names(foreign_terms))) {
    own <- get0(heads[k], env, mode = "function")
    if (is.null(own) || is.primitive(own) || isNamespace(environment(own))) {
      fail("`", argument, "` has the term `", deparse1(parts[[k]]), "`, which is not supported. ",
           foreign_terms[[heads[k]]])
    }
  }
}

formula_environment <- function(formula) {
  if (is.null(environment(formula))) globalenv() else environment(formula)
}

check_one_sided <- function(formula, name, example) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    fail("`", name, "` must be a one-sided formula such as ", example, ", but is ",
         describe(formula), ".")
  }
}

# An argument such as `blocks`, which may be a formula, columns of `data` without the tilde, or a
# vector. `value` is the argument itself, not yet evaluated.
as_group_formula <- function(value, written, data, env) {
  value <- tryCatch(value, error = identity)
  if (is.null(value) || inherits(value, "formula")) return(value)
  if (!inherits(value, "error") && !any(variables_in(written) %in% names(data))) {
    if (!is.atomic(value) || length(value) == 1) return(value)
    if (needs_clean_columns(written, env)) {
      written <- call("I", written)
    } else {
      name <- if (is.language(written)) column_name(written) else "(labels)"
      env <- list2env(stats::setNames(list(value), name), parent = env)
      written <- as.name(name)
    }
  }
  structure(call("~", written), class = "formula", .Environment = env)
}

# Such a term is computed again from cleaned columns, or a missing code would pass for a value.
needs_clean_columns <- function(term, env) {
  ordering <- any(orderings %in% all.names(term))
  is_loose(term) || head_of(term) %in% c("|", "cut", "/") || uses_column(term, env, function(x) {
    inherits(x, "haven_labelled_spss") || ordering && is.character(x) && looks_numeric(unique(x))
  })
}

uses_column <- function(term, env, test) {
  is.call(term) && any(vapply(variables_in(term), function(name) {
    found <- get0(name, env)
    columns <- if (is.data.frame(found)) as.list(found)[names(found) %in% names_in(term)]
    any(vapply(c(list(found), columns), test, NA))
  }, NA))
}

# `value` is the argument itself, not yet evaluated.
force_covariates <- function(value, written) {
  tryCatch(value, error = function(e) {
    columns <- is.name(written) || head_of(written) %in% c("+", "*", "c")
    fail("`covariates` could not be evaluated: ", conditionMessage(e), ".",
         if (columns) " To name columns of `data`, write a formula, as in `covariates = ~ a + b`.")
  })
}

# The terms whose combinations make the groups of `blocks`, `clusters` or `id`.
parse_groups <- function(formula, name) {
  check_one_sided(formula, name, "~ site")
  if ("." %in% all.vars(formula) || !length(all.vars(formula))) {
    fail("`", name, "` must name its columns, as in ~ site.")
  }
  side <- without_parentheses(formula[[2]])
  if (is_loose(side)) side <- formula[[2]]
  if (head_of(side) == "|" && identical(side[[2]], 1)) side <- side[[3]]
  if (head_of(side) == switch(name, blocks = "strata", "cluster")) {
    side <- Reduce(function(a, b) call(":", a, b), operands(side))
  }
  parts <- formula_parts(side)
  refuse_foreign(parts, name, formula_environment(formula))
  heads <- vapply(parts, head_of, "")
  terms <- unique(Filter(is.language, parts[!heads %in% formula_operators]))
  terms <- terms[order(match(lapply(terms, function(term) all.vars(term)[1]), all.vars(side)))]
  check_group_operators(heads, vapply(terms, column_name, ""), name)
  stats::setNames(terms, vapply(terms, column_name, ""))
}

check_group_operators <- function(heads, labels, name) {
  if (any(c("-", "^") %in% heads)) {
    fail("`", name, "` takes columns joined by `+` or `:`, and no `-` or `^`. For arithmetic, ",
         "write I(a - b).")
  }
  if (name == "clusters" && length(labels) > 1 && any(c("+", "*", "/", "%in%") %in% heads)) {
    fail("`clusters` has several variables, but treatment was assigned at one level. If that is ",
         "the innermost, write ~ ", paste(labels, collapse = ":"), ", and give an outer level ",
         "that holds several arms as `blocks`. If whole outer groups were assigned, name those ",
         "alone.")
  }
}

# The same for the calling function's arguments of these names.
group_formulas <- function(names, data, frame = parent.frame(), env = parent.frame(2)) {
  force(frame)
  force(env)
  lapply(stats::setNames(nm = names), function(name) {
    as_group_formula(get(name, frame), do.call(substitute, list(as.name(name), frame)), data, env)
  })
}
