# Writes a term of numbers as SQL, such that the database gives what R would. It knows
# only a few functions, since others differ between R and SQL in rounding or in missing values. No
# text of the user's enters it: columns go by aliases, and labels are compared in R.
#
# `source` has the `aliases` and `types` of the columns, and the `dialect`.

# A list of the `sql`, and whether it is `logical`. Arithmetic can make NaN, which SQL would take
# as a number, so it also has a `raw` form that only more arithmetic may use.
in_sql <- function(term, source, env, whole = term) {
  if (!any(variables_in(term) %in% names(source$types))) {
    return(sql_constant(term, source$dialect, env, whole))
  }
  if (is.name(term)) return(sql_column(as.character(term), source, whole))
  name <- head_of(term)
  parts <- operands(term)
  part <- function(k) in_sql(parts[[k]], source, env, whole)
  if (name %in% c("(", "I")) return(part(1))
  if (name == "%in%") {
    return(sql_among(sql_number(part(1), source$dialect), parts[[2]], source, env, whole))
  }
  form <- sql_forms(source$dialect)[paste(name, length(parts))]
  if (is.na(form) || any(nzchar(names(parts)))) refuse_term(whole)
  if (name %in% c("%%", "%/%")) require_whole_divisor(parts[[2]], source, env, whole)
  by_form(form, name, lapply(seq_along(parts), part), source$dialect)
}

by_form <- function(form, name, values, dialect) {
  connective <- name %in% c("&", "|", "!")
  given <- Map(function(value, k) {
    if (name %in% c("+", "-", "*") && !is.null(value$raw)) value$sql <- value$raw
    takes.logical <- connective || name == "ifelse" && k == 1
    paste0("(", if (takes.logical) sql_logical(value) else sql_number(value, dialect), ")")
  }, values, seq_along(values))
  written <- fill_form(form, given)
  if (!name %in% c("+", "-", "*", "/", "%%")) {
    return(list(sql = written, logical = connective || name %in% c(comparisons, "is.na")))
  }
  list(sql = without_nan(written, dialect), raw = written, logical = FALSE)
}

fill_form <- function(form, values) {
  for (k in seq_along(values)) form <- gsub(c("#x", "#y", "#z")[k], values[[k]], form, fixed = TRUE)
  unname(form)
}

sql_nan <- function(dialect) sprintf(dialect$double, "'NaN'")

without_nan <- function(number, dialect) {
  if (dialect$has.nan) sprintf("NULLIF(%s, %s)", number, sql_nan(dialect)) else number
}

# With any other, R rounds in its own way.
require_whole_divisor <- function(divisor, source, env, whole) {
  value <- if (!any(variables_in(divisor) %in% names(source$types))) eval(divisor, env)
  if (!is_number(value) || value == 0 || !is_exactly_whole(value)) refuse_term(whole)
}

math_functions <- c("log", "log1p", "sqrt", "exp", "^", "floor", "%%", "%/%")

# By a function's name and its number of arguments, which are #x, #y and #z.
sql_forms <- function(dialect) {
  infinity <- dialect$infinity
  # SQL has NULL or an error where R has an infinite value, which is then refused.
  log <- sprintf("CASE WHEN #x > 0 THEN %s(#x) WHEN #x = 0 THEN -%s END", dialect$log, infinity)
  quotient <- sprintf(dialect$double, "FLOOR(#x / #y)")
  operators <- c("+" = "+", "-" = "-", "*" = "*", "<" = "<", "<=" = "<=", ">" = ">", ">=" = ">=",
                 "==" = "=", "!=" = "<>", "&" = "AND", "|" = "OR")
  c(
    stats::setNames(paste("#x", operators, "#y"), paste(names(operators), 2)),
    "+ 1" = "#x", "as.numeric 1" = "#x", "as.double 1" = "#x", "- 1" = "-#x", "! 1" = "NOT #x",
    "abs 1" = "ABS(#x)", "exp 1" = "EXP(#x)", "floor 1" = sprintf(dialect$double, "FLOOR(#x)"),
    "is.na 1" = "#x IS NULL", "sqrt 1" = "CASE WHEN #x >= 0 THEN SQRT(#x) END",
    "ifelse 3" = "CASE CAST(#x AS INTEGER) WHEN 1 THEN #y WHEN 0 THEN #z END",
    "log 1" = log, "log1p 1" = fill_form(log, "(1 + #x)"),
    "pmin 2" = "CASE CAST(#x < #y AS INTEGER) WHEN 1 THEN #x WHEN 0 THEN #y END",
    "pmax 2" = "CASE CAST(#x > #y AS INTEGER) WHEN 1 THEN #x WHEN 0 THEN #y END",
    "%% 2" = paste("#x - #y *", quotient), "%/% 2" = quotient,
    "/ 2" = sprintf("CASE WHEN #y <> 0 THEN #x / #y WHEN #y = 0 AND #x <> 0 THEN #x * %s END",
                    infinity),
    # SQL has an error or NaN where R has no power, and NULL where R's is 1.
    "^ 2" = paste("CASE WHEN #x = 1 OR #y = 0 THEN 1 WHEN #x < 0 AND #y <> FLOOR(#y) THEN NULL",
                  "WHEN #x = 0 AND #y < 0 THEN", infinity, "ELSE POWER(#x, #y) END")
  )
}

