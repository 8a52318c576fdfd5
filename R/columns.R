# Turns the many classes that a column can have into plain numbers, text or factors.

# Text in an unknown encoding is left as it is where it is valid UTF-8, and escaped otherwise.
as_utf8 <- function(text) {
  unknown <- Encoding(text) == "unknown" & validUTF8(text)
  if (!l10n_info()$`Latin-1`) Encoding(text[unknown]) <- "UTF-8"
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

# Numbers, logicals, text or a factor.
as_column <- function(x, name) {
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (!typeof(x) %in% c("double", "integer", "logical", "character") || NROW(x) != length(x)) {
    fail("`", name, "` must be one column of numbers, logicals, text or a factor, but is ",
         describe(x), ".")
  }
  if (is.factor(x)) return(x)
  if (inherits(x, "integer64")) return(from_integer64(x, name, as.double))
  as.vector(unclass(x))
}

from_integer64 <- function(x, name, convert) {
  if (!requireNamespace("bit64", quietly = TRUE)) {
    fail("`", name, "` is of class integer64. Install the package bit64 to read it.")
  }
  suppressWarnings(convert(x))
}

# A cleaned column that names things. A term may have made blanks, and 64-bit ids keep every digit.
as_labels <- function(x, name) {
  if (inherits(x, "integer64")) return(from_integer64(x, name, as.character))
  x <- as_column(x, name)
  if (is.factor(x)) x <- clean_factor(x, name, identity)
  if (is.character(x)) x[is_blank(x)] <- NA
  check_long_codes(check_finite(x, name), name)
}

# Beyond 2^53 a double holds only some of the whole numbers, and a spreadsheet writes such a code
# as "1.7E+18". Either way, codes that differed may now be one.
check_long_codes <- function(x, name, most = 2^53) {
  labels <- if (is.factor(x)) levels(x) else if (is.character(x)) utils::head(x, 1000)
  long <- if (is.double(x) && largest_double(x) >= most) x[which.max(abs(x))] else
    grep("^[1-9]([.,][0-9]+)?E\\+(1[1-9]|[2-9][0-9])$", labels, value = TRUE)
  if (length(long)) {
    fail("`", name, "` holds codes such as ", arm_labels(long[1]), ", which have too many digits ",
         "for a number, so different codes may have run together. Read it from its source as text.")
  }
  x
}

# A term may cut large numbers into groups. R's own text for a number keeps only 15 digits.
check_long_source <- function(x, name, term) {
  calls <- all.names(term)
  plain <- !is.object(x) || inherits(x, "haven_labelled")
  if (!plain || any(c(orderings, "cut") %in% calls) || largest_double(x) < 1e15) return()
  codes <- unique(as.vector(unclass(x)))
  merged <- any(c(text_functions, "factor", "as.factor") %in% calls) &&
    anyDuplicated(as.character(codes))
  check_long_codes(codes, name, if (merged) 1e15 else 2^53)
}

check_finite <- function(x, name) {
  if (is.double(x) && !is.finite(sum(x, na.rm = TRUE)) && any(is.infinite(x))) {
    fail("`", name, "` is infinite in row ", (which(is.infinite(x))[1] - 1) %% NROW(x) + 1,
         ". Correct the value, or mark it as missing.")
  }
  x
}

check_complete <- function(x, name) {
  if (anyNA(x)) {
    fail("`", name, "` has a missing value in row ", which(is.na(x))[1], ". Leave that row out, ",
         "or use ate(), which handles missing values.")
  }
  x
}

# Has the engine refuse a label that is spelled in two ways, in a column that it will not be sent.
check_spelling <- function(x, name) {
  if (is_text(x)) {
    labels <- unique(as.character(x[!is.na(x)]))
    engine_call("spelling", list(called = backticks(name), labels = labels), slight = TRUE)
  }
  x
}
