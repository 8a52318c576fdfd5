# The JVM starts at first use, so that results print without Java and a parent process that has
# not used the engine can still fork.
engine <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  # rJava sets this same heap as it loads, so only now can it be told from a user's choice.
  engine$chose_512m <- !isNamespaceLoaded("rJava") && "-Xmx512m" %in% getOption("java.parameters")
  register_with_peers()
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
  engine$memory <- memory_limit()
  room <- address_room()
  if (rJava::.jniInitialized) {
    if (jvm_was_inherited()) stop_forked()
  } else {
    parameters <- jvm_parameters(chosen, engine$memory)
    tryCatch(rJava::.jinit(parameters = parameters),
             error = function(e) stop_java(conditionMessage(e)))
  }
  version <- rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version")
  if (as.numeric(version) < 17) stop_java(paste0("R is using Java ", version, "."))
  jar <- system.file("java", "engine.jar", package = "crossEstimation")
  if (!nzchar(jar)) {
    fail("The package was installed without its Java engine. Install it again, and let its ",
         "configure script run.")
  }
  native <- native_library(room)
  engine$session <- load_session(readable_by_java(jar), native)
  readable <- nzchar(native$path) && rJava::.jcall(engine$session, "Z", "readsMemory")
  engine$address_of <- if (readable) native$address_of
  engine$pid <- Sys.getpid()
  engine$depth <- 0L
}

# Outside a UTF-8 locale, Java may be unable to spell a path that is not ASCII.
readable_by_java <- function(file) {
  finds <- function(path) rJava::.jcall(rJava::.jnew("java/io/File", path), "Z", "exists")
  if (is_ascii(file) || finds(file)) return(file)
  copy <- temporary_copy(file)
  if (!finds(copy)) {
    fail("Java cannot read the package's folder, or R's temporary one, since their paths are not ",
         "ASCII. Start R in a UTF-8 locale, as with LC_ALL=C.UTF-8.")
  }
  copy
}

temporary_copy <- function(file) {
  copy <- tempfile("engine", tempdir(TRUE), sub(".*[.]", ".", file))
  file.copy(file, copy)
  copy
}

# The `path` of the library that `configure` compiled, or else why it is `absent`.
native_library <- function(address.room) {
  without <- function(...) list(path = "", absent = paste0(...))
  file <- system.file("native", "crossEstimation.so", package = "crossEstimation")
  if (!nzchar(file)) {
    return(without("the package's native library was not built at installation, which needs a C ",
                   "compiler and a JDK, and a system other than Windows"))
  }
  # OpenBLAS waits for ever where it cannot reserve a thread's buffer.
  if (is.finite(address.room)) return(without("a BLAS is not safe to call under `ulimit -v`"))
  # Java gives a library to one class loader only, and a package that is loaded again has another.
  if ("crossEstimation" %in% names(getLoadedDLLs())) file <- temporary_copy(file)
  file <- readable_by_java(file)
  tryCatch(list(path = file, absent = "", address_of = dyn.load(file)$address_of),
           error = function(e) without(conditionMessage(e)))
}

# The engine has a class loader of its own, which a plain one loads without touching the class path.
load_session <- function(jar, native) {
  uri <- rJava::.jcall(rJava::.jnew("java/io/File", jar), "Ljava/net/URI;", "toURI")
  urls <- rJava::.jarray(list(rJava::.jcall(uri, "Ljava/net/URL;", "toURL")), "java/net/URL")
  plain <- rJava::.jnew("java/net/URLClassLoader", urls, rJava::.jnull("java/lang/ClassLoader"))
  loader <- rJava::.jnew("io/github/crossestimation/bridge/EngineLoader", jar, native$path,
                         native$absent, class.loader = plain)
  rJava::.jcall(loader, "Ljava/lang/Object;", "openSession")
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

stop_java <- function(found, windows = .Platform$OS.type == "windows") {
  fail("crossEstimation needs Java 17 or newer, and the R package rJava. Install them (Debian or ",
       "Ubuntu: `apt install default-jre-headless r-cran-rjava`; elsewhere a JDK such as ",
       "Temurin), ", if (windows) "set JAVA_HOME to Java's folder" else "run `R CMD javareconf`",
       ", and restart R.\nWhat went wrong: ", found)
}
