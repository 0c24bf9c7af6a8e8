# What can be computed from a CRM.

of_crm <- function(.operation, crm, ...) {
  native(paste0("crm.", .operation), crm = check_crm_class(crm), ...)
}

# Evaluates a function at its one argument, and keeps that argument's shape.
evaluate <- function(.name, crm, ...) {
  points <- list(...)
  values <- of_crm("evaluate", crm, name = .name, point = names(points), ...)
  mostattributes(values) <- attributes(points[[1]])
  values
}

#' The functions of a CRM
#'
#' These are vectorised. A point outside a function's domain is an error, and never a silent `NaN`.
#'
#' * `psi()` is the Laplace exponent \eqn{\psi(t) = \int (1 - e^{-tw}) \rho(w) dw}, and `psi_inv()`
#'   its inverse.
#' * `ln_kappa()` is the logarithm of \eqn{\kappa(m, z) = \int w^m e^{-zw} \rho(w) dw}.
#' * `intensity()` is \eqn{\rho(w)}.
#' * `tail_intensity()` is the mean number of atoms heavier than `w`, and `tail_inv()` its inverse.
#' * `max_weight()` is the upper end of the weights.
#' * `asymptote()` says how a function behaves at one end. It is like `coefficient * x^power *
#'   abs(log(x))^log_power * exp(-decay * x)`, and is `NULL` if there is no such form.
#'
#' @param crm A CRM.
#' @param t,y,z,w,count Numbers that are not negative.
#' @param m Whole numbers, which are recycled along with `z`.
#' @param log Whether to give the logarithm, which reaches values that a double cannot hold.
#' @param of `"rho_at_zero"`, `"rho_at_infinity"` or `"psi_at_infinity"`.
#' @return Numbers.
#' @examples
#' crm <- mgg(beta = 1, c = 2, eta = 130)
#' psi(crm, c(0, 1))
#' curve(intensity(crm, x), 0.001, 10, log = "xy")
#' asymptote(crm, "psi_at_infinity")
#' @export
psi <- function(crm, t) evaluate("psi", crm, t = t)

#' @rdname psi
#' @export
psi_inv <- function(crm, y) evaluate("psi_inv", crm, y = y)

#' @rdname psi
#' @export
ln_kappa <- function(crm, m, z) {
  n <- if (length(m) && length(z)) max(length(m), length(z)) else 0
  of_crm("ln_kappa", crm, m = rep_len(m, n), z = rep_len(z, n))
}

on_scale <- function(ln_values, log) if (check_flag(log)) ln_values else exp(ln_values)

#' @rdname psi
#' @export
intensity <- function(crm, w, log = FALSE) on_scale(evaluate("ln_rho", crm, w = w), log)

#' @rdname psi
#' @export
tail_intensity <- function(crm, w) evaluate("tail", crm, w = w)

#' @rdname psi
#' @export
tail_inv <- function(crm, count, log = FALSE) {
  on_scale(evaluate("ln_tail_inv", crm, count = count), log)
}

#' @rdname psi
#' @export
max_weight <- function(crm) of_crm("constant", crm, name = "max_weight")

#' @rdname psi
#' @export
asymptote <- function(crm, of) {
  check_choice(of, c("rho_at_zero", "rho_at_infinity", "psi_at_infinity"))
  terms <- of_crm("asymptote", crm, of = of)
  if (!is.null(terms)) stats::setNames(terms, c("coefficient", "power", "log_power", "decay"))
}

#' The total mass of a CRM
#'
#' The total mass is the sum of all weights. These give its density, its distribution function,
#' draws of it with no truncation, and its mean and variance, which may be infinite.
#'
#' @inheritParams psi
#' @inheritParams ferguson_klass
#' @param x,q Masses; for `mean()`, a CRM.
#' @param n The number of draws.
#' @param ... Not used.
#' @return Numbers.
#' @examples
#' crm <- gamma_process(tau = 1, eta = 3)
#' c(ptotal_mass(crm, 2), pgamma(2, 3))
#' mean(rtotal_mass(crm, 1000))
#' @export
dtotal_mass <- function(crm, x) evaluate("total_mass_pdf", crm, x = x)

#' @rdname dtotal_mass
#' @export
ptotal_mass <- function(crm, q) evaluate("total_mass_cdf", crm, q = q)

#' @rdname dtotal_mass
#' @export
rtotal_mass <- function(crm, n, seed = NULL, log = FALSE) {
  on_scale(of_crm("ln_total_mass", crm, n = n, seed = seed_of(seed)), log)
}

#' @rdname dtotal_mass
#' @export
mean.crm <- function(x, ...) of_crm("constant", x, name = "mean")

#' @rdname dtotal_mass
#' @export
mass_variance <- function(crm) of_crm("constant", crm, name = "variance")

#' Test a CRM against its own intensity
#'
#' It compares the CRM's functions and samplers with integrals of its intensity, and searches that
#' for features too narrow to have been found. Run it once on a CRM of your own. A failure is an
#' error.
#'
#' @inheritParams ferguson_klass
#' @return The CRM, invisibly.
#' @examples
#' check_crm(crm_from_ln_intensity(function(ln_w) -1.5 * ln_w - exp(ln_w)))
#' @export
check_crm <- function(crm, seed = 0) {
  of_crm("check", crm, seed = seed_of(seed))
  invisible(crm)
}
