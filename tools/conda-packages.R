# Prints conda-forge's names for the packages that DESCRIPTION imports or suggests.
listed <- unlist(strsplit(read.dcf("DESCRIPTION", c("Imports", "Suggests")), ","))
in_base <- rownames(installed.packages(priority = "base"))
packages <- setdiff(trimws(sub("[(].*", "", listed)), in_base)
cat(paste0("r-", tolower(packages)))