# Every number is a double, so that no division is of whole numbers. NaN is missing, as in R.
sql_column <- function(name, source, whole) {
  type <- source$types[[name]]
  column <- source$aliases[[name]]
  if (type == "logical") return(list(sql = column, logical = TRUE))
  if (type == "label") {
    refuse_in_database("The term `", deparse1(whole), "`, which mixes numbers with the text or ",
                       "dates in `", name, "`,",
                       advice = "Compute it beforehand, with dplyr::mutate().")
  }
  if (!type %in% c("whole", "number")) {
    refuse_in_database("The column `", name, "`, of type ", type, ",",
                       advice = "Make it a number or a date with dplyr::mutate(), as by as.Date().")
  }
  number <- sprintf(source$dialect$double, column)
  list(sql = if (type == "number") without_nan(number, source$dialect) else number,
       logical = FALSE)
}

sql_constant <- function(term, dialect, env, whole) {
  value <- tryCatch(eval(term, env), error = function(e) NULL)
  if (!is.numeric(value) && !is.logical(value) || length(value) != 1 || is.infinite(value)) {
    refuse_term(whole)
  }
  list(sql = sprintf(dialect$double, sql_literal(value)), logical = FALSE)
}

sql_literal <- function(values) ifelse(is.na(values), "NULL", sprintf("(%.17e)", as.double(values)))

sql_among <- function(number, values, source, env, whole) {
  values <- if (!any(variables_in(values) %in% names(source$types))) eval(values, env)
  if (!is.numeric(values) || !length(values) || !all(is.finite(values))) refuse_term(whole)
  list(sql = sprintf("COALESCE((%s) IN (%s), 1 = 0)", number, toString(sql_literal(values))),
       logical = TRUE)
}

sql_number <- function(value, dialect) {
  if (!value$logical) return(value$sql)
  sprintf(dialect$double, sprintf("CAST((%s) AS INTEGER)", value$sql))
}

sql_logical <- function(value) if (value$logical) value$sql else sprintf("(%s) <> 0", value$sql)

refuse_term <- function(term) {
  refuse_in_database("The term `", deparse1(term), "`",
                     advice = "Compute it beforehand, with dplyr::mutate().")
}

# Among a database's groups, a term such as day > median(day) would not be the rows'. It shows
# itself by changing when the groups are reversed, and the first or the last is repeated.
require_row_by_row <- function(term, value, columns, env) {
  count <- NROW(value)
  columns <- Filter(function(column) NROW(column) == count, columns)
  as_rows <- function(x, rows) c(matrix(as.vector(x), NROW(x))[rows, ])
  sorted <- if (length(columns)) do.call(order, c(unname(columns), na.last = NA))
  for (often in c(utils::head(sorted, 1), utils::tail(sorted, 1))) {
    others <- lapply(columns, `[`, c(count:1, rep(often, count + 1)))
    again <- tryCatch(suppressWarnings(eval(respell(term, columns), others, env)),
                      error = function(e) refuse_term(term))
    if (!isTRUE(all.equal(as_rows(again, count:1), as_rows(value, TRUE)))) refuse_term(term)
  }
}
