# The JVM starts at first use, so that results print without Java and a parent process that has
# not used the engine can still fork.
engine <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  # rJava sets this same heap as it loads, so only now can it be told from a user's choice.
  engine$chose_512m <- !isNamespaceLoaded("rJava") && "-Xmx512m" %in% getOption("java.parameters")
}

engine_session <- function() {
  if (is.null(engine$session)) start_engine()
  if (engine$pid != Sys.getpid()) stop_forked()
  engine$session
}

start_engine <- function() {
  chosen <- getOption("java.parameters")
  if (isNamespaceLoaded("rJava") && !engine$chose_512m && identical(chosen, "-Xmx512m")) {
    chosen <- NULL
  }
  tryCatch(loadNamespace("rJava"), error = function(e) stop_java(conditionMessage(e)))
  if (rJava::.jniInitialized) {
    if (jvm_was_inherited()) stop_forked()
  } else {
    tryCatch(rJava::.jinit(parameters = jvm_parameters(chosen)),
             error = function(e) stop_java(conditionMessage(e)))
  }
  version <- rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  if (as.numeric(version) < 17) stop_java(paste0("R is using Java ", version, "."))
  jars <- list.files(system.file("java", package = "crossEstimation"), "\\.jar$", full.names = TRUE)
  if (!length(jars)) {
    fail("The package was installed without its Java engine. Install it again, and let its ",
         "configure script run.")
  }
  rJava::.jaddClassPath(jars)
  engine$session <- rJava::.jnew("io/github/crossestimation/bridge/Session")
  engine$pid <- Sys.getpid()
  engine$depth <- 0L
}

jvm_parameters <- function(chosen) {
  given <- paste(c(chosen, Sys.getenv(c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"))), collapse = " ")
  c("-XX:+IgnoreUnrecognizedVMOptions", # so that an old Java lives to be told it is too old
    "-XX:-UsePerfData", # it would leave a file in the temp folder
    if (!grepl("-Xm[xs]|RAM|HeapSize", given)) "-XX:InitialRAMPercentage=4",
    if (!grepl("-Xmx|MaxRAM|MaxHeapSize", given)) "-XX:MaxRAMPercentage=75",
    # The engine holds few, large arrays, and this collector keeps the process smallest.
    if (!grepl("-XX:\\+Use\\w+GC", given)) "-XX:+UseSerialGC",
    if (offers_huge_pages()) "-XX:+UseTransparentHugePages",
    chosen)
}

# They speed up passes over large matrices; asking where there are none would print a warning.
offers_huge_pages <- function() {
  setting <- "/sys/kernel/mm/transparent_hugepage/enabled"
  file.access(setting, 4) == 0 && any(grepl("[madvise]", readLines(setting), fixed = TRUE))
}

# A forked child has its parent's JVM but none of that JVM's threads.
jvm_was_inherited <- function() {
  threads <- Sys.glob("/proc/self/task/*/comm")
  if (length(threads)) {
    name_of <- function(file) tryCatch(readLines(file), condition = function(e) "")
    return(!any(grepl("^VM Thread|^Signal Reporter", unlist(lapply(threads, name_of)))))
  }
  .Platform$OS.type == "unix" && isNamespaceLoaded("parallel") &&
    get("isChild", asNamespace("parallel"))()
}

stop_forked <- function() {
  fail("This process was forked (by mclapply, say) after Java had started in its parent, and Java ",
       "would hang here. Use parallel::makeCluster() with parLapply(), or fork before the first ",
       "call that uses Java. A single call already uses every core.")
}

stop_java <- function(found) {
  fail("crossEstimation needs Java 17 or newer, and the R package rJava. Install them (Debian or ",
       "Ubuntu: `apt install default-jre-headless r-cran-rjava`; elsewhere a JDK such as ",
       "Temurin), run `R CMD javareconf`, and restart R.\nWhat went wrong: ", found)
}
