# What a table can be read from, a chunk at a time.

values_per_chunk <- 4e6
first_chunk_rows <- 10000

is_query_result <- function(data) isS4(data) && methods::is(data, "DBIResult")

is_arrow <- function(data) {
  inherits(data, c("ArrowTabular", "Dataset", "arrow_dplyr_query", "RecordBatchReader"))
}

is_streamed <- function(data) inherits(data, "tbl_sql") || is_query_result(data) || is_arrow(data)

# NULL for anything that is read whole. Otherwise functions: `like` gives a list with the columns'
# names, `open` takes the names that the formulas use and their environment, `read` gives the next
# chunk, and `close`.
as_chunks <- function(data) {
  refuse_sparklyr(data)
  if (is.function(data)) return(chunks_of_function(data))
  if (is_arrow(data)) return(chunks_of_arrow(data))
  if (is_streamed(data)) chunks_of_query(data)
}

# Its results say that they are complete before any row is fetched.
refuse_sparklyr <- function(data) {
  if (inherits(data, c("tbl_spark", "DBISparkResult"))) {
    fail("A sparklyr table is not supported. Write it with sparklyr::spark_write_parquet(), and ",
         "give arrow::open_dataset() of that. Or summarise it in Spark with the Java adapter, and ",
         "open the result with read_trial_moments().")
  }
}

chunk_rows <- function(columns) max(first_chunk_rows, min(2e5, values_per_chunk %/% columns))

chunks_of_query <- function(data) {
  result <- if (isS4(data)) data
  if (!is.null(result) && !is_open(result)) {
    fail("`data` is a result that has been cleared. Send the query again.")
  }
  names <- function() if (isS4(data)) DBI::dbColumnInfo(data)$name else colnames(data)
  size <- first_chunk_rows
  enums <- list()
  used <- NULL
  list(
    like = function() as.list(stats::setNames(nm = names())),
    open = function(needed, env) {
      used <<- needed
      if (!is.null(result)) return()
      table <- only_needed(dplyr::ungroup(data), colnames(data), needed, env)
      enums <<- enums_of_table(table)
      table <- with_enums_as_text(table, enums)
      connection <- dbplyr::remote_con(table)
      withCallingHandlers(result <<- DBI::dbSendQuery(connection, dbplyr::remote_query(table)),
                          interrupt = function(i) clear_interrupted(connection))
    },
    read = function() {
      rows <- if (!DBI::dbHasCompleted(result)) fetch_rows(result, size, used)
      size <<- chunk_rows(NCOL(rows))
      if (NROW(rows)) with_enums(rows, enums)
    },
    close = function() if (!is.null(result) && is_open(result)) DBI::dbClearResult(result)
  )
}

# RPostgreSQL has no dbIsValid(), but its cleared results fail when they are asked anything.
is_open <- function(result) {
  tryCatch(DBI::dbIsValid(result), error = function(e) {
    tryCatch(is.logical(DBI::dbHasCompleted(result)), error = function(e) FALSE)
  })
}

only_needed <- function(table, columns, needed, env) {
  is_outside <- function(name) name != "." && exists(name, env) && !is.function(get(name, env))
  # A dot needs all the columns, and with them a name that is misspelt gets a better message.
  if (!all(vapply(setdiff(needed, columns), is_outside, TRUE))) return(table)
  dplyr::select(table, dplyr::any_of(needed))
}

chunks_of_function <- function(next_chunk) {
  required <- !nzchar(vapply(formals(next_chunk), deparse1, ""))
  if (is.primitive(next_chunk) || any(required & names(formals(next_chunk)) != "...")) {
    fail("`data` is a function that needs arguments. Give a data frame, or a function that ",
         "returns the next chunk each time that it is called with none.")
  }
  next_chunk <- past_empty_chunks(next_chunk)
  waiting <- list()
  list(
    like = function() (waiting <<- list(next_chunk()))[[1]],
    open = function(needed, env) NULL,
    read = function() {
      on.exit(waiting <<- list())
      if (length(waiting)) waiting[[1]] else next_chunk()
    },
    close = function() NULL
  )
}

most_empty_chunks <- 100
seconds_of_empty_chunks <- 5

is_empty_chunk <- function(rows) is.data.frame(rows) && !nrow(rows)

# An empty chunk may be a gap, or the end of a function that never gives NULL. So the function is
# asked again, and has ended if it gives no more rows, fails, or starts over.
past_empty_chunks <- function(next_chunk) {
  force(next_chunk)
  first <- NULL
  function() {
    rows <- next_chunk()
    if (is_empty_chunk(rows)) {
      rows <- tryCatch(suppressWarnings(skip_empty_chunks(next_chunk)), error = function(e) {
        message("An empty chunk was taken as the end, since the next call failed: ",
                conditionMessage(e), ". To end plainly, return NULL.")
      })
      if (is.data.frame(rows) && identical(utils::head(rows), first)) {
        # Run on, to leave it at its start as it was found.
        while (NROW(next_chunk())) next
        return(NULL)
      }
    }
    if (is.null(first) && is.data.frame(rows)) first <<- utils::head(rows)
    rows
  }
}

skip_empty_chunks <- function(next_chunk) {
  started <- proc.time()[["elapsed"]]
  for (count in seq_len(most_empty_chunks)) {
    rows <- next_chunk()
    if (!is_empty_chunk(rows)) return(rows)
    if (proc.time()[["elapsed"]] - started > seconds_of_empty_chunks) {
      message(count + 1, " empty chunks in a row were taken as the end. To end plainly, return ",
              "NULL.")
      break
    }
  }
}
