# Prints conda-forge's names for the packages that DESCRIPTION imports, suggests or enhances.
listed <- unlist(strsplit(read.dcf("DESCRIPTION", c("Imports", "Suggests", "Enhances")), ","))
in_base <- rownames(installed.packages(priority = "base"))
# Arrow is large, and `make test-databases` tests it.
packages <- setdiff(trimws(sub("[(].*", "", listed)), c(in_base, "arrow"))
cat(paste0("r-", tolower(packages)))
