# Understands `formula`: the outcomes on its left, and the treatment on its right.

#' A ratio metric, or a rate
#'
#' On the left of the formula of [ate()], alone or inside `cbind`, this measures each arm by its sum
#' of `numerator` over its sum of `denominator`: orders a session, or infections a day. Writing
#' `orders / sessions` would instead average each row's own ratio.
#'
#' @param numerator,denominator Columns, or terms computed from them. A row's denominator may be 0,
#'   but not negative.
#' @return Nothing: it has a meaning only inside a formula.
#' @seealso `vignette("ab-test", "crossEstimation")`
#' @examples
#' set.seed(1)
#' users <- data.frame(variant = rep(0:1, 500), sessions = 1 + rpois(1000, 2))
#' users$orders <- rbinom(1000, users$sessions, 0.25 + 0.03 * users$variant)
#' ate(ratio_of(orders, sessions) ~ variant, users, contrast = "lift")
#' @export
ratio_of <- function(numerator, denominator) refuse_outside_formula("ratio_of")

refuse_outside_formula <- function(name, advice = NULL) {
  fail(name, "() has a meaning only as a whole outcome on the left of the formula of ate(), ",
       "alone or inside cbind().", advice)
}

# `outcome` and `treatment` are the two sides. Each of `outcomes` is a list of its terms. `factors`
# has the one term that was assigned, or a factorial's several.
parse_roles <- function(formula) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` must be of the form outcome ~ treatment, but is ", describe(formula), ".")
  }
  env <- formula_environment(formula)
  roles <- c(list(outcome = formula[[2]], treatment = formula[[3]], env = env,
                  outcomes = parse_outcomes(formula[[2]])), parse_treatment(formula[[3]], env))
  right <- lapply(c(roles$factors, roles$take.up), without_parentheses)
  if (any(unlist(roles$outcomes) %in% right)) fail("`formula` has the same column on both sides.")
  roles$names <- c(outcome = column_name(formula[[2]]),
                   treatment = paste(names(roles$factors), collapse = " * "))
  roles
}

named_terms <- function(terms) stats::setNames(terms, vapply(terms, column_name, ""))

parse_outcomes <- function(side, name = "") {
  term <- without_parentheses(side)
  if (head_of(term) %in% c("~", "offset")) refuse_foreign(list(term), "formula", baseenv())
  parts <- operands(term)
  if (head_of(term) == "cbind" && length(parts) > (name == "" && is.null(names(parts)))) {
    given <- if (is.null(names(parts))) character(length(parts)) else names(parts)
    return(do.call(c, unname(Map(parse_outcomes, parts, given))))
  }
  kind <- if (head_of(term) %in% names(outcome_kinds())) head_of(term) else "mean"
  entry <- outcome_kinds()[[kind]]
  given <- if (is.null(entry$marker)) list(value = side) else arguments_of(term, entry$marker)
  terms <- structure(entry$terms(given), kind = kind, given = given)
  stats::setNames(list(terms), if (nzchar(name)) name else column_name(side))
}

# With the defaults of those that were not given.
arguments_of <- function(term, definition) {
  wanted <- formals(definition)
  given <- tryCatch(operands(match.call(definition, term)), error = function(e) NULL)
  if (identical(names(wanted), "...") && length(given)) return(given)
  needed <- names(wanted)[vapply(wanted, is.name, NA)]
  if (!all(needed %in% names(given))) {
    fail("`", deparse1(term), "` must be of the form ", head_of(term), "(",
         toString(names(wanted)), ").")
  }
  replace(wanted, names(given), given)
}

parse_treatment <- function(side, env) {
  term <- without_parentheses(side)
  if (head_of(term) != "|" || is_logical_or(term, side)) {
    return(list(factors = parse_factors(side, env)))
  }
  if (identical(term[[2]], 1)) refuse_foreign(list(term), "formula", env)
  list(take.up = parse_take_up(term[[2]], env), factors = parse_factors(term[[3]], env))
}

# What reads as an OR is refused further on, with advice.
is_logical_or <- function(term, side) {
  heads <- vapply(lapply(operands(term), without_parentheses), head_of, "")
  compared <- head_of(side) == "(" && all(heads %in% c(comparisons, "%in%"))
  shared <- intersect(variables_in(term[[2]]), variables_in(term[[3]]))
  twice <- length(shared) && !any(heads %in% c("+", "$", "[[", "[")) && all(nzchar(heads))
  heads[1] == "|" || compared || twice
}

parse_factors <- function(side, env) {
  term <- without_parentheses(side)
  if (is_expanded_product(term)) return(do.call(c, lapply(main_terms(term), parse_factors, env)))
  if (head_of(term) == "*") {
    factors <- do.call(c, lapply(operands(term), parse_factors, env))
    if (anyDuplicated(names(factors))) fail("`formula` has a factor twice: `", deparse1(term), "`.")
    return(factors)
  }
  refuse_foreign(formula_parts(term), "formula", env)
  # arm %in% c("a", "b") is a comparison, and not nesting.
  several <- head_of(term) %in% setdiff(formula_operators, "%in%")
  if (several || identical(term, quote(.)) || !length(all.vars(term))) {
    fail("`formula` must have only the treatment on its right, but has `", deparse1(term),
         "`. Give covariates as `covariates = ~ a + b`. For a factorial trial, write y ~ a * b.")
  }
  named_terms(list(side))
}

summands <- function(term) {
  if (head_of(term) == "+") do.call(c, lapply(operands(term), summands)) else list(term)
}

main_terms <- function(sum) Filter(function(term) head_of(term) != ":", summands(sum))

# update() writes a * b as a + b + a:b.
is_expanded_product <- function(term) {
  mains <- main_terms(term)
  if (length(mains) < 2 || length(summands(term)) != 2^length(mains) - 1) return(FALSE)
  expand <- function(side) labels(stats::terms(stats::as.formula(call("~", side))))
  setequal(expand(term), expand(Reduce(function(a, b) call("*", a, b), mains)))
}

kinds_of <- function(roles) vapply(roles$outcomes, attr, "", "kind")

# What the formula asks for beyond one outcome's means in each arm.
special_forms <- function(roles) {
  c(if (length(roles$outcomes) > 1) "several outcomes",
    unlist(lapply(outcome_kinds()[kinds_of(roles)], `[[`, "label")),
    if (length(roles$factors) > 1) "a factorial",
    if (length(roles$take.up)) "the effect on compliers")
}

refuse_special_form <- function(formula, where, allowed = NULL) {
  for (form in setdiff(special_forms(parse_roles(formula)), allowed)) {
    fail("`formula` asks for ", form, ", which is not supported ", where,
         ". Give ate() the rows for that.")
  }
}

point_to_ratio_of <- function(roles) {
  for (term in lapply(roles$outcomes, `[[`, "value")) {
    term <- unwrapped(term)
    if (head_of(term) == "/" && all(lengths(lapply(operands(term), all.vars)) > 0)) {
      message("`", deparse1(term), "` averages each row's own ratio. For an arm's total over its ",
              "total, as in a ratio metric or a rate, write ratio_of(",
              toString(vapply(operands(term), deparse1, "")), ").")
    }
  }
}
