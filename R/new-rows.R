# Matches new rows to the columns that a path was fitted on.

# For each column of a data frame: its `levels` or its `width`, and the `unit` of a time.
describe_inputs <- function(covariates) {
  if (is.null(names(covariates$pieces))) return(NULL)
  Map(function(piece, name) {
    if (is.factor(piece)) return(list(levels = used_levels(piece)))
    list(width = NCOL(piece), labels = colnames(piece), unit = covariates$scales[[name]])
  }, covariates$pieces, names(covariates$pieces))
}

used_levels <- function(x) as_utf8(levels(droplevels(x)))

indicated_levels <- function(levels) if (length(levels) == 2) levels[2] else levels

time_scale <- function(x) {
  if (inherits(x, "difftime")) units(x) else intersect(class(x), c("Date", "POSIXt"))[1]
}

# A fit of a matrix, or one saved by version 2.0.0, has only names and levels to go by.
inputs_of <- function(fit) {
  if (!is.null(fit$inputs)) return(fit$inputs)
  names <- rownames(fit$beta)
  inputs <- stats::setNames(rep(list(list(width = 1)), length(names)), names)
  for (name in names(fit$xlevels)) {
    at <- match(paste0(name, indicated_levels(fit$xlevels[[name]])), names(inputs))
    inputs[[at[1]]] <- list(levels = fit$xlevels[[name]])
    names(inputs)[at[1]] <- name
    inputs[at[-1]] <- NULL
  }
  inputs
}

new_rows <- function(newx, fit) {
  if (is.data.frame(newx)) return(encode_like(newx, inputs_of(fit)))
  names <- rownames(fit$beta)
  if (is.null(dim(newx))) newx <- if (length(names) == 1) as.matrix(unname(newx)) else rbind(newx)
  newx <- as_covariates(newx, "newx")$pieces[[1]]
  newx <- in_order_of(newx, names)
  if (ncol(newx) != length(names)) {
    fail("`newx` has ", ncol(newx), " columns, but the fit has ", length(names), ".")
  }
  if (anyNA(newx)) fail("`newx` has missing values. Fill them in, or leave those rows out.")
  check_finite(newx, "newx")
}

# A matrix goes by position only where it or the fit has no names.
in_order_of <- function(newx, names) {
  given <- column_names(newx)
  if (is.null(given) || identical(given, names)) return(newx)
  at <- match_columns(names, given)
  if (!anyNA(at)) return(newx[, at, drop = FALSE])
  if (ncol(newx) == length(names) && !identical(names, filled_names(NULL, length(names)))) {
    if (any(at != seq_along(at), na.rm = TRUE)) refuse_lacking(names[is.na(at)])
    warning("`newx` has other column names than the fit, so its columns were taken in order.",
            call. = FALSE)
  }
  newx
}

refuse_lacking <- function(names) fail("`newx` lacks the columns ", quote_labels(names), ".")

# A name that the fit had twice is matched in order.
match_columns <- function(wanted, given) {
  wanted <- as_utf8(wanted)
  given <- as_utf8(given)
  for (name in intersect(wanted, given[duplicated(given)])) {
    if (sum(given == name) != sum(wanted == name)) {
      fail("`newx` has more than one column named `", name, "`. Rename or drop all but one.")
    }
  }
  match(make.unique(wanted, "\r"), make.unique(given, "\r"))
}

encode_like <- function(data, inputs) {
  columns <- named_columns(data)
  inputs <- expand_absent(inputs, names(columns))

  at <- match_columns(names(inputs), names(columns))
  if (anyNA(at)) refuse_lacking(names(inputs)[is.na(at)])
  encoded <- unlist(Map(encode_column, columns[at], names(inputs), inputs), use.names = FALSE)
  matrix(encoded, nrow(data), dimnames = list(rownames(data), NULL))
}

# A factor or matrix that is absent may have come as the columns that it is encoded as.
expand_absent <- function(inputs, given) {
  do.call(c, unname(Map(function(input, name) {
    encoded <- paste0(name, c(indicated_levels(input$levels), input$labels))
    as_it_is <- name %in% given || any(encoded %in% names(inputs))
    if (as_it_is) return(stats::setNames(list(input), name))
    stats::setNames(rep(list(list(width = 1)), length(encoded)), encoded)
  }, inputs, names(inputs))))
}

encode_column <- function(column, name, input) {
  if (!is.null(input$levels)) return(encode_levels(column, name, input$levels))
  if (input$width > 1) {
    if (NCOL(column) != input$width) {
      fail("`", name, "` had ", input$width, " columns in the fit, but has ", NCOL(column), ".")
    }
    column <- if (is.null(input$labels)) column else in_order_of(column, input$labels)
    return(check_complete(check_finite(as.double(column), name), name))
  }
  column <- in_unit(clean_column(column, name), name, input$unit)
  column <- check_complete(as_column(column, name), name)
  if (is_text(column)) {
    fail("`", name, "` held numbers in the fit, but holds text or a factor in `newx`.")
  }
  check_finite(as.double(column), name)
}

in_unit <- function(column, name, unit) {
  scale <- time_scale(column)
  if (is.null(unit) || is.na(scale) || identical(scale, unit)) return(column)
  if (!inherits(column, "difftime") || unit %in% c(NA, "Date", "POSIXt")) {
    fail("`", name, "` is a ", class(column)[1], " in `newx`, but was not in the fit.")
  }
  as.double(column, units = unit)
}

encode_levels <- function(column, name, levels) {
  column <- check_complete(as_column(column, name), name)
  column <- spelled_as_in(as_utf8(as.character(column)), levels)
  if (!all(column %in% levels)) {
    fail("`", name, "` has levels that the fit never saw: ", quote_labels(setdiff(column, levels)),
         ".")
  }
  as.double(outer(column, indicated_levels(levels), `==`))
}
