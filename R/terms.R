# Reads `covariates`: a matrix, a data frame, or a formula's terms.

most_interaction_columns <- 1e6

# `reserved` are the columns that `.` leaves out.
read_covariates <- function(covariates, table, roles, reserved) {
  if (is.null(covariates)) return(covariates_from_columns(list(), table$rows))
  if (!inherits(covariates, "formula")) return(given_covariates(covariates, table, roles))
  check_one_sided(covariates, "covariates", "~ age + sex")
  env <- formula_environment(covariates)
  others <- names(table$columns)[!names(table$columns) %in% reserved]
  if ("." %in% all.vars(covariates) && is.null(table$columns)) {
    fail("`covariates` can use `.` only with `data`. Name the columns.")
  }
  # terms() is slow on thousands of columns, and a lone dot does not need it.
  columns <- if (identical(covariates[[2]], quote(.))) {
    refuse_repeated_names(table, others)
    Map(plain_covariate, table$columns[others], others, list(table))
  } else {
    term_columns(covariates, table, others, roles, env)
  }
  covariates_from_columns(columns, table$rows)
}

# A factor's blank level is already a level of its own, which stored summaries may have declared.
plain_covariate <- function(column, name, table) {
  if (is.factor(column)) {
    levels(column) <- unify_labels(as_utf8(levels(column)))
    return(column)
  }
  column <- covariate_numerals(clean_in(table, column, name), column)
  if (!is.null(attributes(column))) check_codes(column, name, as.name(name), column, table)
  column
}

# Whole numbers may be text because they are codes, unless a word for missing made them so.
covariate_numerals <- function(cleaned, given, fractions = TRUE) {
  if (!is.character(cleaned)) return(cleaned)
  numbers <- read_numerals(cleaned)
  measured <- is.numeric(numbers) && (sum(is.na(cleaned)) > sum(is.na(given)) ||
                                        fractions && any(numbers %% 1 != 0, na.rm = TRUE))
  if (measured) numbers else cleaned
}

given_covariates <- function(covariates, table, roles) {
  if (is.character(covariates) && is.null(dim(covariates))) {
    fail("`covariates` must be a one-sided formula or a matrix. For a vector of names, use ",
         "`covariates = reformulate(names)`.")
  }
  read <- as_covariates(check_length(covariates, "covariates", table$rows, "`data`"), "covariates")
  check_not_roles(read$names, roles, table)
  read
}

term_columns <- function(covariates, table, others, roles, env) {
  parts <- formula_parts(covariates[[2]])
  refuse_foreign(parts, "covariates", env)
  warn_of_arithmetic(parts)
  terms <- expanded_terms(covariates, others)
  if (!length(attr(terms, "term.labels"))) return(list())
  variables <- operands(attr(terms, "variables"))
  uses <- attr(terms, "factors") > 0
  used <- rowSums(uses) > 0
  check_not_roles(unlist(lapply(variables[used], columns_in)), roles, table)
  left_out <- unlist(lapply(variables[!used], all.vars))
  for (name in if (!is.null(table$columns)) setdiff(left_out, names(table$columns))) {
    refuse_absent(name, table, " to leave out")
  }
  values <- vector("list", length(variables))
  values[used] <- lapply(variables[used], covariate_values, table, env)
  names(values) <- vapply(variables, column_name, "")
  labels <- apply(uses, 2, function(parts) paste(names(values)[parts], collapse = ":"))
  stats::setNames(Map(function(term, label) interaction_of(values[uses[, term]], label),
                      seq_along(labels), labels), labels)
}

# With a dot standing for the `others`.
expanded_terms <- function(covariates, others) {
  template <- list2DF(lapply(stats::setNames(nm = unique(others)), function(name) 0))
  tryCatch(suppressWarnings(stats::terms(covariates, data = template)), error = function(e) {
    fail("`covariates` is not a valid formula: ", conditionMessage(e), ". For arithmetic, use I().")
  })
}

covariate_values <- function(term, table, env) {
  if (!is.name(term) || !column_name(term) %in% names(table$columns)) {
    return(evaluate_term(term, table, env))
  }
  refuse_repeated_names(table, column_name(term))
  plain_covariate(table$columns[[column_name(term)]], column_name(term), table)
}

