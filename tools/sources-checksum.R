# Prints one checksum of everything that the engine's jars are built from.
sources <- c("pom.xml", "java/engine/pom.xml",
             list.files("java/engine/src/main", recursive = TRUE, full.names = TRUE))
sources <- sort(sources, method = "radix")
listing <- tempfile()
writeBin(charToRaw(paste(sources, tools::md5sum(sources), collapse = "\n")), listing)
cat(tools::md5sum(listing))
