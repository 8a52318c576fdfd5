# The labels that SPSS, Stata and SAS files give to codes, as haven reads them. A result's fields
# keep the codes, and it shows their labels.

value_labels <- function(x) {
  labels <- attr(x, "labels", exact = TRUE)
  if (is.null(names(labels)) || !is.null(dim(x))) return(NULL)
  labels <- labels[!is.na(labels) & !is_blank(as_utf8(names(labels)))]
  stats::setNames(as.vector(labels), as_utf8(names(labels)))
}

non_answer <- paste0("refus|declin|missing|unknown|skip|don.?t know|do not know|no answer|",
                     "no response|not (applicable|asked|answered|stated|ascertained|recorded)|",
                     "inapplicable|^(n/?a|dk|iap)$")

# The labelled codes of a number that stand for no value: by their words, or by lying apart at one
# end, as 99 does from a scale of 1 to 10.
stray_codes <- function(x) {
  labels <- value_labels(x)
  if (!is.numeric(labels) || !length(labels)) return(NULL)
  values <- sort(unique(c(labels, as.vector(unclass(x)))))
  if (length(values) < 3) return(NULL)
  stray <- labels[grepl(non_answer, tolower(names(labels)))]
  for (sign in c(1, -1)) {
    stray <- c(stray, sign * apart_at_top(sort(sign * setdiff(values, stray)), sign * labels, sign))
  }
  labels[labels %in% stray]
}

apart_at_top <- function(values, labelled, sign) {
  last <- length(values)
  for (k in seq_len(last)[seq_len(last) > max(2, which(!values %in% labelled))]) {
    gap <- values[k] - values[k - 1]
    usual <- if (sign > 0) grepl("^(9+[6-9]|[89]|77+|88+)$", values[k]) && gap > 1 else
      values[k] > 0 && values[k - 1] <= 0 && !is_centred(values, gap)
    if (usual || gap > max(1, values[k - 1] - values[1])) return(values[k:last])
  }
  numeric()
}

# As a scale from -3 to 3 is, whose negative values are no codes.
is_centred <- function(values, gap) {
  values[1] == -values[length(values)] && gap <= 2 * min(diff(values))
}

# In ascending order; NULL unless the column holds nothing but two labelled codes.
two_labelled_codes <- function(x) {
  labels <- value_labels(x)
  if (!is.numeric(labels)) return(NULL)
  codes <- sort(labels[!labels %in% stray_codes(x)])
  if (length(codes) == 2 && all(unclass(x) %in% c(codes, NA, NaN))) codes
}

# Finds a code such as 99 for "Refused" that has gone into the `value` of a term as a number.
check_codes <- function(column, name, term, value, table) {
  stray <- stray_codes(column)
  as_category <- c("factor", "as.factor", "as_factor", "as.character", "zap_labels")
  if (!length(stray) || any(as_category %in% all.names(term))) return()
  counted <- unclass(column)[rowSums(cbind(!is.na(value))) > 0]
  stray <- stray[stray %in% counted & !abs(stray) %in% constants_in(term, is.numeric)]
  if (length(stray)) {
    table$warned[name] <- paste0(
      "`", name, "` holds ", toString(sprintf("%s for \"%s\"", arm_labels(stray), names(stray))),
      " in ", count_rows(sum(counted %in% stray)), ", and that was taken as a number. If it means ",
      "missing, write replace(", name, ", ", name, " %in% ", deparse1(as.double(stray)),
      ", NA); if not, haven::zap_labels(", name, ")."
    )
  }
}

# Unless haven is loaded, arithmetic keeps the labels of codes that it has changed.
without_stale_labels <- function(value, sources) {
  labelled <- Filter(function(x) identical(value_labels(x), value_labels(value)), sources)
  same <- function(x) all(as.vector(unclass(x)) == as.vector(unclass(value)), na.rm = TRUE)
  if (length(labelled) && !any(vapply(labelled, same, NA))) attr(value, "labels") <- NULL
  value
}

# What to show for each of some codes, which are text. No two are shown alike.
label_codes <- function(codes, labels) {
  shown <- as.character(names(labels))[match(codes, arm_labels(labels))]
  shown[is.na(shown)] <- codes[is.na(shown)]
  alike <- shown %in% shown[duplicated(shown)]
  replace(shown, alike, paste0(shown, " (", codes, ")")[alike])
}

