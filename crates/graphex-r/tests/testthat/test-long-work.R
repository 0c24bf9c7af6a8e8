half_stable <- function(tau, eta) {
  crm_from_ln_intensity(function(ln_w) log(eta) - lgamma(0.5) - 1.5 * ln_w - tau * exp(ln_w))
}

interrupt_self <- function() tools::pskill(Sys.getpid(), tools::SIGINT)

test_that("a family of R functions gives a conjugate posterior", {
  build <- function(eta) crm_from_ln_intensity(function(ln_w) log(eta) - ln_w - exp(ln_w))
  family <- crm_family(build, c(eta = "rate"), ln_prior = function(eta) -eta)
  fit <- briefly(
    fit_species,
    counts,
    family,
    units = 50,
    eta = "gamma(2,1)",
    draws = 200,
    no_report = TRUE
  )
  eta <- summary(fit)$parameters["eta", ]
  expect_lt(abs(eta$mean - 58 / (2 + log(51))), 4.5 * eta$mcse_mean)
  # The functions of the members that were built are not kept.
  expect_lt(length(fit$state$functions), 50)
})

test_that("a family fits a network on any number of threads, and outlives saveRDS", {
  family <- crm_family(half_stable, c(tau = "positive", eta = "rate"), name = "half")
  fit <- briefly(fit_network, edges, family)
  expect_identical(
    as.data.frame(briefly(fit_network, edges, family, threads = 1)),
    as.data.frame(fit)
  )
  expect_identical(predict(through_rds(fit), seed = 1), predict(fit, seed = 1))
  expect_equal(psi(crm_at(fit, 1), 1), with(as.data.frame(fit)[1, ], psi(ggp(0.5, tau, eta), 1)))
  expect_refused(predict(quietly(load_result(save_result(fit, tempfile())))), "not built in")
})

test_that("values that a CRM refuses have no probability, and other errors end the fit", {
  shifted <- crm_family(
    function(shift, eta) ggp(0.5 + shift, 1, eta),
    c(shift = "real", eta = "rate")
  )
  expect_lt(max(as.data.frame(briefly(fit_species, counts, shifted))$shift), 0.5)
  calls <- 0
  failing <- function(eta) {
    if ((calls <<- calls + 1) > 30) {
      stop(errorCondition("", class = "own"))
    }
    ggp(0.5, 1, eta)
  }
  expect_error(briefly(fit_species, counts, crm_family(failing, c(eta = "rate"))), class = "own")
  expect_refused(
    fit_species(counts, crm_family(function(eta) eta, c(eta = "rate"))),
    "must be a CRM"
  )
})

test_that("an interrupt returns the draws so far, and a second one abandons them", {
  skip_on_os("windows")
  has_asked <- FALSE
  once <- function(stage, done, total) {
    if (!has_asked && done > 100) has_asked <<- interrupt_self()
  }
  fit <- briefly(fit_network, edges, draws = 1e6, progress = once)
  expect_false(summary(fit)$complete)
  expect_gt(nrow(as.data.frame(through_rds(fit))), 0)

  stubborn <- function(tau, eta) {
    interrupt_self()
    Sys.sleep(5)
  }
  family <- crm_family(stubborn, c(tau = "positive", eta = "rate"))
  expect_true(tryCatch(fit_network(edges, family), interrupt = function(condition) TRUE))
  expect_equal(psi(stable_process(0.5), 4), 2)
})
