# Applies `subset` before anything else is read, so that the rows outside it can do no harm.

# `asked` has the formulas and the covariates of a call. They come back with the `data`, cut down to
# the rows that are `kept`, and so does any variable of theirs that has a value for each row.
take_subset <- function(subset, data, asked) {
  rows <- count_given_rows(data, asked$formula)
  kept <- chosen_rows(subset, data, rows)
  pick <- function(part) {
    if (!inherits(part, "formula")) return(if (NROW(part) == rows) pick_rows(part, kept) else part)
    env <- formula_environment(part)
    outside <- setdiff(all.vars(part), names(data))
    values <- Filter(function(x) !is.function(x) && NROW(x) == rows,
                     lapply(stats::setNames(nm = outside), get0, env))
    `environment<-`(part, list2env(lapply(values, pick_rows, kept), parent = env))
  }
  if (!is.language(asked$covariates) && !is.null(dim(asked$covariates))) {
    check_length(asked$covariates, "covariates", rows, "`data`")
  }
  list(data = if (!is.null(data)) pick_rows(data, kept), asked = lapply(asked, pick), kept = kept,
       rows = rows)
}

count_given_rows <- function(data, formula) {
  if (!is.null(data)) return(new_table(data)$rows)
  max(vapply(all.vars(formula), function(name) NROW(get0(name, formula_environment(formula))), 0))
}

chosen_rows <- function(subset, data, rows) {
  if (!inherits(subset, "formula")) subset <- eval(call("~", subset))
  check_one_sided(subset, "subset", "age >= 18")
  table <- new_table(data)
  table$rows <- rows
  env <- list2env(list(subset = function(x) as_choice(x, rows)),
                  parent = formula_environment(subset))
  chosen <- evaluate_term(call("subset", subset[[2]]), table, env, role = TRUE, labelling = TRUE)
  close_table(table)
  if (!any(chosen, na.rm = TRUE)) {
    stop(errorCondition("`subset` is true of no row.", class = "empty_subset"))
  }
  if (anyNA(chosen)) {
    message("`subset` is missing in ", format_count(sum(is.na(chosen))), " of the rows, which ",
            "were left out.")
  }
  which(chosen)
}

# Row numbers may not repeat, or a column of 0 and 1 would pick the first row again and again.
as_choice <- function(x, rows) {
  if (is.logical(x) && length(x) %in% c(1, rows)) return(rep_len(as.vector(x), rows))
  places <- is.numeric(x) && !anyNA(x) && !anyDuplicated(x) && all(abs(x) %in% seq_len(rows))
  if (!places || varies(sign(x))) {
    fail("it must be true or false for each of the ", rows, " rows, as is flag == 1, or be the ",
         "numbers of different rows, but is ", describe(x))
  }
  replace(logical(rows), x, TRUE)
}

# `[` would lose value labels and classes whose packages are not loaded.
pick_rows <- function(x, rows) {
  if (is.data.frame(x)) {
    return(structure(lapply(unclass(x), pick_rows, rows), class = "data.frame",
                     row.names = .set_row_names(length(rows))))
  }
  bare <- if (is.atomic(x)) unclass(x) else x
  picked <- if (length(dim(x)) == 2) bare[rows, , drop = FALSE] else bare[rows]
  if (!is.atomic(x) || stats::is.ts(x)) return(picked)
  kept <- setdiff(names(attributes(x)), c("names", "dim", "dimnames"))
  `attributes<-`(picked, c(attributes(picked)[setdiff(names(attributes(picked)), kept)],
                           attributes(x)[kept]))
}

# R's own errors count the rows that they were given, whereas the engine is told their numbers.
within_subset <- function(expression) {
  withCallingHandlers(expression, error = function(e) {
    if (grepl("\\brows? [0-9]", conditionMessage(e))) {
      fail(conditionMessage(e), " Rows are counted within `subset`.")
    }
  })
}
