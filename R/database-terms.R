# Writes a term of numbers as a call for dbplyr, such that the database gives what R would. It knows
# only a few functions, since others differ between R and SQL in rounding or in missing values. No
# text of the user's enters it: columns go by aliases, and labels are compared in R.
#
# `source` has the `aliases` and `types` of the columns, and the `dialect`.

# A list of the `call`, and whether it is `logical`. Arithmetic can make NaN, which SQL would take
# as a number, so it also has a `raw` call that only more arithmetic may use.
in_sql <- function(term, source, env, whole = term) {
  if (!any(variables_in(term) %in% names(source$types))) return(sql_constant(term, env, whole))
  if (is.name(term)) return(sql_column(as.character(term), source, whole))
  name <- head_of(term)
  parts <- operands(term)
  part <- function(k) in_sql(parts[[k]], source, env, whole)
  if (name %in% c("(", "I")) return(part(1))
  if (name == "%in%") return(sql_among(sql_number(part(1)), parts[[2]], source, env, whole))
  rule <- sql_rules(source$dialect)[[paste(name, length(parts))]]
  if (is.null(rule) || any(nzchar(names(parts)))) refuse_term(whole)
  if (name %in% c("%%", "%/%")) require_whole_divisor(parts[[2]], source, env, whole)
  by_rule(rule, name, lapply(seq_along(parts), part), source$dialect)
}

by_rule <- function(rule, name, values, dialect) {
  takes <- rep_len(if (is.null(rule$takes)) "number" else rule$takes, length(values))
  given <- Map(function(value, type) {
    if (name %in% c("+", "-", "*") && !is.null(value$raw)) value$call <- value$raw
    call("(", if (type == "number") sql_number(value) else sql_logical(value))
  }, values, takes)
  written <- do.call(rule$write, given, quote = TRUE)
  if (!name %in% c("+", "-", "*", "/", "%%")) {
    return(list(call = written, logical = isTRUE(rule$logical)))
  }
  list(call = without_nan(written, dialect), raw = written, logical = FALSE)
}

without_nan <- function(number, dialect) {
  if (dialect$has.nan) call("NULLIF", number, dialect$cast("NaN")) else number
}

# With any other, R rounds in its own way.
require_whole_divisor <- function(divisor, source, env, whole) {
  value <- if (!any(variables_in(divisor) %in% names(source$types))) eval(divisor, env)
  if (!is_number(value) || value == 0 || !is_exactly_whole(value)) refuse_term(whole)
}

math_functions <- c("log", "log1p", "sqrt", "exp", "^", "floor", "%%", "%/%")

# By a function's name and its number of arguments.
sql_rules <- function(dialect) {
  as_is <- function(name, ...) list(write = function(...) as.call(list(as.name(name), ...)), ...)
  written <- function(write) list(write = write)
  infinity <- dialect$infinity
  # SQL has NULL or an error where R has an infinite value, which is then refused.
  log <- function(x) {
    bquote(ifelse(.(x) > 0, .(call(dialect$log, x)), ifelse(.(x) == 0, -.(infinity), NA)))
  }
  # SQL has an error or NaN where R has no power, and NULL where R's is 1.
  power <- function(x, y) {
    bquote(COALESCE(ifelse(.(x) < 0 & .(y) != FLOOR(.(y)), NA,
                           ifelse(.(x) == 0 & .(y) < 0, .(infinity), POWER(.(x), .(y)))),
                    ifelse(.(x) == 1 | .(y) == 0, 1, NA)))
  }
  floor <- function(x) dialect$cast(call("FLOOR", x))
  c(
    stats::setNames(lapply(c("+", "-", "*"), as_is), c("+ 2", "- 2", "* 2")),
    stats::setNames(lapply(comparisons, as_is, logical = TRUE), paste(comparisons, 2)),
    stats::setNames(lapply(c("&", "|", "!"), as_is, logical = TRUE, takes = "logical"),
                    c("& 2", "| 2", "! 1")),
    stats::setNames(rep(list(written(identity)), 3), c("+ 1", "as.numeric 1", "as.double 1")),
    list(
      "- 1" = as_is("-"), "^ 2" = written(power), "abs 1" = as_is("ABS"), "exp 1" = as_is("EXP"),
      "floor 1" = written(floor), "is.na 1" = as_is("is.na", logical = TRUE),
      "ifelse 3" = as_is("ifelse", takes = c("logical", "number", "number")),
      "log 1" = written(log), "log1p 1" = written(function(x) log(bquote((1 + .(x))))),
      "sqrt 1" = written(function(x) bquote(ifelse(.(x) >= 0, SQRT(.(x)), NA))),
      "pmin 2" = written(function(x, y) bquote(ifelse(.(x) < .(y), .(x), .(y)))),
      "pmax 2" = written(function(x, y) bquote(ifelse(.(x) > .(y), .(x), .(y)))),
      "%% 2" = written(function(x, y) bquote(.(x) - .(y) * .(floor(call("/", x, y))))),
      "%/% 2" = written(function(x, y) floor(call("/", x, y))),
      "/ 2" = written(function(x, y) {
        bquote(ifelse(.(y) != 0, .(x) / .(y), ifelse(.(x) != 0, .(x) * .(infinity), NA)))
      })
    )
  )
}

# Every number is a double, so that no division is of whole numbers. NaN is missing, as in R.
sql_column <- function(name, source, whole) {
  type <- source$types[[name]]
  column <- as.name(source$aliases[[name]])
  if (type == "logical") return(list(call = column, logical = TRUE))
  if (type == "label") refuse_term(whole)
  if (!type %in% c("whole", "number")) {
    refuse_in_database("The column `", name, "`, of type ", type, ",",
                       advice = "Make it a number or a date with dplyr::mutate(), as by as.Date().")
  }
  number <- source$dialect$cast(column)
  list(call = if (type == "number") without_nan(number, source$dialect) else number,
       logical = FALSE)
}

sql_constant <- function(term, env, whole) {
  value <- tryCatch(eval(term, env), error = function(e) NULL)
  if (!is.numeric(value) && !is.logical(value) || length(value) != 1 || is.infinite(value)) {
    refuse_term(whole)
  }
  list(call = sql_literal(value), logical = FALSE)
}

# dbplyr would keep only 15 digits.
sql_literal <- function(value) {
  if (is.na(value)) NA else dbplyr::sql(sprintf("(%.17e)", as.double(value)))
}

sql_among <- function(number, values, source, env, whole) {
  values <- if (!any(variables_in(values) %in% names(source$types))) eval(values, env)
  if (!is.numeric(values) || !length(values) || !all(is.finite(values))) refuse_term(whole)
  among <- dbplyr::sql(paste0("(", toString(vapply(values, sql_literal, "")), ")"))
  list(call = bquote(!is.na(.(number)) & ((.(number)) %IN% .(among))), logical = TRUE)
}

sql_number <- function(value) if (value$logical) bquote(ifelse(.(value$call), 1, 0)) else value$call

sql_logical <- function(value) if (value$logical) value$call else bquote((.(value$call)) != 0)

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
