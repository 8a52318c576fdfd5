# A flag has one label and blanks, as CDISC's have "Y" or nothing. Its blanks mean no, so to drop
# them as missing would leave only the events.

# A term that calls one of these says for itself what a missing value means.
missing_handlers <- c("is.na", "complete.cases", "coalesce", "replace_na")

# The label that a bare flag's blanks are given.
blank_label <- "(blank)"

# A `cleaned` column of a `term`, with its blanks filled if it is a flag. Where it is `labelling`,
# only a plain yes makes one, since a chunk may well hold a single arm or block.
read_flag <- function(cleaned, given, name, term, table, labelling) {
  labels <- possible_flag(cleaned, term)
  if (is.null(labels)) return(cleaned)
  flag <- length(labels) == 1 && is_flag_label(labels, labelling)
  # That depends on the other labels, so another chunk may read it otherwise.
  table$na.read[paste("blank in", name)] <- if (flag) paste0("not \"", labels, "\"") else "missing"
  if (!flag) return(cleaned)
  # Beside true blanks, a missing value is one.
  blank <- is_blank(as_utf8(as.character(unclass_text(given))))
  if (!any(blank)) blank <- is.na(cleaned)
  table$told[name] <- paste0(
    "`", name, "` is \"", labels, "\" or blank, so it was read as a flag: its ",
    format_count(count_units(blank, table$counts)), " blanks mean no. If they are missing, leave ",
    "those rows out."
  )
  fill_blanks(cleaned, blank, labels, term, labelling)
}

# A column's labels; NULL if it cannot tell what a blank of it means, or is not asked to.
possible_flag <- function(x, term) {
  textual <- is_text(x) || is.logical(x) && all(is.na(x))
  if (!textual || !is.null(dim(x)) || any(missing_handlers %in% all.names(term))) return(NULL)
  labels <- setdiff(if (is.factor(x)) levels(x) else as.character(unique(unclass(x))), NA)
  # Nobody need have had the event.
  if (!length(labels)) labels <- intersect(as.character(constants_in(term, is.character)), "Y")
  if (length(labels) != 1 || anyNA(x)) labels
}

unclass_text <- function(x) if (is.factor(x)) x else unclass(x)

is_flag_label <- function(label, labelling) {
  if (says_yes(label) || labelling) return(says_yes(label))
  label == "1" || !grepl(negation, tolower(trimws(label))) && !are_numbers(label)
}

# Inside a term a blank stays one, so that flag != "" means what it says.
fill_blanks <- function(x, blank, label, term, labelling) {
  quoted <- constants_in(term, is.character)
  named <- !"" %in% quoted && (labelling || is_column(term) || blank_label %in% quoted)
  fill <- if (named) blank_label else ""
  if (label == "1" && !"" %in% quoted) return(replace(as.double(x == "1"), blank, 0))
  filled <- replace(as.character(unclass_text(x)), blank, fill)
  if (is.factor(x) || is_column(term)) factor(filled, c(fill, label)) else filled
}
