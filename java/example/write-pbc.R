# Writes pbc.csv, which FromCsv.java reads. The data are from R's survival package.
pbc <- transform(survival::pbc, trt = c("penicillamine", "placebo")[trt])
write.csv(pbc, "pbc.csv", row.names = FALSE)