# A glossary gives, by the text in a result's fields, the text to show in its place.
glossary_of <- function(written, shown) stats::setNames(shown, written)[written != shown]

# `levels` and `labels` are by factor of the treatment.
arm_glossary <- function(levels, labels) {
  if (!length(unlist(labels))) return(NULL)
  shown <- Map(label_codes, levels, labels)
  terms <- function(levels) unlist(Map(paste0, names(levels), levels), use.names = FALSE)
  glossary_of(c(cross_levels(levels), terms(levels)), c(cross_levels(shown), terms(shown)))
}

# Text that is not in the glossary may be made of parts that are.
relabel <- function(text, glossary) {
  look_up <- function(text, joints) {
    if (text %in% names(glossary)) return(glossary[[text]])
    if (!length(joints) || is.na(text)) return(text)
    parts <- strsplit(text, joints[1], fixed = TRUE)[[1]]
    paste(vapply(parts, look_up, "", joints[-1]), collapse = joints[1])
  }
  if (!length(glossary)) return(text)
  vapply(text, look_up, "", c(" vs ", ":"), USE.NAMES = FALSE)
}

# "sex = 2", or "sex = 2 vs 1". A level is never looked up alone, since an arm may have its code.
relabel_subgroups <- function(text, glossary) {
  of_subgroups <- glossary[grepl(" = ", names(glossary), fixed = TRUE)]
  look_up <- function(text) unname(ifelse(text %in% names(of_subgroups), of_subgroups[text], text))
  pattern <- "^(.* = )(.*) vs (.*)$"
  compared <- grepl(pattern, text) & !text %in% names(of_subgroups)
  part <- function(parts) sub(pattern, parts, text[compared])
  second <- substring(look_up(part("\\1\\3")), nchar(part("\\1")) + 1)
  replace(look_up(text), compared, paste(look_up(part("\\1\\2")), "vs", second))
}

# The engine's sentences quote an arm's code after the word "arm", and write a level as sex = 2.
relabel_sentences <- function(text, glossary) {
  if (!length(glossary) || !length(text)) return(text)
  arms <- gregexpr("\\b[Aa]rms?(:| are)? (\"[^\"]*\"(, | and )?)+", text)
  regmatches(text, arms) <- lapply(regmatches(text, arms), function(lists) {
    codes <- gregexpr("\"[^\"]*\"", lists)
    `regmatches<-`(lists, codes, value = lapply(regmatches(lists, codes), function(quoted) {
      sprintf("\"%s\"", relabel(gsub("\"", "", quoted), glossary))
    }))
  })
  levels <- gregexpr("(?<=In the subgroup ).*?(?=: )", text, perl = TRUE)
  regmatches(text, levels) <- lapply(regmatches(text, levels), relabel_subgroups, glossary)
  text
}

# A result as it is printed and plotted.
with_labels <- function(x) {
  glossary <- attr(x, "glossary")
  if (!length(glossary)) return(x)
  for (field in names(Filter(is.data.frame, unclass(x)))) {
    columns <- intersect(c("term", "arm"), names(x[[field]]))
    x[[field]][columns] <- lapply(x[[field]][columns], relabel, glossary)
    if ("subgroup" %in% names(x[[field]])) {
      x[[field]]$subgroup <- relabel_subgroups(x[[field]]$subgroup, glossary)
    }
  }
  if (length(x[["delta"]])) names(x$delta) <- relabel(names(x$delta), glossary)
  for (field in intersect(c("control", "taken"), names(x))) {
    x[[field]] <- relabel(x[[field]], glossary)
  }
  structure(x, glossary = NULL)
}

merged_glossaries <- function(x, y) {
  for (code in intersect(names(x), names(y))) {
    if (x[[code]] != y[[code]]) {
      fail("The code \"", code, "\" is labelled \"", x[[code]], "\" in one summary and \"",
           y[[code]], "\" in the other. Give every chunk the same codes.")
    }
  }
  c(x, y[!names(y) %in% names(x)])
}

count_rows <- function(count) paste0(sprintf("%.0f", count), if (count == 1) " row" else " rows")
