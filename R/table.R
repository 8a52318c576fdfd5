# The one reader of a user's columns. Each is cleaned when a term first needs it, and terms are
# evaluated among the cleaned columns.

# Without `data`, as inside with(), columns are found where the formula was written.
new_table <- function(data) {
  table <- new.env(parent = emptyenv())
  table$cleaned <- new.env(parent = emptyenv())
  table$told <- table$warned <- table$units <- table$na.read <- character()
  if (is.null(data)) return(table)
  if (!is.data.frame(data)) fail("`data` must be a data frame, but is ", describe(data), ".")
  if (nrow(data) == 0) fail("`data` has no rows.")
  table$columns <- named_columns(data)
  table$rows <- nrow(data)
  # Only a database's groups have these: see R/database-summary.R.
  if (inherits(data, "database_groups")) list2env(attributes(data)[c("counts", "computed")], table)
  table
}

named_columns <- function(data) {
  columns <- as.list(data)
  attributes(columns) <- NULL
  stats::setNames(columns, filled_names(names(data), length(columns)))
}

filled_names <- function(names, count = length(names)) {
  if (is.null(names)) names <- character(count)
  unnamed <- which(is.na(names) | !nzchar(names))
  replace(names, unnamed, sprintf("V%d", unnamed))
}

backticks <- function(names) paste0("`", names, "`")

# Says what the reading did, once it has succeeded.
close_table <- function(table) {
  at_most_five <- function(said) {
    said <- unique(said)
    if (length(said) > 5) c(said[1:4], paste("Likewise in", length(said) - 4, "others.")) else said
  }
  for (sentence in at_most_five(table$told)) message(sentence)
  for (sentence in at_most_five(table$warned)) warning(sentence, call. = FALSE)
  twice <- unique(names(table$columns)[duplicated(names(table$columns))])
  if (length(twice)) {
    message("`data` has more than one column named ", toString(backticks(twice)),
            ". None of them was used.")
  }
}

clean_in <- function(table, column, name) {
  cleaned <- clean_column(column, name, function(sentence) table$told <- c(table$told, sentence),
                          table$counts)
  # That depends on the other labels, so another chunk may read it otherwise.
  if (is.character(column) && is.character(name) && "NA" %in% unclass(column)) {
    table$na.read[name] <- if ("NA" %in% unclass(cleaned)) "a code" else "missing"
  }
  cleaned
}

refuse_repeated_names <- function(table, used) {
  for (name in intersect(used, names(table$columns)[duplicated(names(table$columns))])) {
    fail("`data` has more than one column named `", name, "`. Rename or drop all but one.")
  }
}

# The cleaned columns among some names. A variable from outside `data` counts as a column if it has
# a value for each row.
cleaned_columns <- function(table, names, env) {
  refuse_repeated_names(table, names)
  columns <- lapply(stats::setNames(nm = names), function(name) {
    if (name %in% names(table$columns)) {
      if (is.null(table$cleaned[[name]])) {
        table$cleaned[[name]] <- clean_in(table, table$columns[[name]], name)
      }
      return(table$cleaned[[name]])
    }
    value <- get0(name, env)
    rows <- if (is.null(table$rows)) max(2, NROW(value)) else table$rows
    if (is.atomic(value) && NROW(value) == rows) clean_in(table, value, name)
  })
  Filter(Negate(is.null), columns)
}

# A `role` is the outcome, the treatment or a group, where a misread label would bias the estimate.
# A column that is `labelling` names things, so none of its codes is taken as a number.
evaluate_term <- function(term, table, env, role = FALSE, labelling = FALSE,
                          name = column_name(term)) {
  if (is_computed(term, table)) return(table$computed[[deparse1(term)]])
  sources <- cleaned_columns(table, all.vars(term), env)
  sources <- restore_text(sources, used_as_text(term), table)
  mask <- list2env(sources, parent = cleaning_scope(term, table, env))
  table$extracted <- list()
  value <- tryCatch(eval(respell(term, sources), mask), error = identity)
  if (has_failed(value)) explain_failure(term, value, table, env)
  if (is.null(table$rows)) table$rows <- NROW(value)
  check_length(value, name, table$rows, if (is.null(table$columns)) "the outcome" else "`data`")
  if (is.call(term) && length(table$counts)) require_row_by_row(term, value, sources, mask)
  if (role && is.call(term)) check_sources(term, sources, value, table$counts)
  record_term(term, name, value, sources, mask, table, labelling)
}