# In a formula these do nothing, so whoever wrote them meant arithmetic.
warn_of_arithmetic <- function(parts) {
  for (part in Filter(function(part) head_of(part) %in% c("-", "^") && length(part) == 3, parts)) {
    left <- all.vars(part[[2]])
    right <- all.vars(part[[3]])
    idle <- if (head_of(part) == "^") length(left) == 1 else length(right) && !any(right %in% left)
    if (idle && !"." %in% left) {
      warning("In `covariates`, the `", head_of(part), "` of `", deparse1(part),
              "` has no effect. For arithmetic, write it inside I().", call. = FALSE)
    }
  }
}

# A term such as a:b has a column for each combination of its factors' levels. A row is in only one
# of those, so the term is held as each row's `cell` and its `values` there.
interaction_of <- function(parts, label) {
  if (length(parts) == 1) return(parts[[1]])
  parts <- Map(interaction_part, parts, names(parts))
  widths <- vapply(parts, function(part) part$width, 0)
  if (prod(widths) > most_interaction_columns) {
    fail("The term `", label, "` would make ", format_count(prod(widths)),
         " columns, but the most is ", format_count(most_interaction_columns),
         ". Leave it to the default learner's trees.")
  }
  # A column with no values does not show what type it has.
  blank <- function(part) !part$width || (!part$categorical && all(is.na(part$values)))
  if (any(vapply(parts, blank, NA))) return(rep(NA_real_, length(parts[[1]]$cell)))
  term <- Reduce(cross_parts, parts)
  if (any(vapply(parts, `[[`, NA, "categorical"))) {
    labels <- lapply(parts, function(part) if (is.null(part$labels)) "" else part$labels)
    return(structure(c(term, list(parts = labels)), class = "sparse_term"))
  }
  structure(term$values, dimnames = list(NULL, term$labels))
}

# Column k of `values` belongs in column `cell + offsets[k]` of the term; `cells` are all that
# `cell` can be.
interaction_part <- function(part, name) {
  part <- if (is.matrix(part)) part else as_column(part, name)
  if (is.character(part)) part <- as_factor(part)
  if (is.factor(part)) {
    part <- clean_factor(part, name, identity)
    return(list(cell = as.integer(part), cells = seq_len(nlevels(part)), offsets = 0,
                values = cbind(as.integer(part) * 0 + 1), width = nlevels(part),
                labels = levels(part), categorical = TRUE))
  }
  values <- check_finite(cbind(part, deparse.level = 0) + 0, name)
  list(cell = rep(1, nrow(values)), cells = 1, offsets = seq_len(ncol(values)) - 1, values = values,
       width = ncol(values), labels = colnames(values), categorical = FALSE)
}

cross_parts <- function(a, b) {
  left <- rep(seq_along(a$offsets), length(b$offsets))
  right <- rep(seq_along(b$offsets), each = length(a$offsets))
  labels <- paste0(rep(a$labels, b$width), rep(b$labels, each = a$width))
  list(cell = a$cell + a$width * (b$cell - 1),
       cells = c(outer(a$cells, a$width * (b$cells - 1), `+`)),
       offsets = a$offsets[left] + a$width * b$offsets[right],
       values = a$values[, left, drop = FALSE] * b$values[, right, drop = FALSE],
       width = a$width * b$width, labels = if (length(labels)) labels)
}

# A missing value is missing in every column that it could have been in.
compress_term <- function(term) {
  stored <- which(term$values != 0, arr.ind = TRUE)
  absent <- which(is.na(term$values), arr.ind = TRUE)
  cells <- term$cells
  rows <- c(stored[, 1], rep(absent[, 1], each = length(cells)))
  columns <- c(term$cell[stored[, 1]] + term$offsets[stored[, 2]],
               outer(cells, term$offsets[absent[, 2]], `+`))
  values <- c(term$values[stored], rep(NA_real_, nrow(absent) * length(cells)))
  order <- order(columns, rows)
  list(starts = c(0L, cumsum(tabulate(columns, term$width))), rows = as.integer(rows[order] - 1L),
       values = values[order])
}
