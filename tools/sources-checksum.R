# Prints one checksum of everything that the engine's jar is built from.
modules <- c("java/engine", "java/bundle")
sources <- c("java/pom.xml", file.path(modules, "pom.xml"),
             list.files(file.path(modules, "src/main"), recursive = TRUE, full.names = TRUE))
sources <- sort(sources, method = "radix")
listing <- tempfile()
writeBin(charToRaw(paste(sources, tools::md5sum(sources), collapse = "\n")), listing)
cat(tools::md5sum(listing))
