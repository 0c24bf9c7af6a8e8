test_that("a forecast is the command's, and can be asked more after saveRDS", {
  forecast <- quietly(forecast_species(counts, further = 300, seed = 1, draws = 100, threads = 2))
  again <- through_rds(forecast)
  expect_equal(predict(again, 300), predict(forecast))
  expect_equal(predict(again, seen = 0)$mean, 1 - forecast$summary$coverage$mean)
  expect_gt(predict(again, coverage = 0.9)$median, 0)
  expect_refused(predict(again, 5, seen = 1), "just one")
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(forecast))
  writeLines(c("count", counts), path <- tempfile())
  command(
    "forecast",
    path,
    "-o",
    folder <- tempfile(),
    flags = list(further = 300, seed = 1, draws = 100)
  )
  expect_identical(predict(quietly(load_result(folder))), predict(forecast))
})

test_that("two cliques that share a node are found, with their missing link", {
  cliques <- rbind(t(combn(1:10, 2)), t(combn(10:19, 2)))[-1, ]
  found <- quietly(find_communities(cliques, k = 2, seed = 1, threads = 2))
  members <- subset(as.data.frame(through_rds(found)), is_member)
  expect_setequal(
    lapply(split(as.numeric(members$label), members$community), sort),
    list(1:10 + 0, 10:19 + 0)
  )
  expect_equal(summary(found)$communities$size, c(10, 10))
  best <- top_links(found, 1)
  expect_setequal(c(best$source, best$target), c("1", "2"))
  chances <- predict(found, cbind(1, c(2, 19)))$probability
  expect_equal(chances[1], best$probability)
  expect_lt(chances[2], chances[1])
  pdf(NULL)
  on.exit(dev.off())
  expect_silent(plot(found))
  write.table(cliques, path <- tempfile(), row.names = FALSE, col.names = FALSE)
  command("communities", path, "-k", "2", "-o", folder <- tempfile(), flags = list(seed = 1))
  expect_identical(as.data.frame(quietly(load_result(folder))), as.data.frame(found))
})
