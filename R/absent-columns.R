# Says why a term could not be computed, which is most often that a column is not there.

explain_failure <- function(term, value, table, env) {
  outside <- setdiff(variables_in(term), names(table$columns))
  absent <- Filter(function(name) is.null(get0(name, env)) || is.function(get0(name, env)), outside)
  said <- if (inherits(value, "error")) conditionMessage(value)
  # A function may be an argument on purpose, so it is blamed only if nothing else is absent.
  unknown <- c(Filter(function(name) !exists(name, env), absent), if (is.name(term)) absent,
               absent[tolower(absent) %in% tolower(as_utf8(as.character(names(table$columns))))])
  if (length(unknown)) refuse_absent(unknown[1], table)
  fail("`", column_name(term), "` could not be computed: ",
       if (is.null(said)) paste0("it is ", describe(value), ".") else said,
       if (length(absent)) paste0(" Note that `data` has no column `", absent[1], "`."))
}

refuse_absent <- function(name, table, purpose = "") {
  columns <- names(table$columns)
  if (is.null(columns)) fail("`", name, "` was not found. Give its data frame as `data`.")
  distances <- utils::adist(tolower(as_utf8(name)), tolower(as_utf8(columns)))
  near <- min(distances) <= max(1, nchar(name, "bytes") %/% 3 + 1)
  fail("`data` has no column `", name, "`", purpose, ". ", if (length(columns) == 1) {
    paste0("Its only column is `", columns, "`: was the file read with the wrong separator?")
  } else {
    paste0(if (near) paste0("Did you mean `", columns[which.min(distances)], "`? "),
           "Its columns are ", quote_labels(columns, 12), ".",
           if (min(distances) == 0) " The letter case of a name counts.")
  })
}

# In a file that was read with the wrong separator, a name is a part of a column's name, and that
# column's values hold the separator. A variable of that name outside `data` must not stand in.
refuse_unsplit <- function(name, table) {
  columns <- as_utf8(as.character(names(table$columns)))
  for (k in grep(name, columns, fixed = TRUE)) {
    first <- as_utf8(as.character(if (is_text(table$columns[[k]])) table$columns[[k]][1]))
    marks <- regmatches(first, regexpr("[;\t|]", first))
    if (!length(marks) && length(columns) == 1) marks <- regmatches(first, regexpr("[, ]", first))
    if (length(marks) && name %in% strsplit(columns[k], "[.;\t|, ]")[[1]]) {
      fail("`data` has no column `", name, "`, but has one named `", columns[k], "`, so its file ",
           "was read with the wrong separator. Read it with sep = ", deparse(marks), ".")
    }
  }
}
