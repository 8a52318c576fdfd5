# Learns what the columns of a query hold. Each is "whole", "number", "logical", "text", "single"
# for PostgreSQL's REAL, another "label", or else has its type's own name.

# A list of the `types` by column, and the levels of any `enums` that a driver gives as text.
column_types <- function(source) {
  found <- if (source$dialect$name == "PostgreSQL") {
    postgresql_types(source$connection, source$query, source$aliases)
  } else {
    list(types = driver_types(source), enums = list())
  }
  replace(found, "types", list(stats::setNames(found$types, source$aliases)))
}

# Drivers name types in their own ways, odbc by numbers, so the classes of no rows are asked for.
# RSQLite's classes can hide what is stored, as for a date, and its names are plain.
driver_types <- function(source) {
  read <- function(result) {
    if (source$dialect$name == "SQLite") return(DBI::dbColumnInfo(result)$type)
    vapply(DBI::dbFetch(result, -1), function(column) class(column)[1], "")
  }
  classes <- suppressWarnings(fetch_select(source, "*", "LIMIT 0", read))
  known <- c(integer = "whole", integer64 = "whole", double = "number", numeric = "number",
             character = "text", factor = "label", Date = "label")[classes]
  ifelse(is.na(known), classes, known)
}

# The server is asked, since its drivers cannot tell a date, a REAL or an enum from other types.
# COALESCE gives a domain's base type, and the join gives one row without reading any.
postgresql_types <- function(connection, query, names) {
  columns <- sprintf("c%d", seq_along(names))
  found <- query_database(connection, sprintf(
    "SELECT %s FROM (SELECT 1) AS one LEFT JOIN (%s) AS q ON TRUE",
    toString(sprintf("CAST(pg_typeof(COALESCE(%1$s, NULL)) AS TEXT) AS %1$s", columns)),
    sprintf("SELECT * FROM (%s\n) AS given (%s) LIMIT 0", query, toString(columns))
  ))
  declared <- stats::setNames(unlist(found[columns]), names)
  types <- c(smallint = "whole", integer = "whole", bigint = "whole", numeric = "number",
             "double precision" = "number", real = "single", date = "label", text = "text",
             boolean = "logical")[declared]
  enums <- enum_levels(connection, declared[is.na(types)])
  unread <- grepl("^(time(stamp)? with|(interval|money|bytea)$)", declared)
  list(types = ifelse(unread, declared, ifelse(is.na(types), "text", types)), enums = enums)
}

# By column, the levels in their order of those `declared` types that are enums.
enum_levels <- function(connection, declared) {
  if (!length(declared)) return(list())
  type <- "CAST(CAST(enumtypid AS REGTYPE) AS TEXT)"
  found <- query_database(connection, paste0(
    "SELECT ", type, " AS type, CAST(enumlabel AS TEXT) AS label FROM pg_catalog.pg_enum WHERE ",
    type, " IN (", toString(DBI::dbQuoteString(connection, unique(declared))),
    ") ORDER BY enumsortorder"
  ))
  Filter(length, lapply(declared, function(name) found$label[found$type == name]))
}

# The enums of a dbplyr table that is to be fetched. No other server is asked for PostgreSQL's.
enums_of_table <- function(table) {
  connection <- dbplyr::remote_con(table)
  if (database_name(connection) != "PostgreSQL") return(list())
  postgresql_types(connection, dbplyr::remote_query(table), colnames(table))$enums
}

with_enums_as_text <- function(table, enums) {
  if (!length(enums)) return(table)
  casts <- lapply(stats::setNames(nm = names(enums)), function(name) {
    call("as.character", as.name(name))
  })
  do.call(dplyr::mutate, c(list(table), casts))
}

with_enums <- function(rows, enums) {
  for (name in intersect(names(enums), names(rows))) {
    rows[[name]] <- factor(rows[[name]], enums[[name]])
  }
  rows
}

# Rewrites the query so that its columns compare as they would in R. Texts are compared byte for
# byte, whatever their collation, and a blank id is missing.
with_exact_columns <- function(source, types) {
  dialect <- source$dialect
  columns <- stats::setNames(nm = names(types))
  # Where SQLite declares no type, the column may be text.
  texts <- types == "text" | types == "logical" & dialect$name == "SQLite"
  columns[texts] <- sprintf(dialect$exact.text, columns[texts])
  if (texts[1]) columns[1] <- sprintf(dialect$exact.text, sprintf("NULLIF(%s, '')", columns[1]))
  # Drivers read a REAL from its text, as 0.1, which a cast would widen to 0.10000000149.
  singles <- types == "single"
  columns[singles] <- sprintf(dialect$double, sprintf(dialect$text, columns[singles]))
  # The offset has PostgreSQL do that once for a row, and not again in each product.
  with_select(source, columns, if (any(singles)) "OFFSET 0")
}