is_computed <- function(term, table) {
  is.call(term) && length(table$computed) && deparse1(term) %in% names(table$computed)
}

has_failed <- function(value) inherits(value, "error") || is.function(value) || is.null(value)

# Notes a term's units and stray codes in the table, and gives its value as it is to be used.
record_term <- function(term, name, value, sources, mask, table, labelling) {
  sources <- c(sources, Filter(function(x) NROW(x) == table$rows, table$extracted))
  units <- units_of_term(term, name, value, sources, mask)
  table$units[names(units)] <- units
  if (!labelling || !is_column(term)) {
    for (source in names(sources)) check_codes(sources[[source]], source, term, value, table)
  }
  if (is_column(term)) return(value)
  without_noise(if (length(value_labels(value))) without_stale_labels(value, sources) else value,
                term, sources)
}

is_column <- function(term) is.name(term) || head_of(term) %in% c("$", "[[", "[")

# A difference has the rounding error of the numbers that went into it, which may be far larger than
# itself. The engine, which sees only the result, could not tell that from data.
without_noise <- function(value, term, sources) {
  if (!is_sum(term) || !largest_double(value) || is.matrix(value)) return(value)
  noise <- 4 * .Machine$double.eps * sum(vapply(sources, largest_double, 0))
  ends <- range(unclass(value), na.rm = TRUE)
  if (!is.finite(noise) || diff(ends) > noise || all(ends == round(ends))) return(value)
  replace(unclass(value), !is.na(value), round(mean(ends), -ceiling(log10(2 * noise))))
}

is_sum <- function(term) all(all.names(term) %in% c("-", "+", "(", "I", "$", all.vars(term)))

largest_double <- function(x) if (is.double(x)) max(0, abs(unclass(x)), na.rm = TRUE) else 0

restore_text <- function(sources, names, table) {
  for (name in intersect(names, names(Filter(is.character, table$columns)))) {
    if (is.numeric(sources[[name]])) {
      sources[[name]] <- replace(table$columns[[name]], is.na(sources[[name]]), NA)
    }
  }
  sources
}

# The columns that a term plainly takes for text, though they may have been read as numbers.
used_as_text <- function(term) {
  if (!is.call(term)) return(character())
  parts <- operands(term)
  quoted <- function(part) is.character(part) || head_of(part) == "c" && is.character(part[[2]])
  textual <- head_of(term) %in% c("nchar", "substr", "substring", "startsWith", "endsWith") ||
    head_of(term) %in% c("==", "!=", "%in%", "grepl") && any(vapply(parts, quoted, NA))
  c(if (textual) vapply(Filter(is.name, parts), as.character, ""),
    unlist(lapply(Filter(is.call, parts), used_as_text)))
}

