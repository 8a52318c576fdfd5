# Covariates on their way to the engine: a list of `rows`, `names` (NULL for V1, V2, ...), and
# `pieces`, each a numeric vector or matrix, a factor, a dgCMatrix, or a sparse interaction.

values_per_transfer <- 2^16

as_covariates <- function(x, name) {
  if (isS4(x) && inherits(x, "Matrix")) x <- from_matrix_package(x)
  if (is.data.frame(x) || is.null(dim(x))) {
    table <- new_table(NULL)
    columns <- if (is.data.frame(x)) named_columns(x) else stats::setNames(list(x), name)
    columns <- Map(given_covariate, columns, names(columns), list(table))
    close_table(table)
    return(covariates_from_columns(columns, NROW(x)))
  }
  if (inherits(x, "integer64")) {
    x <- array(from_integer64(x, name, as.double), dim(x), dimnames(x))
  }
  if (!isS4(x) && !is_number_matrix(x)) {
    fail("`", name, "` must be a numeric matrix or a data frame, but is a ", typeof(x), " ",
         class(x)[1], ". Keep columns of text in a data frame.")
  }
  list(rows = nrow(x), names = column_names(x), pieces = list(x))
}

# The functions that take matrices refuse missing values, so blank text stays a category.
given_covariate <- function(column, name, table) {
  plain <- is.character(column) && is.null(dim(column)) && !is.object(column)
  cleaned <- if (plain) covariate_numerals(clean_text(column, name, identity), column, FALSE)
  if (is.character(cleaned)) return(unify_labels(as_utf8(column)))
  plain_covariate(column, name, table)
}

is_number_matrix <- function(x) is.matrix(x) && typeof(x) %in% c("double", "integer", "logical")

column_names <- function(x) if (!is.null(dimnames(x)[[2]])) filled_names(dimnames(x)[[2]])

# A dgCMatrix from any sparse class, and a base matrix from any dense one.
from_matrix_package <- function(x) {
  if (inherits(x, "dgCMatrix")) return(x)
  if (!inherits(x, "sparseMatrix")) return(as.matrix(x))
  methods::as(methods::as(methods::as(x, "dMatrix"), "generalMatrix"), "CsparseMatrix")
}

covariates_from_columns <- function(columns, rows) {
  pieces <- Map(as_piece, columns, names(columns))
  pieces <- pieces[!vapply(pieces, is.null, NA)]
  names <- Map(piece_names, pieces, names(pieces))
  list(rows = rows, names = unlist(names, use.names = FALSE), pieces = pieces,
       units = time_units(columns), scales = lapply(Filter(is.object, columns), time_scale))
}

is_sparse_term <- function(piece) inherits(piece, "sparse_term")

piece_width <- function(piece) if (is_sparse_term(piece)) piece$width else NCOL(piece)

piece_names <- function(piece, name) {
  if (!is.matrix(piece) && !is_sparse_term(piece)) return(name)
  labels <- if (is.matrix(piece)) colnames(piece) else piece$labels
  paste0(name, if (is.null(labels)) seq_len(piece_width(piece)) else labels)
}

# NULL for a column that is left out.
as_piece <- function(x, name) {
  if (is_sparse_term(x)) return(x)
  if (is_number_matrix(x) && ncol(x) > 1) return(x)
  x <- as_column(x, name)
  if (!is_text(x)) return(as.double(x))
  text <- is.character(x)
  if (text) x <- as_factor(x)
  if (anyNA(levels(x))) x <- factor(x, levels(x)[!is.na(levels(x))])
  if (screen_categories(x, name, text)) x
}

as_factor <- function(text) {
  text <- as_utf8(text)
  factor(text, sort(unique(text), method = "radix"))
}

