# A comparison binds more loosely than `+`, so ~ site + age > 60 is one term, (site + age) > 60.

comparisons <- c("==", "!=", "<", ">", "<=", ">=")

is_loose <- function(term) head_of(term) %in% c(comparisons, "!", "&", "&&")

# `parts` are those of formula_parts(). One in parentheses of its own was meant as it is written.
refuse_swallowed <- function(parts, argument) {
  enclosed <- lapply(Filter(function(part) head_of(part) == "(", parts), `[[`, 2)
  for (part in setdiff(Filter(is_loose, parts), enclosed)) {
    meant <- regroup(part)
    if (head_of(meant) != "I") {
      fail("`", argument, "` has `", deparse1(part), "`, which R reads as a single term. For ",
           "separate terms write ", deparse1(meant), ", and for one, I(", deparse1(part), ").")
    }
  }
}

# The terms that were probably meant, with each comparison inside I().
regroup <- function(term) {
  sides <- lapply(operands(term), function(side) if (is_loose(side)) regroup(side) else side)
  term[-1] <- lapply(sides, function(side) {
    if (head_of(side) == "I" && is_loose(side[[2]])) side[[2]] else side
  })
  first <- term[[2]]
  last <- term[[length(term)]]
  looseness <- function(side, joins) if (joins) match(head_of(side), c(":", "*", "+")) else 0
  left <- looseness(first, length(term) == 3 && joins_terms(first, first[[2]]))
  right <- looseness(last, joins_terms(last, NULL))
  if (left > 0 && left >= right) {
    term[[2]] <- first[[3]]
    first[[3]] <- regroup(term)
    return(first)
  }
  if (right > 0) {
    term[[length(term)]] <- last[[2]]
    last[[2]] <- regroup(term)
    return(last)
  }
  call("I", term)
}

# Whether an operand reads as two terms. `2 * dose` and `before + 5` do not, but after a comparison
# `60 + site` does, and before one so does an intercept, as in `1 + age`.
joins_terms <- function(side, leading) {
  if (!head_of(side) %in% c("+", "*", ":") || length(side) != 3 || !has_rows(side[[3]])) {
    return(FALSE)
  }
  has_rows(side[[2]]) || head_of(side) == "+" && (is.null(leading) || is.numeric(leading) &&
                                                    leading %in% 0:1)
}

has_rows <- function(term) {
  if (!is.call(term)) return(is.name(term))
  !head_of(term) %in% whole_column_functions && any(vapply(operands(term), has_rows, NA))
}
