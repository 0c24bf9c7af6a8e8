fit <- briefly(fit_network, edges)

test_that("a seed gives the command's draws, and each opens the other's folder", {
  write.table(edges, path <- tempfile(), row.names = FALSE, col.names = FALSE)
  command("fit", path, "-o", theirs <- tempfile(), flags = short)
  stored <- read.csv(file.path(theirs, "draws.csv"))
  expect_equal(
    as.data.frame(fit)[c("beta", "c", "eta")],
    stored[c("beta", "c", "eta")],
    tolerance = 1e-14
  )
  expect_identical(as.data.frame(quietly(load_result(theirs))), as.data.frame(fit))
  ours <- save_result(fit, tempfile())
  expect_true(all(command("report", ours) %in% capture.output(print(fit))))
  expect_refused(save_result(fit, ours), "force = TRUE", class = "exists")
})

test_that("posterior finds the same diagnostics", {
  skip_if_not_installed("posterior")
  theirs <- posterior::summarise_draws(posterior::as_draws_df(fit), "mean", "rhat")
  ours <- summary(fit)$parameters
  expect_equal(as.numeric(theirs$mean[1:4]), ours$mean)
  expect_equal(as.numeric(theirs$rhat[1:4]), ours$rhat)
})

test_that("a fit with no predictive check gains none from readRDS", {
  bare <- quietly(fit_network(edges, seed = 1, warmup = 10, draws = 12, no_report = TRUE))
  expect_null(ask(through_rds(bare), "summary")$summary[["predictive"]])
  expect_type(ask(through_rds(fit), "summary")$summary[["predictive"]], "list")
})

test_that("results outlive saveRDS", {
  again <- through_rds(fit)
  expect_identical(node_weights(again), node_weights(fit))
  expect_identical(predict(again, size = 2, seed = 1), predict(fit, size = 2, seed = 1))
  expect_identical(
    readLines(write_report(again, tempfile())),
    readLines(write_report(fit, tempfile()))
  )
  comparison <- briefly(compare_models, edges, splits = 2)
  saved <- quietly(load_result(save_result(through_rds(comparison), tempfile())))
  expect_identical(summary(saved)$ranking, as.data.frame(comparison))
  part <- model_fit(comparison, "ggp")
  expect_identical(as.data.frame(through_rds(part)), as.data.frame(part))
})

test_that("a result outlives its output folder, and keeps none of the user's files", {
  new <- briefly(fit_network, edges, output = folder <- tempfile())
  expect_setequal(names(new$files), list.files(folder, recursive = TRUE))
  writeLines("mine", file.path(folder, "notes.txt"))
  again <- briefly(fit_network, edges, output = folder, force = TRUE)
  expect_false("notes.txt" %in% names(again$files))
  unlink(folder, recursive = TRUE)
  expect_identical(as.data.frame(through_rds(new)), as.data.frame(fit))
})

test_that("a Dirichlet process predicts its closed forms", {
  fit <- briefly(fit_species, counts, "ggp", sigma = 0, prior = list(eta = 30), further = 500)
  futures <- predict(fit, c(20, 500), futures = 4000, summary = FALSE, seed = 1)
  expect_mean(futures[, "500"], sum(30 / (183 + 0:499)))
  expect_equal(predict(fit, c(20, 500), futures = 4000, seed = 1)$mean, unname(colMeans(futures)))
  expect_equal(predict(fit)$further, 500)
  expect_equal(crm_at(fit, 24), ggp(0, 1, 30))
  rate <- 1 + exp(as.data.frame(fit)$ln_u[24])
  expect_equal(mean(unseen_crm(fit, 24)), 30 / rate)
  expect_mean(seen_weights(fit, 24, rep(9, 5000), seed = 1), 9 / rate)
  expect_refused(crm_at(fit, 25), "only 24 draws")
  expect_refused(predict(fit, furhter = 5), "furhter")
})

test_that("the CRM at a draw has that draw's values", {
  expect_equal(crm_at(fit, 13), with(as.data.frame(fit)[13, ], mgg(beta, c, eta)))
  flexible <- briefly(fit_species, counts, "flexible")
  expect_equal(exp(ln_kappa(crm_at(flexible, 5), 1, 1)), as.data.frame(flexible)$frequency_1[5])
})

test_that("every result can be plotted", {
  pdf(NULL)
  on.exit(dev.off())
  species <- briefly(fit_species, counts)
  two_mode <- briefly(
    fit_network,
    simulate_two_mode(ggp(0.3, 1, 8), ggp(0.3, 1, 8), seed = 1),
    two_mode = TRUE
  )
  for (result in list(fit, species, two_mode)) {
    for (which in c("degrees", "trace", "intensity")) {
      expect_silent(plot(result, which, main = "own"))
    }
  }
  plot(species)
  expect_gt(par("usr")[2], 11 * 153)
  expect_silent(plot(briefly(compare_models, edges)))
  expect_refused(plot(fit, "accumulation"), "degrees")
})
