draws_of <- function(...) as.data.frame(briefly(fit_network, ...), weights = TRUE)

test_that("every form of a network gives the same draws", {
  skip_if_not_installed("igraph")
  expected <- draws_of(edges)
  graph <- igraph::graph_from_edgelist(edges, directed = FALSE)
  sparse <- igraph::as_adjacency_matrix(graph)
  named <- as.matrix(sparse)
  dimnames(named) <- rep(list(seq_len(nrow(named))), 2)
  frame <- data.frame(from = factor(edges[, 1]), to = edges[, 2])
  write.csv(frame, path <- tempfile(fileext = ".csv"), row.names = FALSE)
  forms <- list(
    graph,
    sparse,
    Matrix::forceSymmetric(sparse),
    as.matrix(sparse) > 0,
    named,
    frame,
    path
  )
  for (form in forms) {
    expect_identical(draws_of(form), expected)
  }
})

test_that("every form of a two-mode network gives the same draws", {
  skip_if_not_installed("igraph")
  pairs <- simulate_two_mode(ggp(0.3, 1, 8), ggp(0.3, 1, 8), seed = 1)$edges
  pairs <- data.frame(plant = paste0("p", pairs$source), bee = paste0("b", pairs$target))
  graph <- igraph::graph_from_data_frame(pairs, directed = FALSE)
  graph <- igraph::set_vertex_attr(graph, "type", value = startsWith(igraph::V(graph)$name, "b"))
  expected <- draws_of(pairs, list("mgg", "ggp"), two_mode = TRUE)
  for (form in list(graph, table(pairs), Matrix::Matrix(unclass(table(pairs)), sparse = TRUE))) {
    expect_identical(draws_of(form, list("mgg", "ggp"), two_mode = TRUE), expected)
  }
})

test_that("labels stay as they were written", {
  pairs <- data.frame(from = c(1e5, 1e5, 3, 3), to = c(2, 3, 2, 4))
  expect_setequal(node_weights(briefly(fit_network, pairs, trace = 1e5))$label, c("100000", 2:4))
  latin <- iconv("G\u00f6r\u00fcr", "UTF-8", "latin1")
  pairs <- cbind(c(latin, "G\u00f6r\u00fcr", "NA"), c("a", "NA", "a"))
  expect_setequal(node_weights(briefly(fit_network, pairs))$label, c("G\u00f6r\u00fcr", "a", "NA"))
})

test_that("every form of counts gives the same sample", {
  items <- rep(paste0("s", seq_along(counts)), counts)
  spectrum <- list(table(counts), spectrum = TRUE)
  forms <- list(
    counts,
    table(items),
    c(table(items)),
    items,
    factor(items),
    as.data.frame(table(items))
  )
  for (form in c(lapply(forms, list), list(spectrum))) {
    input <- do.call(briefly, c(fit_species, form, model = "ggp", no_report = TRUE))$summary$input
    expect_equal(c(input$species, input$items), c(56, 153))
  }
})

test_that("vegan's BCI is read as it is", {
  skip_if_not_installed("vegan")
  data("BCI", package = "vegan", envir = environment())
  for (form in list(BCI, as.matrix(BCI))) {
    input <- briefly(fit_species, form, "ggp")$summary$input
    expect_equal(c(input$species, input$items), c(225, sum(BCI)))
  }
  input <- briefly(fit_species, BCI, "ggp", incidence = TRUE)$summary$input
  expect_equal(c(input$species, input$units, input$presences), c(225, 50, sum(BCI > 0)))
  expect_refused(fit_species(t(BCI)), "species_in = \"rows\"")
})

test_that("an argument that does not apply is refused, and not ignored", {
  expect_refused(fit_network(edges, incidence = TRUE), "only for species")
  expect_refused(fit_species(counts, two_mode = TRUE), "only for networks")
  expect_refused(fit_network(1 - diag(3), drop_rows = 1), "only for files and data frames")
  expect_refused(load_result(tempfile(), draws = 5), "`draws` does not apply")
  expect_refused(compare_models(edges, splits = NULL), "`splits` must be one number")
})

test_that("doubts and refusals are in R's words", {
  first_warning <- function(call) tryCatch(call, crmgraphex_warning = conditionMessage)
  expect_match(
    first_warning(fit_species(c(a = 5, b = 3, c = 1, d = 1, Total = 10))),
    "`Total` holds the sum"
  )
  expect_refused(fit_network(matrix(1, 3, 4)), "two_mode = TRUE")
  expect_refused(fit_network(edges, draws = 1.5), "`draws`")
  expect_refused(fit_network(edges, drwas = 5), "drwas")
  expect_refused(fit_network(edges, chains = 1e9), "chains")
  expect_refused(fit_network(edges, "mg"), "there is no model")
  expect_refused(fit_network(edges, "mgg", 5), "a name of its own")
  expect_refused(fit_network(list(1, 2)), "a network must be")
  expect_refused(fit_network(cbind(c(1, 2, NA), 2:4)), "line 4")
  expect_refused(fit_species(c(3, -1, 2)), "-1")
  expect_refused(fit_network(tempfile()), "cannot", class = "file")
})
