# Numbers that are held as text. They are numbers, except where a term takes them for labels.

# Leading zeros and very many digits mark a code, and not a measurement.
are_numbers <- function(labels) {
  labels <- labels[!is.na(labels)]
  pattern <- "^\\s*[-+]?((0|[1-9][0-9]{0,14})(\\.[0-9]*)?|\\.[0-9]+)([eE][-+]?[0-9]+)?\\s*$"
  length(labels) > 0 && grepl(pattern, labels[1]) && all(grepl(pattern, labels))
}

# Any other column is returned as it is. So are ids such as "1.1" and "1.10", which would become
# one, unless the column is known to be `measured`.
read_numerals <- function(x, measured = FALSE) {
  if (!is.character(x) || !is.null(dim(x))) return(x)
  labels <- unique(as.vector(unclass(x)))
  if (!are_numbers(labels)) return(x)
  if (!measured && anyDuplicated(as.double(unique(trimws(labels))))) return(x)
  codes <- value_labels(x)
  structure(as.double(labels)[match(unclass(x), labels)],
            labels = if (are_numbers(codes)) vapply(codes, as.double, 0))
}

text_functions <- c("nchar", "nzchar", "substr", "substring", "startsWith", "endsWith", "grepl",
                    "sub", "gsub", "chartr", "strsplit", "trimws", "paste", "paste0", "interaction",
                    "as.character", "as.Date", "as.POSIXct", "strptime")

# The columns that a term plainly takes for text, or by which it looks something up.
used_as_text <- function(term, env) {
  if (!is.call(term)) return(character())
  parts <- operands(term)
  quoted <- function(part) is.character(if (is.name(part)) get0(deparse1(part), env) else part)
  textual <- head_of(term) %in% text_functions || length(labels_sought(term)) ||
    head_of(term) %in% equalities && any(vapply(parts, quoted, NA))
  own <- if (textual) parts else if (head_of(term) == "[" && length(parts) == 2) parts[2]
  c(column_names_of(own), unlist(lapply(Filter(is.call, parts), used_as_text, env)))
}

# Each goes by its whole term too, as d[, 2] must.
column_names_of <- function(terms) {
  unlist(lapply(Filter(is_column, terms), function(term) c(column_name(term), names_in(term))))
}

# A factor's levels keep the data's spelling, so "2.50" must not become 2.5.
term_numerals <- function(x, name, term, env) {
  if (!is.character(x) || name %in% used_as_text(term, env)) return(x)
  numbers <- read_numerals(x)
  if (!any(c("factor", "as.factor") %in% all.names(term))) return(numbers)
  first <- !duplicated(unclass(x))
  if (all(as.character(numbers[first]) == unclass(x)[first], na.rm = TRUE)) numbers else x
}

orderings <- c("<", ">", "<=", ">=")

# R would compare text with a number by the alphabet, in which "10" comes before "5".
numeric_comparisons <- function() {
  lapply(stats::setNames(nm = orderings), function(operator) {
    function(e1, e2) {
      sides <- list(e1, e2)
      texts <- vapply(sides, function(x) is_text(x) && !is.ordered(x), NA)
      numbers <- function(x) is.numeric(x) || is_text(x) && looks_numeric(unique(as.character(x)))
      if (any(texts) && !any(vapply(sides, is.ordered, NA)) && any(vapply(sides, numbers, NA))) {
        names <- vapply(operands(sys.call()), column_name, "")
        sides[texts] <- Map(require_numbers, sides[texts], names[texts])
      }
      get(operator, baseenv())(sides[[1]], sides[[2]])
    }
  })
}

require_numbers <- function(x, name) {
  numbers <- suppressWarnings(as.double(as.character(x)))
  if (any(is.na(numbers) & !is.na(x))) refuse_text(x, name)
  numbers
}

# `role` begins the sentence, and `advice` is for text that is nothing like numbers.
refuse_text <- function(x, name, role = NULL, advice = "Convert it to numbers.") {
  values <- as.character(x)
  start <- paste0(role, "`", name, "` must be numeric or logical, but ")
  marks <- describe_marks(x, name)
  if (length(marks)) fail(start, "is text. ", marks)
  number <- !is.na(suppressWarnings(as.numeric(values)))
  if (sum(number) >= sum(!is.na(values)) / 2 && !all(number | is.na(values))) {
    row <- which(!number & !is.na(values))[1]
    fail(start, "row ", row, " holds \"", values[row],
         "\" among its numbers. Correct it, or mark it as missing.")
  }
  fail(start, "holds ", quote_labels(unique(values[!is.na(values)]), 4), ". ", advice)
}

# Each way to write numbers that R does not read: its pattern, its name, and its conversion.
number_marks <- list(
  c("^[-+]?([0-9]*|[1-9][0-9]{0,2}([. ][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?$",
    "a decimal comma", "as.numeric(chartr(\",\", \".\", gsub(\"[^-0-9,eE]\", \"\", %s)))"),
  c("^[-+]?([0-9]+|[1-9][0-9]{0,2}([, '][0-9]{3})+)(\\.[0-9]+)?$",
    "marks between thousands", "as.numeric(gsub(\"[^-0-9.]\", \"\", %s))")
)

# Advice for text whose numbers have such marks; else NULL. They are not guessed at, since "1,234"
# can be read in both ways, and "1,2" may be two answers.
describe_marks <- function(x, name) {
  if (!is_text(x)) return(NULL)
  labels <- trimws(gsub("[\u00a0\u202f]", " ", as_utf8(unique(as.character(x)))))
  labels <- labels[!is.na(labels) & !means_missing(labels)]
  marked <- grep("[, ']|\\..*\\.", labels, value = TRUE)
  fitting <- Filter(function(form) length(marked) && all(grepl(form[1], labels)), number_marks)
  if (!length(fitting)) return(NULL)
  written <- if (is.na(tryCatch(deparse1(str2lang(name)), error = function(e) NA))) backticks(name)
  paste(vapply(fitting, function(form) {
    paste0("If \"", marked[1], "\" is a number with ", form[2], ", write ",
           sprintf(form[3], c(written, name)[1]), ".")
  }, ""), collapse = " ")
}

# Such marks make a term fail, or make as.numeric() lose every number that has one.
check_marks <- function(term, sources, value) {
  for (name in if (!is_column(term)) names(Filter(is_text, sources))) {
    x <- sources[[name]]
    if (loses_marked(x, value) && length(describe_marks(x, name))) refuse_text(x, name)
  }
}

loses_marked <- function(x, value) {
  if (has_failed(value)) return(TRUE)
  length(value) == length(x) && anyNA(value) &&
    !any(grepl("[^-+0-9.eE]", unique(x[!is.na(value)])))
}

# as.numeric() gives a factor's places among its levels, and not the numbers that they spell.
check_level_numbers <- function(x, name, term, table) {
  if (!is.factor(x) || is.ordered(x) || !name %in% used_as_number(term)) return()
  advice <- describe_marks(x, name)
  if (are_numbers(levels(x)) && any(diff(as.double(levels(x))) != 1)) {
    advice <- paste0("For the numbers, write as.numeric(as.character(", name, ")).")
  }
  if (length(advice)) {
    table$warned[name] <- paste0("`", name, "` is a factor, so `", column_name(term), "` counts ",
                                 "its levels as 1, 2, 3 and so on. ", advice)
  }
}

used_as_number <- function(term) {
  if (!is.call(term)) return(NULL)
  converts <- head_of(term) %in% c("as.numeric", "as.double", "as.integer")
  c(if (converts) column_names_of(operands(term)), unlist(lapply(operands(term), used_as_number)))
}
