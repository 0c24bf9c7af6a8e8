test_that("the code of the guide runs", {
  path <- Sys.getenv("GRAPHEX_GUIDE")
  skip_if(path == "", "GRAPHEX_GUIDE does not name the page")
  lines <- readLines(path, encoding = "UTF-8")
  fences <- startsWith(lines, "```")
  opening <- c("", lines[fences])[cumsum(fences) + 1]
  code <- parse(text = lines[opening == "```r" & !fences])
  expect_gt(length(code), 20)
  folder <- tempfile()
  dir.create(folder)
  home <- setwd(folder)
  on.exit(setwd(home))
  pdf(NULL)
  on.exit(dev.off(), add = TRUE)
  expect_output(
    quietly(source(exprs = code, local = new.env(), print.eval = TRUE)),
    "have converged"
  )
})
