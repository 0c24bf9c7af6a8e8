library(testthat)
library(crmgraphex)

test_check("crmgraphex")