# Where d$y, d[, "y"], with(d, y) and get("y") are read as y would be.
cleaning_scope <- function(term, table, env) {
  extracted <- function(from, value, name) {
    if (!is.data.frame(from)) return(value)
    if (is.atomic(value)) {
      value <- clean_in(table, value, name)
      table$extracted[[as.character(name)]] <- value
      return(value)
    }
    if (is.data.frame(value) && ncol(value) == 1) {
      value[[1]] <- clean_in(table, value[[1]], names(value))
    }
    value
  }
  scope <- list2env(parent = env, list(
    "$" = function(x, name) {
      name <- as.character(substitute(name))
      extracted(x, eval(call("$", quote(x), name)), name)
    },
    "[[" = function(x, i, ...) extracted(x, x[[i, ...]], i),
    "[" = function(x, ...) {
      written <- sys.call()
      written[[1]] <- base::`[`
      if (!is.language(x)) written[2] <- list(x)
      extracted(x, eval(written, parent.frame()), deparse1(sys.call()))
    },
    with = function(data, expr) {
      used <- intersect(all.vars(substitute(expr)), names(data))
      cleaned <- Map(function(name) clean_in(table, data[[name]], name), used)
      eval(substitute(expr), utils::modifyList(as.list(data), cleaned), parent.frame())
    }
  ))
  by_name <- any(c("get", "get0", "mget", "eval") %in% all.names(term))
  lapply(if (by_name) unique(names(table$columns)), function(name) {
    delayedAssign(name, cleaned_columns(table, name, env)[[1]], assign.env = scope)
  })
  scope
}

# Gives each label in a term the spelling that the columns have for it.
respell <- function(term, sources) {
  if (is.character(term) && !all(is_ascii(term))) {
    labels <- lapply(Filter(is_text, sources), function(x) unique(as.character(x)))
    return(spelled_as_in(term, as.character(stats::na.omit(unlist(labels)))))
  }
  for (k in if (is.call(term)) seq_along(term)[-1]) {
    if (is.call(term[[k]]) || is.character(term[[k]])) term[[k]] <- respell(term[[k]], sources)
  }
  term
}

is_text <- function(x) is.character(x) || is.factor(x)

# These give an ordinary value where their input is missing.
hiding_functions <- c("%in%", "is.element", "grepl", "paste", "paste0", "sprintf", "nzchar",
                      "nchar", "case_when")

check_sources <- function(term, sources, value, counts) {
  calls <- all.names(term)
  if (!any(c("tolower", "toupper", "trimws", "grepl", "%in%") %in% calls)) {
    for (name in names(sources)) check_spelling(sources[[name]], name)
  }
  if (!any(hiding_functions %in% calls) || "is.na" %in% calls) return()
  for (name in names(sources)) {
    hidden <- count_units(is.na(sources[[name]]) & !is.na(value), counts)
    if (hidden) {
      warning("`", column_name(term), "` gives a value to ", format_count(hidden),
              " rows in which `", name, "` is missing or blank. To drop them, compare with `==`; ",
              "to keep them, say so with is.na().", call. = FALSE)
    }
  }
}

explain_failure <- function(term, value, table, env) {
  outside <- setdiff(variables_in(term), names(table$columns))
  absent <- Filter(function(name) is.null(get0(name, env)) || is.function(get0(name, env)), outside)
  said <- if (inherits(value, "error")) conditionMessage(value)
  # A function may be an argument on purpose, so it is blamed only if nothing else is absent.
  unknown <- c(Filter(function(name) !exists(name, env), absent), if (is.name(term)) absent)
  if (length(unknown)) refuse_absent(unknown[1], table)
  fail("`", column_name(term), "` could not be computed: ",
       if (is.null(said)) paste0("it is ", describe(value), ".") else said,
       if (length(absent)) paste0(" Note that `data` has no column `", absent[1], "`."))
}

refuse_absent <- function(name, table, purpose = "") {
  columns <- names(table$columns)
  if (is.null(columns)) fail("`", name, "` was not found. Give its data frame as `data`.")
  distances <- utils::adist(tolower(as_utf8(name)), tolower(as_utf8(columns)))
  near <- min(distances) <= max(1, nchar(name, "bytes") %/% 3 + 1)
  fail("`data` has no column `", name, "`", purpose, ". ", if (length(columns) == 1) {
    paste0("Its only column is `", columns, "`: was the file read with the wrong separator?")
  } else {
    paste0(if (near) paste0("Did you mean `", columns[which.min(distances)], "`? "),
           "Its columns are ", quote_labels(columns, 12), ".")
  })
}