# Warns of categories that are probably something else, and says whether to keep the column.
screen_categories <- function(x, name, text) {
  counts <- tabulate(x, nlevels(x))
  used <- as_utf8(levels(x)[counts > 0])
  identifier <- looks_like_identifier(name, sum(counts), length(used))
  # A factor was declared by the user, and a short chunk may well have a level for each row.
  keep <- !(identifier && text)
  fate <- if (keep) "It was taken as categories." else "It was left out."
  # A factor of whole numbers, as from factor(site), is meant as codes.
  problem <- if (looks_numeric(used) && (text || !all(grepl("^-?[0-9]+$", used)))) {
    paste0("is text that looks like numbers (", quote_labels(used, 4), "). Convert it if it is a ",
           "measurement. ", sprintf("%s ", describe_marks(used, name)), fate)
  } else if (identifier) {
    paste0("looks like an identifier, with ", length(used), " different values in ", sum(counts),
           " rows. ", fate)
  }
  if (!is.null(problem)) warning("Covariate `", name, "` ", problem, call. = FALSE)
  keep
}

# Whoever has seen more of the column can say that it is none, through the restart.
looks_like_identifier <- function(name, rows, levels) {
  rows >= 20 && levels > 0.9 * rows && withRestarts({
    signalCondition(structure(list(name = name), class = c("many_levels", "condition")))
    TRUE
  }, keep = function() FALSE)
}

looks_numeric <- function(labels) {
  number <- grepl("^\\s*[-+<>$]?\\s*[0-9.,' ]*[0-9][0-9.,]*([eE][-+]?[0-9]+)?\\s*%?\\s*$", labels)
  gap <- grepl("^\\s*(n/?a|nan|null|none|missing|unknown|[-.?])?\\s*$", labels, ignore.case = TRUE)
  sum(number) >= 2 && mean(number | gap) >= 0.8
}

count_columns <- function(covariates) sum(vapply(covariates$pieces, piece_width, 0))

is_sparse <- function(covariates) any(vapply(covariates$pieces, isS4, NA))

# How many numbers a piece is sent as; a sparse one's rows count for half.
stored_values <- function(piece) {
  if (isS4(piece)) return(1.5 * length(piece@x))
  if (!is_sparse_term(piece)) return(length(piece))
  1.5 * (length(piece$values) + as.double(sum(is.na(piece$values))) * length(piece$cells))
}

send_covariates <- function(session, covariates) {
  if (length(covariates$names)) send_vector(session, "names", covariates$names)
  for (piece in covariates$pieces) {
    if (is.factor(piece)) {
      send_arguments(session, coded("piece", piece))
      rJava::.jcall(session, "V", "addCategories", "piece")
    } else if (isS4(piece) || is_sparse_term(piece)) {
      sparse <- if (isS4(piece)) {
        list(starts = piece@p, rows = piece@i, values = piece@x)
      } else {
        compress_term(piece)
      }
      send_arguments(session, stats::setNames(sparse, paste0("piece.", names(sparse))))
      rJava::.jcall(session, "V", "addSparse", "piece", as.integer(covariates$rows))
    } else {
      send_numbers(session, piece)
    }
  }
}

send_numbers <- function(session, x) {
  rows <- NROW(x)
  address_of <- engine$address_of
  if (is.double(x) && length(x) && !is.null(address_of)) {
    return(rJava::.jcall(session, "V", "addMatrixAt", .Call(address_of, x), rows, NCOL(x)))
  }
  # The rest goes in pieces, since rJava holds three copies of whatever it sends.
  step <- max(1, values_per_transfer %/% rows)
  if (NCOL(x) <= 4 * step) {
    return(rJava::.jcall(session, "V", "addNumbers", as.double(x), rows))
  }
  for (first in seq(1, ncol(x), by = step)) {
    piece <- x[, first:min(ncol(x), first + step - 1)]
    attributes(piece) <- NULL
    rJava::.jcall(session, "V", "addNumbers", as.double(piece), rows)
  }
}

# A factor as the engine's arguments: codes from 0, with -1 for missing, and their labels.
coded <- function(name, x) {
  if (is.null(x)) return(NULL)
  codes <- as.integer(x) - 1L
  codes[is.na(codes)] <- -1L
  stats::setNames(list(codes, levels(x)), paste0(name, c("", ".labels")))
}
