# The options that Java is started with. A JVM that cannot start hangs or kills R, so the heap is
# sized by the limits in force, and the user's own options are tried first.

megabyte <- 2^20

# Under `ulimit -v`, what Java reserves beside its heap: code, classes, stacks, and an arena of
# malloc's for each thread. A JVM whose malloc fails kills R, so none of it may be lacking.
address_overhead <- function() {
  cores <- max(1, length(Sys.glob("/sys/devices/system/cpu/cpu[0-9]*")))
  allowed <- suppressWarnings(as.integer(Sys.getenv("MALLOC_ARENA_MAX")))
  arenas <- min(if (isTRUE(allowed > 0)) allowed else 8 * cores, 18 + cores)
  (650 + 64 * arenas) * megabyte
}

# Java compiles these once, and not again inside each caller, which would keep one core busy through
# the first dozens of fits. All are the engine's own.
compiled_once <- c(
  paste0("linalg.", c("Vectors::add*", "Vectors::dot*", "Vectors::transposeFour", "Matrices::add*",
                      "BlasTile::addTo", "Cholesky::append*", "Cholesky::substitute*",
                      "Cholesky::remove")),
  paste0("products.*::", c("fill", "screenedGradient")),
  paste0("solvers.", c("*::sweep*", "*::minimize*", "*::solve", "*::admit*", "PathWalker::advance",
                       "ActiveSetNewton::append*", "ActiveSetNewton::move", "WorkingSet::compute",
                       "WorkingSet::refresh*"))
)
quick_start <- paste0("-XX:CompileCommand=",
                      c("quiet", paste0("dontinline,io.github.crossestimation.", compiled_once)))

jvm_parameters <- function(chosen, memory) {
  if (!is.null(chosen) && (!is.character(chosen) || anyNA(chosen))) {
    fail("`options(java.parameters)` must be text such as \"-Xmx8g\", but is ",
         describe(chosen), ".")
  }
  inherited <- Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))
  given <- unlist(strsplit(c(chosen, inherited), "\\s+(?=-)", perl = TRUE))
  gives <- function(pattern) any(grepl(pattern, given))
  room <- address_room()
  check_sizes(given, room)
  least <- max(0, option_bytes(given, "-Xms"))
  parameters <- c(
    "-XX:+IgnoreUnrecognizedVMOptions", # so that an old Java lives to be told it is too old
    "-XX:-UsePerfData", # it would leave a file in the temp folder
    if (!gives("-Xm[xs]|RAM|HeapSize") && is.infinite(room)) "-XX:InitialRAMPercentage=4",
    if (!gives("-Xmx|MaxRAM|MaxHeapSize")) default_heap(room, memory, least),
    if (is.finite(room)) c("-XX:CompressedClassSpaceSize=128m", "-XX:ReservedCodeCacheSize=96m"),
    # The engine holds few, large arrays, and this collector keeps the process smallest.
    if (!gives("-XX:\\+Use\\w+GC")) "-XX:+UseSerialGC",
    if (offers_huge_pages()) "-XX:+UseTransparentHugePages",
    # CRAN allows two cores, and Java sizes its compilers by those that it sees.
    if (is_being_checked()) "-XX:ActiveProcessorCount=2",
    quick_start,
    # A thread that needs a collection must outwait the others' calls of the BLAS.
    "-XX:+UnlockDiagnosticVMOptions", "-XX:GCLockerRetryAllocationCount=10000",
    "--enable-native-access=ALL-UNNAMED", # from Java 24 on, loading jblas warns without it
    chosen
  )
  harmless <- "^$|^-D|^-Xmx([0-9]{1,2}[gG]|[0-9]{2,5}[mM])$"
  if (!all(grepl(harmless, c(chosen, inherited)))) try_starting(parameters, given)
  parameters
}

# R keeps its own copy of the data, so a third of what is free now is left to it. Where Linux does
# not say what is free, Java finds the machine's memory itself.
default_heap <- function(room, memory, least = 0) {
  if (is.infinite(memory) && is.infinite(room)) return("-XX:MaxRAMPercentage=67")
  heap <- 2 / 3 * min(memory - process_size("VmRSS"), room)
  sprintf("-Xmx%.0fm", ceiling(max(32 * megabyte, least, heap) / megabyte))
}

