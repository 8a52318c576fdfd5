# The labels that a term quotes, as "Yes" in reply == "Yes", beside those that its columns hold.

equalities <- c("==", "!=", "%in%")

is_text <- function(x) is.character(x) || is.factor(x)

# The constants of a `kind`, such as is.numeric, anywhere in a term.
constants_in <- function(term, kind) {
  if (is.call(term)) unlist(lapply(operands(term), constants_in, kind)) else if (kind(term)) term
}

# The labels that a call looks for in its column.
labels_sought <- function(term, kind = is.character) {
  if (!head_of(term) %in% c(equalities, "match", "factor", "ordered", "relevel")) return(NULL)
  parts <- operands(term)
  parts <- parts[!filled_names(names(parts), length(parts)) %in% c("labels", "ordered")]
  unlist(lapply(Filter(function(part) !length(all.vars(part)), utils::head(parts, 2)), constants_in,
                kind))
}

# Gives each label in a term the spelling that the columns have for it, or its code.
respell <- function(term, sources) {
  if (is.character(term) && !all(is_ascii(term))) {
    labels <- lapply(Filter(is_text, sources), function(x) unique(as.character(x)))
    return(spelled_as_in(term, as.character(stats::na.omit(unlist(labels)))))
  }
  for (k in if (is.call(term)) seq_along(term)[-1]) {
    if (is.call(term[[k]]) || is.character(term[[k]])) term[[k]] <- respell(term[[k]], sources)
  }
  if (head_of(term) %in% equalities) with_codes(term, sources) else term
}

with_codes <- function(term, sources) {
  sought <- labels_sought(term)
  codes <- if (length(sought) && is.name(term[[2]])) value_labels(sources[[deparse1(term[[2]])]])
  if (is.numeric(codes) && all(sought %in% names(codes))) {
    term[[3]] <- unname(codes[names(codes) %in% sought])
    if (length(term[[3]]) > length(sought)) term[[3]] <- sought
  }
  term
}

# A label in another case matches no row, and the term would be false throughout.
check_case <- function(term, sources, quoted = constants_in(term, is.character)) {
  if (!is.call(term)) return()
  sought <- as.character(labels_sought(term, function(x) is.character(x) || is.logical(x)))
  for (name in if (length(sought)) intersect(column_names_of(operands(term)), names(sources))) {
    check_sought(sought, sources[[name]], name, term, quoted)
  }
  for (part in Filter(is.call, operands(term))) check_case(part, sources, quoted)
}

# A term that has `quoted` the data's own spelling too allows for both.
check_sought <- function(sought, x, name, term, quoted) {
  held <- if (is_text(x) || is.logical(x)) as.character(unique(unclass_text(x)))
  absent <- setdiff(sought, c(held, NA))
  near <- match(tolower(trimws(absent)), tolower(trimws(replace(held, held %in% quoted, NA))))
  for (k in which(!is.na(near))) {
    fail("`", name, "` holds \"", held[near[k]], "\" and no \"", absent[k], "\", which differs in ",
         "case or spaces. In `", deparse1(term), "`, spell it as the data does.")
  }
}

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
