# The one rule for which of two values means that something happened: an outcome's event, the end of
# a censored time, or taking the treatment.

yes_words <- c(no = "yes", false = "true", n = "y")

negation <- "^(no|not|non|never|none|without|didn't|did not|absent|negative)($|[^a-z])|^(false|n)$"

# What only one role's labels say: first that it happened, and then that it did not.
role_words <- list(
  status = c("^(dead|died|death|deceased|event|fail|relaps|recur|progress|uncensored)",
             "^(alive|living|surviv|cens|ongoing|lost)|free$"),
  "take-up" = c("^(treat|took|taken|received|active|drug|intervention)",
                "^(placebo|control|sham|usual|standard|refused|declined)")
)

says_yes <- function(labels) tolower(trimws(labels)) %in% yes_words

# Which of two labels it is, by their words; NA if they do not say.
event_by_words <- function(labels, role = "outcome") {
  words <- tolower(trimws(labels))
  bare <- gsub("[^a-z]", "", words)
  negated <- grepl(negation, words) | vapply(1:2, function(k) {
    nzchar(bare[3 - k]) && bare[k] %in% paste0(c("un", "non", "not", "no"), bare[3 - k])
  }, NA)
  # "Not censored" is a double negative.
  own <- lapply(role_words[[role]], grepl, sub("^(not|non|un)[^a-z]*", "", words))
  if (length(own) && all(own[[2]]) && sum(negated) == 1) return(which(negated))
  clues <- c(list(says_yes(labels), !negated), if (length(own)) list(!own[[2]], own[[1]]),
             list(labels != blank_label))
  found <- Find(function(clue) sum(clue) == 1, clues)
  if (is.null(found)) NA else which(found)
}

# A column of two values as a list of its `labels`, in their order; each row's `place` among them;
# any `codes`; and what that order is `from`: "text", "levels", "0/1" or other "codes". NULL for any
# other column.
two_values <- function(x, name) {
  codes <- two_labelled_codes(x)
  if (length(codes)) {
    return(list(labels = names(codes), place = match(unclass(x), codes),
                from = if (all(codes == 0:1)) "0/1" else "codes", codes = unname(codes)))
  }
  x <- as_column(x, name)
  if (!is_text(x)) return(NULL)
  check_spelling(x, name)
  seen <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x), method = "radix")
  if (!length(seen) %in% 1:2 || length(describe_marks(seen, name))) return(NULL)
  labels <- if (nlevels(x) == 2) levels(x) else seen
  list(labels = labels, place = match(x, labels), from = if (is.factor(x)) "levels" else "text")
}

# A list of the `values`, 1 where it happened, the `event`'s label; the `other` value, as it is
# written in R; and whether the labels make the event `plain` whatever the column's name. NULL if
# the column is to be read as numbers.
read_event <- function(x, name, role) {
  two <- two_values(x, name)
  if (is.null(two)) return(NULL)
  if (length(two$labels) == 1) return(read_only_label(two, name, role))
  worded <- event_by_words(two$labels, role)
  # The ends of a scale may be all that it labels, and all that a few rows hold.
  if (is.na(worded) && any(diff(two$codes) != 1)) return(NULL)
  event <- if (keeps_order(two, role) || is.na(worded)) 2 else worded
  if (is_doubtful(two, event, worded, role)) tell_of_event(two, event, name, role)
  list(values = as.double(two$place == event), event = two$labels[event],
       other = as_written(two, 3 - event), plain = !is.na(worded) && is_plain(two$labels))
}

# A yes, or a mark beside blanks, means what its column's name says.
is_plain <- function(labels) {
  worded <- grepl(paste(role_words$status, collapse = "|"), tolower(labels))
  !any(says_yes(labels)) && (!blank_label %in% labels || any(worded))
}

# An outcome's own order stands against all but a plain yes, since either value may be of interest.
keeps_order <- function(two, role) {
  role == "outcome" && two$from != "codes" && sum(says_yes(two$labels)) != 1
}

as_written <- function(two, k) if (is.null(two$codes)) quote_labels(two$labels[k]) else two$codes[k]

is_doubtful <- function(two, event, worded, role) {
  if (two$from == "0/1") return(event == 1)
  if (!is.na(worded)) return(worded != event)
  two$from == "text" || role == "status" && two$from == "levels"
}

tell_of_event <- function(two, event, name, role) {
  other <- two$labels[3 - event]
  choice <- paste(name, "==", as_written(two, 3 - event))
  if (role == "status" && is.null(two$codes)) {
    fail("The status `", name, "` holds ", quote_labels(two$labels), ". Say which is the event, ",
         "as in Surv(time, ", choice, ").")
  }
  message("Taking \"", two$labels[event], "\" as the event of `", name, "`, and \"", other,
          "\" as its absence. To choose, write ", choice, " in the formula.")
}

read_only_label <- function(two, name, role) {
  word <- tolower(trimws(two$labels))
  if (says_yes(word)) return(list(values = as.double(two$place), event = two$labels))
  if (word %in% names(yes_words)) {
    return(list(values = 0 * two$place, event = yes_words[[word]]))
  }
  fail("The ", role, " `", name, "` is \"", two$labels, "\" in every row, so its event is not ",
       "known. Compare it with the value that counts as one, as in ", name, " == \"", two$labels,
       "\".")
}