# The address space that `ulimit -v` or `ulimit -d` leaves for a heap.
address_room <- function() {
  limits <- read_quietly("/proc/self/limits")
  limit <- function(name) min(Inf, first_number(limits, paste0("^", name, " +")), na.rm = TRUE)
  min(limit("Max address space") - process_size("VmSize") - address_overhead(),
      limit("Max data size") - process_size("VmData") - 275 * megabyte)
}

# The least of the machine's memory and the limits of this process's control groups, in bytes.
memory_limit <- function(root = "") {
  groups <- read_quietly(file.path(root, "proc/self/cgroup"))
  paths <- sub("^[^/]*", "", grep("^0::|[:,]memory[:,]", groups, value = TRUE))
  folders <- unique(c("", unlist(lapply(strsplit(paths, "/"), function(steps) {
    Reduce(file.path, steps, accumulate = TRUE)
  }))))
  files <- paste0(root, "/sys/fs/cgroup", c(paste0(folders, "/memory.max"),
                                            paste0("/memory", folders, "/memory.limit_in_bytes")))
  min(Inf, 1024 * first_number(read_quietly(file.path(root, "proc/meminfo")), "^MemTotal: +"),
      vapply(files, function(file) first_number(read_quietly(file), "^"), 0), na.rm = TRUE)
}

process_size <- function(field) {
  size <- first_number(read_quietly("/proc/self/status"), paste0("^", field, ":\\s+"))
  if (is.na(size)) 0 else 1024 * size
}

read_quietly <- function(file) if (file.access(file, 4) == 0) readLines(file, warn = FALSE)

first_number <- function(lines, before) {
  pattern <- paste0(before, "([0-9]+).*")
  as.numeric(sub(pattern, "\\1", grep(pattern, lines, value = TRUE))[1])
}

option_bytes <- function(options, flag) {
  sizes <- tolower(substring(options[startsWith(options, flag)], nchar(flag) + 1))
  power <- match(sub("^[0-9]*", "", sizes), c("k", "m", "g", "t"), 0)
  as.numeric(sub("[kmgt]$", "", sizes)) * 1024^power
}

check_sizes <- function(options, room) {
  for (option in options[grepl("^-X(mx|ms|mn|ss)", options)]) {
    if (!grepl("^-X..[0-9]+[kKmMgGtT]?$", option)) {
      fail("Java cannot start with the option \"", option, "\". A size is a whole number and a ",
           "letter, as in \"-Xmx1500m\" or \"-Xmx2g\". Correct `options(java.parameters)`.")
    }
  }
  heap <- max(32 * megabyte, option_bytes(options, "-Xmx"), option_bytes(options, "-Xms"))
  if (heap > room) {
    fail("Java cannot start: its heap needs ", format_count(heap / megabyte), " MB, and `ulimit` ",
         "leaves it ", format_count(max(0, room) / megabyte), " MB of address space. Raise ",
         "`ulimit -v`, ask for a smaller heap in `options(java.parameters)`, or start R with the ",
         "environment variable MALLOC_ARENA_MAX=2, which saves about 1 GB.")
  }
}

# Starts and stops a Java of its own, less the options that would act on the world or wait for it.
try_starting <- function(parameters, given) {
  java <- c(Sys.glob(file.path(Sys.getenv("JAVA_HOME"), "bin", c("java", "java.exe"))),
            Sys.which("java"))[1]
  if (!nzchar(java)) return()
  tried <- parameters[!grepl("^-(agent|javaagent|Xrun|Xlog|verbose|XX:StartFlight)", parameters)]
  said <- suppressWarnings(system2(java, c(shQuote(tried[startsWith(tried, "-")]), "-version"),
                                   stdout = TRUE, stderr = TRUE, timeout = 30))
  if (isTRUE(attr(said, "status") != 0)) {
    fail("Java cannot start with the options ", quote_labels(given), ". Correct ",
         "`options(java.parameters)`, or JAVA_TOOL_OPTIONS. Java said: ",
         paste(utils::head(said[nzchar(said)], 3), collapse = " "))
  }
}

# They speed up passes over large matrices; asking where there are none would print a warning.
offers_huge_pages <- function() {
  any(grepl("[madvise]", read_quietly("/sys/kernel/mm/transparent_hugepage/enabled"), fixed = TRUE))
}
