# Prints conda-forge's names for the packages that DESCRIPTION imports, suggests or enhances.
listed <- unlist(strsplit(read.dcf("DESCRIPTION", c("Imports", "Suggests", "Enhances")), ","))
in_base <- rownames(installed.packages(priority = "base"))
packages <- setdiff(trimws(sub("[(].*", "", listed)), in_base)
cat(paste0("r-", tolower(packages)))
