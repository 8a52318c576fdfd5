# Reads Arrow's tables and datasets for R/chunk-sources.R. A batch may be a whole table, so it is
# cut to the size of a chunk.

chunks_of_arrow <- function(data) {
  reader <- batch <- NULL
  done <- 0
  list(
    like = function() as.list(stats::setNames(nm = names(data))),
    open = function(needed, env) {
      needed <- only_needed(data, names(data), needed, env)
      reader <<- row_group_reader(data, names(needed))
      if (is.null(reader)) reader <<- arrow::as_record_batch_reader(needed)
    },
    read = function() {
      while (is.null(batch) || done >= batch$num_rows) {
        batch <<- reader$read_next_batch()
        done <<- 0
        if (is.null(batch)) return(NULL)
      }
      size <- min(batch$num_rows - done, chunk_rows(batch$num_columns))
      done <<- done + size
      as.data.frame(batch$Slice(done - size, size))
    },
    close = function() if (!is.null(reader)) reader$Close()
  )
}

# Arrow's own reader runs ahead until it holds the whole dataset, so Parquet files are read here a
# row group at a time. NULL for other data, or if it is in doubt where some column comes from.
row_group_reader <- function(data, columns) {
  open_file <- function(path) arrow::ParquetFileReader$create(data$filesystem$OpenInputFile(path))
  doubt <- function(condition) FALSE
  plain <- tryCatch(is_plain_parquet(data, columns, open_file), error = doubt, warning = doubt)
  if (plain) read_files(data$files, data$schema[columns], open_file)
}

read_files <- function(paths, schema, open_file) {
  file <- NULL
  group <- 0
  read_next <- function() {
    # R's collector does not see the memory that the last row group holds.
    if (group > 0) gc(full = FALSE)
    while (is.null(file) || group == file$num_row_groups) {
      if (!is.null(file)) paths <<- paths[-1]
      if (!length(paths)) return(NULL)
      file <<- open_file(paths[1])
      group <<- 0
    }
    group <<- group + 1
    read_row_group(file, group - 1, partition_of(paths[1]), schema)
  }
  list(read_next_batch = read_next, Close = function() NULL)
}

# Whether every column is in all the files, or in all their paths. Arrow can be told to read paths
# in other ways, so it must count as many rows with each value as our reading of them gives.
is_plain_parquet <- function(data, columns, open_file) {
  if (!inherits(data, "FileSystemDataset") || data$format$type != "parquet") return(FALSE)
  partitions <- lapply(data$files, partition_of)
  parted <- intersect(columns, unlist(lapply(partitions, names)))
  rows <- vapply(data$files, function(path) {
    file <- open_file(path)
    if (all(setdiff(columns, parted) %in% names(file$GetSchema()))) as.double(file$num_rows) else NA
  }, 0)
  !anyNA(rows) && all(vapply(parted, function(name) {
    values <- vapply(partitions, `[[`, "", name)
    counts <- vapply(unique(values), count_partition, 0, data, name)
    all(counts == rowsum(rows, match(values, unique(values))))
  }, NA))
}

count_partition <- function(value, data, name) {
  field <- arrow::Expression$field_ref(name)
  same <- if (is.na(value)) arrow::Expression$create("is_null", field) else
    field == arrow::Expression$scalar(arrow::Scalar$create(value)$cast(data$schema[[name]]$type))
  as.double(arrow::Scanner$create(data, filter = same)$CountRows())
}

# The values in a path such as "country=fr/part-0.parquet", by their columns, the innermost first.
partition_of <- function(path) {
  folders <- grep("=", strsplit(dirname(path), "/", fixed = TRUE)[[1]], fixed = TRUE, value = TRUE)
  decoded <- function(parts) as_utf8(vapply(parts, utils::URLdecode, "", USE.NAMES = FALSE))
  values <- decoded(sub("^[^=]*=", "", folders))
  rev(stats::setNames(replace(values, values == "__HIVE_DEFAULT_PARTITION__", NA),
                      decoded(sub("=.*", "", folders))))
}

# With the columns and the types of a `schema`.
read_row_group <- function(file, group, partition, schema) {
  own <- file$GetSchema()
  places <- which(names(own) %in% names(schema))
  # Parquet numbers the leaves of nested columns, so beside one of those all are read.
  flat <- own$num_fields == file$num_columns && length(places)
  rows <- file$ReadRowGroup(group, if (flat) places - 1L)
  columns <- lapply(stats::setNames(nm = names(schema)), function(name) {
    column <- if (!name %in% names(partition)) rows[[name]] else
      arrow::chunked_array(rep(partition[[name]], rows$num_rows))
    column$cast(schema[[name]]$type)
  })
  do.call(arrow::arrow_table, columns)
}
