# Plants faults in the engine with PIT, and prints the share that the JUnit tests catch in each
# package. Fails if any share is under 80%. The arguments name classes, as in `Fieller 'Cox*'`.
#
# SAMPLE=0.1 takes that share of the methods' names, drawn from SEED (1 by default). THREADS sets
# how many mutants run at once. java/engine/target/pit-reports shows each survivor on its line.
setting <- function(name, default) as.numeric(Sys.getenv(name, default))
maven <- function(...) {
  status <- system2("mvn", c("-B -ntp -q -Dstyle.color=never -f java -pl engine -Pmutants", ...))
  if (status != 0) quit(status = status)
}
packages <- c("scores", "estimand", "infer", "missing")
classes <- if (length(commandArgs(TRUE))) commandArgs(TRUE) else "*"
targets <- outer(paste0("io.github.crossestimation.", packages, "."),
                 c(classes, paste0(classes, "$*")), paste0)
maven("test-compile")

# A name stands for all its methods, and for the lambdas inside them. `new` is the constructors'.
files <- list.files(file.path("java/engine/target/classes/io/github/crossestimation", packages),
                    full.names = TRUE)
listing <- system2("javap", c("-p", shQuote(files)), stdout = TRUE)
methods <- regmatches(listing, regexpr("(?<= )\\w+(?=\\()", listing, perl = TRUE))
methods <- sort(unique(c("new", methods)), method = "radix")
set.seed(setting("SEED", 1))
skipped <- methods[runif(length(methods)) >= setting("SAMPLE", 1)]
excluded <- c(sub("^new$", "<init>", skipped), paste0("lambda$", skipped, "$*"))
option <- function(name, values) shQuote(paste0("-D", name, "=", paste(values, collapse = ",")))
maven("org.pitest:pitest-maven:mutationCoverage", option("targetClasses", targets),
      option("threads", setting("THREADS", 1)),
      if (length(skipped)) option("excludedMethods", excluded))

# A line holds the file, the class, the mutator, the method, the line and the verdict.
lines <- strsplit(readLines("java/engine/target/pit-reports/mutations.csv"), ",")
package <- vapply(strsplit(vapply(lines, `[`, "", 2), ".", fixed = TRUE), `[`, "", 4)
killed <- !vapply(lines, `[`, "", 6) %in% c("SURVIVED", "NO_COVERAGE")
counts <- rowsum(cbind(mutants = 1, killed), package)
shares <- counts[, "killed"] / counts[, "mutants"]
print(data.frame(counts, share = sprintf("%.1f%%", 100 * shares)))
quit(status = as.integer(any(shares < 0.8)))
