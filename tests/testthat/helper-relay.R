# A DBI driver of the tests' own, which passes each query to a real connection and records it.

# A connection of the given `classes`, the most particular first. It gives `version` if it is asked
# for one. Like RPostgres, it describes a column by its type of storage, so a date is a "double".
relay_to <- function(inner, classes, version = NULL, env = parent.frame()) {
  where <- new.env()
  define <- function(name, ...) {
    methods::setClass(name, ..., where = where)
    withr::defer(methods::removeClass(name, where), env)
  }
  method <- function(generic, signature, body) {
    methods::setMethod(getExportedValue("DBI", generic), signature, body, where = where)
  }
  methods::setPackageName(".GlobalEnv", where)
  define("Relay", contains = "DBIConnection", slots = c(inner = "ANY", seen = "environment"))
  define("RelayResult", contains = "DBIResult", slots = c(inner = "ANY"))
  Reduce(function(parent, name) {
    define(name, contains = parent)
    name
  }, rev(classes), "Relay")
  method("dbSendQuery", c("Relay", "character"), function(conn, statement, ...) {
    conn@seen$queries <- c(conn@seen$queries, statement)
    if (length(version) && grepl("VERSION()", statement, fixed = TRUE)) {
      statement <- paste("SELECT", DBI::dbQuoteString(conn@inner, version))
    }
    methods::new("RelayResult", inner = DBI::dbSendQuery(conn@inner, as.character(statement)))
  })
  method("dbFetch", "RelayResult", function(res, n = -1, ...) DBI::dbFetch(res@inner, n))
  method("dbHasCompleted", "RelayResult", function(res, ...) DBI::dbHasCompleted(res@inner))
  method("dbClearResult", "RelayResult", function(res, ...) DBI::dbClearResult(res@inner))
  method("dbColumnInfo", "RelayResult", function(res, ...) {
    info <- DBI::dbColumnInfo(res@inner)
    data.frame(name = info$name, type = sub("Date|POSIXct", "double", info$Sclass))
  })
  registerS3method("dbplyr_edition", "Relay", function(con) 2L, asNamespace("dbplyr"))
  methods::new(classes[1], inner = inner, seen = new.env())
}
