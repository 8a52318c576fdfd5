# Cleans a column before any term is computed from it: codes that mean missing become NA, and labels
# that print alike become one. A column keeps its class, so that terms mean what they would in R.

missing_words <- c("na", "n/a", "#n/a", "#na", "<na>", ".", "null", "#null!", "nan")

# `tell` is given a sentence about what was taken as missing. Each value stands for `counts` rows.
clean_column <- function(x, name, tell = message, counts = NULL) {
  if (inherits(x, "AsIs")) oldClass(x) <- setdiff(oldClass(x), "AsIs")
  if (inherits(x, "haven_labelled_spss")) x <- without_user_missing(x)
  if (inherits(x, "integer64") && is.null(dim(x))) {
    # Arithmetic on integer64 rounds every step. Only ids are too long to be doubles.
    numbers <- from_integer64(x, name, as.double)
    if (all(abs(numbers) < 2^53, na.rm = TRUE)) return(numbers)
  }
  if (is.factor(x)) return(clean_factor(x, name, tell, counts))
  if (is.character(x) && is.null(dim(x))) clean_text(x, name, tell, counts) else x
}

# SPSS files mark codes such as 99 as missing, without making them NA.
without_user_missing <- function(x) {
  range <- attr(x, "na_range")
  is_missing <- function(values) {
    in_range <- if (is.null(range)) FALSE else values >= range[1] & values <= range[2]
    values %in% attr(x, "na_values") | in_range
  }
  values <- unclass(x)
  values[which(is_missing(values))] <- NA
  labels <- attr(x, "labels", exact = TRUE)
  structure(values, labels = labels[!is_missing(labels) %in% TRUE], na_values = NULL,
            na_range = NULL, class = setdiff(class(x), "haven_labelled_spss"))
}

is_blank <- function(labels) grepl("(*UCP)^\\s*$", labels, perl = TRUE)

# A factor's levels were declared, so only blank ones are missing.
clean_factor <- function(x, name, tell, counts = NULL) {
  labels <- unify_labels(as_utf8(levels(x)))
  blank <- is_blank(labels) & !is.na(labels)
  report_missing(labels[blank], count_codes(x, which(blank), counts), name, tell)
  labels[blank] <- NA
  if (anyNA(labels) || anyDuplicated(labels)) attr(x, "contrasts") <- NULL
  levels(x) <- labels
  x
}

clean_text <- function(x, name, tell, counts = NULL) {
  given <- unique(as.vector(unclass(x)))
  at <- match(unclass(x), given)
  labels <- unify_labels(as_utf8(given))
  absent <- means_missing(labels)
  report_missing(labels[absent], count_codes(at, which(absent), counts), name, tell)
  labels[absent] <- NA
  structure(labels[at], labels = attr(x, "labels"), class = oldClass(x))
}

means_missing <- function(labels) {
  short <- !is.na(labels) & (nchar(labels, "bytes") <= 12 | is_blank(labels))
  absent <- short
  absent[short] <- is_blank(labels[short]) | tolower(trimws(labels[short])) %in% missing_words
  if ("NA" %in% labels && are_place_codes(labels[!absent & !is.na(labels)])) {
    absent[labels == "NA"] <- FALSE
  }
  absent
}

# Beside such codes, "NA" is Namibia or North America.
are_place_codes <- function(labels) {
  length(labels) >= 2 && all(grepl("^[A-Z]{2,5}$", labels)) && any(nchar(labels) == 2) &&
    !any(c("YES", "OFF") %in% labels)
}

count_codes <- function(x, codes, counts) {
  vapply(codes, function(code) count_units(unclass(x) %in% code, counts), 0)
}

report_missing <- function(labels, counts, name, tell) {
  labels <- ifelse(is_blank(labels), "blank", paste0("\"", trimws(labels), "\""))[counts > 0]
  counts <- vapply(split(counts[counts > 0], factor(labels, unique(labels))), sum, 0)
  if (length(counts)) {
    tell(paste0("Taken as missing in `", name, "`: ",
                toString(paste(format_count(counts), names(counts))), "."))
  }
}

is_ascii <- function(text) !grepl("[^\\x01-\\x7f]", text, perl = TRUE, useBytes = TRUE)

# What a label looks like: with its accents composed, and without characters that print as nothing.
appearance <- function(labels) {
  odd <- !is_ascii(labels)
  shown <- gsub("\u00a0", " ", gsub("[\u200b\u2060\ufeff\u00ad]", "", labels[odd]), fixed = TRUE)
  if (any(grepl("[\\p{M}\u1100-\u11ff\u2126\u212a\u212b]", shown, perl = TRUE))) {
    shown <- engine_call("compose", list(texts = shown))$texts
  }
  replace(labels, odd, shown)
}

# Labels that look alike all take the spelling of the first.
unify_labels <- function(labels) {
  if (all(is_ascii(labels))) return(labels)
  shown <- appearance(labels)
  labels[match(shown, shown)]
}

# A label that the user typed, in the spelling that the data has for it.
spelled_as_in <- function(typed, labels) {
  if (all(is_ascii(typed))) return(typed)
  found <- match(appearance(as_utf8(typed)), appearance(labels))
  ifelse(is.na(found), typed, labels[found])
}
