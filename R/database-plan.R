# Decides what a database is to do with each term: group by it, or sum it within the groups.
#
# A plan has `columns`, which are grouped by as they are; `keys`, SQL that is grouped by;
# `summed`, SQL by the names of its terms; `rebuilt`, R's terms for those that keys give; and
# `coded`, the columns in terms that need every digit of them.

# The terms that read_trial() will evaluate: those that are `labelling`, and those `measured`.
terms_to_plan <- function(asked, roles, columns) {
  blocks <- if (!is.null(asked$blocks)) parse_groups(asked$blocks, "blocks")
  if (!is.null(asked$subgroups)) check_one_sided(asked$subgroups, "subgroups", "~ sex + region")
  subgroups <- if (!is.null(asked$subgroups)) unlist(subgroup_terms(asked$subgroups[[2]]))
  reserved <- names_used(asked[c("formula", "id", "blocks")])
  covariates <- covariate_terms(asked$covariates, setdiff(columns, reserved))
  placed <- function(terms, formula) lapply(unname(terms), list, formula_environment(formula))
  list(labelling = c(placed(roles$factors, asked$formula), placed(blocks, asked$blocks),
                     placed(subgroups, asked$subgroups)),
       measured = c(placed(unlist(roles$outcomes), asked$formula),
                    placed(covariates$variables, asked$covariates)),
       crossed = covariates$crossed)
}

# The `variables`, and the names of those that are `crossed` in an interaction.
covariate_terms <- function(covariates, others) {
  if (is.null(covariates)) return(NULL)
  if (!inherits(covariates, "formula")) refuse_in_database("A matrix of `covariates`")
  check_one_sided(covariates, "covariates", "~ age + sex")
  terms <- expanded_terms(covariates, others)
  if (!length(attr(terms, "term.labels"))) return(NULL)
  variables <- operands(attr(terms, "variables"))
  uses <- attr(terms, "factors") > 0
  crossed <- rowSums(uses[, colSums(uses) > 1, drop = FALSE]) > 0
  list(variables = variables[rowSums(uses) > 0],
       crossed = vapply(variables[crossed], column_name, ""))
}

# The columns of the table that some terms use. A name that is nowhere is refused.
columns_to_plan <- function(terms, columns) {
  unique(unlist(lapply(terms, function(placed) {
    used <- variables_in(placed[[1]])
    absent <- Filter(function(name) is.name(placed[[1]]) || !exists(name, placed[[2]]),
                     setdiff(used, columns))
    for (name in absent) refuse_absent(name, list(columns = stats::setNames(nm = columns)))
    if (!any(used %in% columns)) refuse_term(placed[[1]])
    intersect(used, columns)
  })))
}

plan_terms <- function(terms, source) {
  coded <- lapply(c(terms$labelling, terms$measured), function(placed) coded_in(placed[[1]]))
  plan <- list2env(list(columns = character(), keys = character(), summed = character(),
                        rebuilt = list(), coded = unlist(coded)))
  flags <- intersect(terms$crossed, names(source$types)[source$types == "logical"])
  is_label <- function(term) {
    any(head_of(term) %in% c(label_wrappers, "cut"), column_name(term) %in% flags,
        is_grouped(term, plan, source))
  }
  labels <- Filter(function(placed) is_label(placed[[1]]), terms$measured)
  for (placed in c(terms$labelling, labels)) {
    rebuilt <- group_by_term(placed[[1]], placed[[2]], plan, source)
    if (!identical(rebuilt, placed[[1]])) {
      plan$rebuilt[[deparse1(placed[[1]])]] <- list(rebuilt, placed[[2]])
    }
  }
  for (placed in terms$measured) {
    name <- column_name(placed[[1]])
    if (is_label(placed[[1]]) || name %in% names(plan$rebuilt)) next
    if (name %in% terms$crossed) {
      refuse_in_database("An interaction with the number `", name, "`",
                         advice = paste("For a product of two numbers, write I(a * b); make one",
                                        "with a category beforehand, with dplyr::mutate()."))
    }
    number <- sql_number(in_sql(placed[[1]], source, placed[[2]]), source$dialect)
    plan$summed[[name]] <- sprintf(source$dialect$double, number)
  }
  as.list(plan)
}

coded_in <- function(term) {
  if (head_of(term) %in% c("==", "!=", "%in%", "%%", "%/%")) return(variables_in(term))
  if (is.call(term)) unlist(lapply(operands(term), coded_in))
}

label_wrappers <- c("factor", "as.factor", "ordered", "as.character", "relevel")

# Whether all its columns are the same throughout a group, so that R can evaluate it there.
is_grouped <- function(term, plan, source) {
  used <- intersect(variables_in(term), names(source$types))
  length(used) > 0 && all(source$types[used] == "label" | used %in% plan$columns)
}

# Adds to the plan what a term needs, and returns R's term for it among the groups.
group_by_term <- function(term, env, plan, source) {
  if (is.name(term) || is_grouped(term, plan, source)) {
    used <- intersect(variables_in(term), names(source$types))
    # This refuses a type that is neither a label nor a number.
    for (name in used[source$types[used] != "label"]) sql_column(name, source, term)
    plan$columns <- union(plan$columns, used)
    if (!all(all.names(term) %in% c(used, label_wrappers, "c"))) plan$coded <- c(plan$coded, used)
    return(term)
  }
  if (head_of(term) %in% c(label_wrappers, "cut")) {
    others <- unlist(lapply(operands(term)[-1], variables_in))
    if (length(term) < 2 || any(others %in% names(source$types))) refuse_term(term)
    term[[2]] <- if (head_of(term) == "cut") group_by_breaks(term, env, plan, source) else
      group_by_term(term[[2]], env, plan, source)
    return(term)
  }
  group_by_value(term, env, plan, source)
}

group_by_value <- function(term, env, plan, source) {
  value <- in_sql(term, source, env)
  if (!value$logical) plan$coded <- c(plan$coded, variables_in(term))
  call(if (value$logical) "as.logical" else "as.double",
       add_key(plan, sql_number(value, source$dialect)))
}

add_key <- function(plan, key) {
  name <- paste0("k", length(plan$keys) + 1)
  plan$keys[[name]] <- key
  call("[[", quote(.keys), name)
}

# The key says at which break a number is, or between which two. Any such number then stands for it.
group_by_breaks <- function(term, env, plan, source) {
  breaks <- eval(match.call(function(x, breaks, ...) NULL, term)$breaks, env)
  if (!is.numeric(breaks) || length(breaks) < 2 || anyNA(breaks)) refuse_term(term)
  number <- sql_number(in_sql(term[[2]], source, env, term), source$dialect)
  breaks <- sort(c(0[!any(is.finite(breaks))], breaks[is.finite(breaks)]))
  steps <- sprintf("WHEN (%1$s) > %2$s THEN %3$d WHEN (%1$s) = %2$s THEN %3$d - 1", number,
                   sql_literal(breaks), 2L * seq_along(breaks))
  beyond <- 1 + max(abs(breaks))
  between <- c(breaks[1] - beyond, breaks[-1] - diff(breaks) / 2, breaks[length(breaks)] + beyond)
  key <- add_key(plan, sprintf("CASE %s WHEN (%s) IS NOT NULL THEN 0 END",
                               paste(rev(steps), collapse = " "), number))
  bquote(.(sort(c(breaks, between)))[as.double(.(key)) + 1])
}
