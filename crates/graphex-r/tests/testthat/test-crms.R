test_that("functions have their closed forms", {
  expect_equal(psi(mgg(beta = 0, c = 1, eta = 130), c(0, 3)), c(0, 130 * 2 / log(3)))
  crm <- gamma_process(tau = 2, eta = 3)
  points <- matrix(1:4, 2, dimnames = list(c("a", "b"), NULL))
  expect_equal(psi(crm, points), 3 * log1p(points / 2))
  expect_equal(psi_inv(crm, 3 * log(2)), 2)
  expect_equal(ln_kappa(crm, 1:3, 1), log(3) + lgamma(1:3) - 1:3 * log(3))
  expect_equal(intensity(crm, 0.5), 6 * exp(-1))
  expect_equal(c(mean(crm), mass_variance(crm), max_weight(crm)), c(1.5, 0.75, Inf))
  expect_equal(
    c(dtotal_mass(crm, 1), ptotal_mass(crm, 1)),
    c(dgamma(1, 3, 2), pgamma(1, 3, 2)),
    tolerance = 1e-6
  )
  expect_equal(tail_intensity(beta_process(1, 2), 0.1), 2 * log(10))
  expect_equal(tail_inv(beta_process(1, 2), 4, log = TRUE), -2)
  expect_equal(mean_clusters(crm, 10), sum(3 / (3 + 0:9)))
  expect_equal(next_item(crm, counts), 3 / 156)
  expect_equal(ln_eppf(crm, c(2, 1)), log(9 / 60))
  expect_equal(ln_eppf(crm, c(a = 1, b = 1, total = 2)), log(27 / 360))
  expect_equal(asymptote(stable_process(0.3), "psi_at_infinity")[["power"]], 0.3)
  expect_equal(c(mean(bfry(0.5, 3, 2, 10)), mean(beta_prime(0.5, 3, 2, 10))), c(20, 2.5))
})

test_that("combinators and functions of the user give the same CRM", {
  built <- rate_crm(scale_crm(tilt_crm(stable_process(0.5), 2), 2), 10) + gamma_process(1, 2)
  own <- crm_from_ln_intensity(function(ln_w) {
    log(5 * sqrt(2 / pi) + 2 * exp(pmin(0.5 * ln_w, 700))) - 1.5 * ln_w - exp(ln_w)
  })
  expect_equal(psi(through_rds(own), c(1, 50)), psi(built, c(1, 50)))
  mixed <- crm_mixture(c(0.2, 0.7), function(s) 2 * s / gamma(1 - s), function(ln_w) -exp(ln_w))
  expect_equal(psi(mixed, 2), psi(mgg(1, 1, 1, alpha = 0.7, tau = 0.2), 2))
  expect_output(print(built), "rate(scale(tilt(", fixed = TRUE)
})

test_that("draws have their laws, and set.seed governs them", {
  crm <- gamma_process(tau = 2, eta = 3)
  expect_mean(rtotal_mass(crm, 5000, seed = 1), 1.5)
  expect_mean(-diff(ferguson_klass(beta_process(1, 2), 5000, seed = 1)$ln_weight), 0.5)
  expect_mean(diff(psi(ggp(0.5, 1, 1), size_biased(ggp(0.5, 1, 1), 5000, seed = 1)$time)), 1)
  expect_mean(vapply(1:300, function(seed) max(rpartition(crm, 10, seed)), 0), sum(3 / (3 + 0:9)))
  expect_mean(vapply(1:300, function(seed) nrow(rfeatures(crm, 2, seed)), 0), 6 * log(1.5))
  sizes <- vapply(1:300, function(seed) nrow(simulate_network(crm, seed)$edges), 0)
  expect_mean(sizes, mean_edges(crm) + mean_loops(crm))
  expect_equal(dim(edge_exchangeable(crm, 7)), c(7, 2))
  set.seed(3)
  first <- rtotal_mass(crm, 2)
  expect_false(identical(rtotal_mass(crm, 2), first))
  set.seed(3)
  expect_identical(rtotal_mass(crm, 2), first)
})

test_that("a bad argument is an error that names it", {
  crm <- ggp(0.5, 1, 1)
  expect_refused(mgg(beta = -1, c = 2, eta = 1), "beta")
  expect_refused(mgg(beta = 1:2, c = 2, eta = 1), "`beta` must be one number")
  expect_refused(ggp(0.5, NA, 1), "`tau` must be one number, not NA")
  expect_refused(psi(crm, NA_real_), "NaN")
  expect_refused(psi(crm, factor(5)), "`t` must be numeric")
  expect_refused(psi(1, crm), "`crm` must be a CRM")
  expect_refused(ln_kappa(crm, 1.5, 1), "whole number")
  expect_refused(ferguson_klass(crm, 1e12), "n = 1000000000000")
  expect_refused(simulate_network(crm, singletons = TRUE), "only with `truncate`")
  expect_refused(rpartition(crm, 5, seed = -1), "`seed`")
  expect_refused(crm_from_ln_intensity(function(ln_w) 1), "one number for each point")
  expect_error(
    crm_from_ln_intensity(function(ln_w) stop(errorCondition("", class = "own"))),
    class = "own"
  )
})

test_that("no function of base R or of igraph is masked", {
  skip_if_not_installed("igraph")
  others <- c("base", "stats", "utils", "graphics", "grDevices", "methods", "igraph")
  expect_length(
    intersect(getNamespaceExports("crmgraphex"), unlist(lapply(others, getNamespaceExports))),
    0
  )
})
