# Reads the columns that formulas name.

evaluate_column <- function(expression, data, formula) {
  name <- column_name(expression)
  value <- tryCatch(eval(expression, data, environment(formula)), error = function(e) e)
  if (inherits(value, "error") || is.function(value)) {
    absent <- setdiff(all.vars(expression), names(data))
    if (length(absent)) fail("`data` has no column `", absent[1], "`. Check its spelling.")
    fail("`", name, "` could not be computed: ", conditionMessage(value))
  }
  check_length(value, name, nrow(data), "`data`")
}

column_name <- function(expression) {
  if (is.name(expression)) as.character(expression) else deparse1(expression)
}

# As all.vars(), but it also sees the name in d[["y"]].
names_in <- function(expression) {
  if (!is.call(expression)) return(all.vars(expression))
  parts <- as.list(expression)[-1]
  quoted <- if (deparse1(expression[[1]]) %in% c("[[", "[")) Filter(is.character, parts)
  unique(unlist(c(lapply(parts, names_in), quoted)))
}

without_parentheses <- function(expression) {
  enclosed <- is.call(expression) && identical(expression[[1]], quote(`(`))
  if (enclosed) without_parentheses(expression[[2]]) else expression
}

check_roles <- function(formula) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` must be of the form outcome ~ treatment, but is ", describe(formula), ".")
  }
  right <- without_parentheses(formula[[3]])
  several <- is.call(right) && deparse1(right[[1]]) %in% c("+", "*", ":", "-", "|", "/")
  if (several || identical(right, quote(.)) || !length(all.vars(right))) {
    fail("`formula` must have only the treatment on its right, but has `", deparse1(right),
         "`. Give covariates as `covariates = ~ a + b`.")
  }
  if (identical(formula[[2]], right)) fail("`formula` has the same column on both sides.")
}

check_one_sided <- function(formula, name, example) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    fail("`", name, "` must be a one-sided formula such as ", example, ", but is ",
         describe(formula), ".")
  }
}

# The label columns of a formula such as ~ site + sex, by name; NULL for none.
label_columns <- function(formula, name, data) {
  if (is.null(formula)) return(NULL)
  check_one_sided(formula, name, "~ site")
  if ("." %in% all.vars(formula) || !length(all.vars(formula))) {
    fail("`", name, "` must name its columns, as in ~ site.")
  }
  variables <- as.list(attr(stats::terms(formula), "variables"))[-1]
  names(variables) <- vapply(variables, column_name, "")
  Map(function(variable, label) as_labels(evaluate_column(variable, data, formula), label),
      variables, names(variables))
}

# `reserved` are the columns that `.` leaves out.
read_covariates <- function(covariates, data, formula, reserved) {
  if (is.null(covariates)) return(covariates_from_columns(list(), nrow(data)))
  if (!inherits(covariates, "formula")) {
    if (is.character(covariates) && is.null(dim(covariates))) {
      fail("`covariates` must be a one-sided formula or a matrix. For a vector of names, use ",
           "`covariates = reformulate(names)`.")
    }
    read <- as_covariates(check_length(covariates, "covariates", nrow(data), "`data`"),
                          "covariates")
    check_not_roles(read$names, formula, data)
    return(read)
  }
  check_one_sided(covariates, "covariates", "~ age + sex")
  others <- as.list(data)[!names(data) %in% reserved]
  # terms() is slow on thousands of columns, and a lone dot does not need it.
  lone_dot <- identical(covariates[[2]], quote(.))
  columns <- if (lone_dot) others else term_columns(covariates, data, others, formula)
  covariates_from_columns(columns, nrow(data))
}

term_columns <- function(covariates, data, others, formula) {
  others <- others[nzchar(names(others)) & !duplicated(names(others))]
  terms <- suppressWarnings(stats::terms(covariates, data = list2DF(lapply(others, function(x) 0))))
  labels <- attr(terms, "term.labels")
  if (!length(labels)) return(list())
  variables <- as.list(attr(terms, "variables"))[-1]
  uses <- attr(terms, "factors") > 0
  used <- rowSums(uses) > 0
  check_not_roles(unlist(lapply(variables[used], names_in)), formula, data)
  for (name in setdiff(unlist(lapply(variables[!used], all.vars)), names(data))) {
    fail("`data` has no column `", name, "` to leave out. Check its spelling.")
  }
  values <- vector("list", length(variables))
  values[used] <- lapply(variables[used], evaluate_column, data, covariates)
  names(values) <- vapply(variables, column_name, "")
  columns <- lapply(seq_along(labels), function(term) interaction_of(values[uses[, term]]))
  names(columns) <- apply(uses, 2, function(parts) paste(names(values)[parts], collapse = ":"))
  columns
}

# A term such as a:b, with a column for each combination of its factors' levels.
interaction_of <- function(parts) {
  if (length(parts) == 1) return(parts[[1]])
  blocks <- Map(function(part, name) {
    part <- if (is.matrix(part)) part else as_column(part, name)
    if (is.character(part)) part <- as_factor(part)
    if (!is.factor(part)) return(cbind(part, deparse.level = 0))
    structure(outer(as.integer(part), seq_len(nlevels(part)), "=="),
              dimnames = list(NULL, levels(part)))
  }, parts, names(parts))
  Reduce(function(a, b) {
    left <- rep(seq_len(ncol(a)), ncol(b))
    right <- rep(seq_len(ncol(b)), each = ncol(a))
    product <- a[, left, drop = FALSE] * as.double(b[, right, drop = FALSE])
    labels <- paste0(colnames(a)[left], colnames(b)[right])
    colnames(product) <- if (length(labels)) labels
    product
  }, blocks)
}

# A change score such as I(after - before) may be adjusted for `before`, so only all of an
# outcome's columns together count as the outcome.
check_not_roles <- function(used, formula, data) {
  columns_of <- function(side) {
    if (is.name(side)) as.character(side) else intersect(names_in(side), names(data))
  }
  treatment <- intersect(columns_of(formula[[3]]), used)
  outcome <- columns_of(formula[[2]])
  if (length(treatment) || (length(outcome) && all(outcome %in% used))) {
    fail("`covariates` includes the ", if (length(treatment)) "treatment" else "outcome", ", `",
         c(treatment, outcome)[1], "`. Covariates must be measured before treatment; leave it out.")
  }
}
