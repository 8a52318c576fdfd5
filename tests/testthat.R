library(testthat)
library(crossEstimation)

test_check("crossEstimation")
