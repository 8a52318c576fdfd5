# Which value of a cause is the event, which are censoring, and which compete.

# The `values`, with 0 for censoring; the number of the `event`; and a `status` to print.
read_cause <- function(cause, event, censored, name, table) {
  kinds <- cause_kinds(cause, name, censored, table)
  labels <- kinds$labels
  ends <- if (is.null(censored)) assumed_censoring(kinds, name) else
    given_censoring(kinds, censored, name)
  causes <- setdiff(seq_along(labels), ends)
  place <- if (is.null(event) && length(causes) == 1) causes else find_kinds(event, kinds)
  shown <- paste0("\"", kinds$words, "\"")
  if (length(place) != 1 || !place %in% causes) {
    fail("Say which cause in `", name, "` to count, as in event = ", shown[max(causes)],
         ". The causes are ", quote_labels(kinds$words[causes]), ", and ",
         describe_ends(shown[ends]), " is censoring. To choose that, give `censored`.")
  }
  competing <- setdiff(causes, place)
  if (is.null(censored)) tell_of_censoring(kinds$words, ends, competing, name)
  list(values = match(seq_along(labels), causes, 0)[kinds$place] + 0,
       event = match(place, causes) + 0,
       status = paste0(name, " = ", shown[place], ", with ",
                       if (length(competing)) paste(toString(shown[competing]), "competing and "),
                       describe_ends(shown[ends]), " as censoring"))
}

describe_ends <- function(shown) if (length(shown)) paste(shown, collapse = " or ") else "nothing"

# A column's `labels`, the `words` that stand for them, each row's `place` among them, and its
# `type`. Blanks are a kind of their own if they are `censored`.
cause_kinds <- function(cause, name, censored, table) {
  codes <- value_labels(cause)
  cause <- check_spelling(as_column(cause, name), name)
  seen <- unique(cause)
  labels <- if (is.factor(cause)) levels(cause) else arm_labels(sort(seen))
  if (is.logical(cause)) labels <- c("FALSE", "TRUE")
  # No row need have had the event, or have been censored.
  if (is.numeric(cause) && length(labels) < 2) labels <- c("0", c(setdiff(labels, "0"), "1")[1])
  place <- match(arm_labels(seen), labels)[match(cause, seen)]
  if (any(is.na(censored) | is_blank(censored)) && !blank_label %in% labels) {
    labels <- c(labels, blank_label)
    place[is.na(place)] <- length(labels)
    table$told <- table$told[names(table$told) != name]
  }
  list(labels = labels, words = label_codes(labels, codes), place = place, unused = names(codes),
       type = if (is.factor(cause)) "factor" else mode(cause))
}

# The places of some values, each given by its code or its words, in any case.
find_kinds <- function(values, kinds) {
  values <- replace(arm_labels(values), is.na(values) | is_blank(values), blank_label)
  known <- c(kinds$labels, kinds$words)
  found <- match(spelled_as_in(values, known), known)
  found[is.na(found)] <- match(tolower(values), tolower(known))[is.na(found)]
  (found - 1) %% length(kinds$labels) + 1
}

given_censoring <- function(kinds, censored, name) {
  ends <- find_kinds(censored, kinds)
  unknown <- is.na(ends) & !censored %in% kinds$unused
  if (any(unknown) || all(seq_along(kinds$labels) %in% ends)) {
    fail("`censored` has ", quote_labels(censored), ", but must name some of the values of `", name,
         "`: ", quote_labels(kinds$words),
         ". If no time is censored, write censored = character().")
  }
  unique(ends[!is.na(ends)])
}

censoring_words <- "^(cens|alive|living|lost|ongoing|none$|no event|no?$|false$|0$|\\(blank)|free$"

# These may be censoring, or may be meant to compete.
leaving_words <- "^(ltfu|withdr[ae]w|drop(ped|.?out)|end of|completed|moved|emigr|administr)"

# "censored" outranks "alive with relapse".
censoring_among <- function(words) {
  words <- tolower(trimws(words))
  found <- grep("^cens", words)
  if (length(found)) found else grep(censoring_words, words)
}

# The first value is censoring, unless the values have no order and the words of one say that it is.
assumed_censoring <- function(kinds, name) {
  labels <- kinds$labels
  found <- censoring_among(kinds$words)
  numbered <- kinds$type == "numeric"
  unordered <- any(kinds$type == "character", numbered & labels[1] != "0", length(labels) == 2)
  if (length(found) == 1 && unordered) return(found)
  if (numbered) check_numbered_kinds(as.double(labels), name)
  if (kinds$type == "character" || length(found) && !1 %in% found) ask_censoring(kinds, found, name)
  if (all(!length(found), !numbered, grepl(role_words$status[1], tolower(trimws(labels[1]))))) {
    fail("The first level of `", name, "` is taken as censoring, but \"", labels[1], "\" reads as ",
         "an event. Name the right ones as `censored`; if no time is censored, write factor(", name,
         ", ", deparse1(c("censored", labels)), ").", blank_advice(kinds))
  }
  1
}

ask_censoring <- function(kinds, found, name) {
  first <- c(found, 1)[1]
  ordered <- deparse1(c(kinds$labels[first], kinds$labels[-first]))
  fail("Say which values of `", name, "` mean censoring; it holds ", quote_labels(kinds$words),
       ". If \"", kinds$words[first], "\" is censoring, write censored = ",
       deparse1(kinds$words[union(first, found)]),
       if (kinds$type != "numeric") paste0(", or put it first: factor(", name, ", ", ordered, ")"),
       ".", blank_advice(kinds))
}

blank_advice <- function(kinds) {
  if (anyNA(kinds$place)) " If its blanks are censoring, write censored = NA."
}

# Surv() would take 1 for censoring where there is no 0, and other programs would not.
check_numbered_kinds <- function(codes, name) {
  if (any(codes < 0 | codes != round(codes)) || codes[1] != 0) {
    fail("As numbers, the causes in `", name, "` must be whole, with 0 for censoring, but are ",
         toString(utils::head(codes, 6)), ". If ", codes[1], " is censoring, write censored = ",
         codes[1], "; if blanks are, censored = NA; and if no time is censored, factor(", name,
         ", c(0, ", toString(utils::head(codes[codes != 0], 6)), ")).")
  }
}

# Nothing is said where the words leave no doubt: one value is plainly censoring, and the others
# are events, or are the one cause that competes with a value called "censored".
tell_of_censoring <- function(words, end, competing, name) {
  plain <- tolower(trimws(words))
  events <- grepl(role_words$status[1], plain) | grepl("^[0-9]+$", plain)
  alike <- competing[grepl(paste0(censoring_words, "|", leaving_words), plain[competing])]
  called <- grepl("^(\\(?cens|0$)", plain[end])
  sure <- (called || grepl(censoring_words, plain[end])) && sum(!events[competing]) <= called
  if (sure && !length(alike)) return()
  others <- if (length(competing)) paste(", and", quote_labels(words[competing]), "as competing")
  said <- paste0("Taking \"", words[end], "\" as censoring in `", name, "`", others,
                 ". To choose, write censored = ", deparse1(words[c(end, alike)]), ".")
  if (length(alike)) warning(said, call. = FALSE) else message(said)
}
