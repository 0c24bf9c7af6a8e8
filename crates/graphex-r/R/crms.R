# A CRM is a plain list that says how to build it, so it can be saved like any other object.

new_crm <- function(kind, values = list(), ...) {
  crm <- structure(list(kind = kind, values = values, ...), class = "crm")
  # Within a fit, Rust builds it next. It gives values that name no CRM no probability.
  if (!session$in_callback) {
    native("crm.build", crm = crm)
  }
  crm
}

check_crm_class <- function(crm, name = deparse(substitute(crm))) {
  check_class(crm, "crm", "a CRM, such as ggp(0.5, 1, 10)", name)
}

#' The built-in CRMs
#'
#' Each is defined by its Lévy intensity \eqn{\rho(w)}, the mean number of atoms per unit of weight.
#'
#' * `mgg()` is the mixed generalized gamma CRM of Kilian, Guedj and Caron. Its intensity is the
#'   mean of \eqn{\eta s c^s w^{-1-s} e^{-\beta w / c} / \Gamma(1 - s)} over \eqn{s} from \eqn{\tau}
#'   to \eqn{\alpha}. The defaults give the rapidly varying one, whose graphs are extremely sparse.
#' * `ggp()` is the generalized gamma process, \eqn{\eta w^{-1-\sigma} e^{-\tau w} / \Gamma(1 -
#'   \sigma)}, for \eqn{\sigma < 1}. `gamma_process()` and `stable_process()` are special cases.
#' * `stable_beta()` is the process of Teh and Görür, on weights below 1. `beta_process()` is a
#'   special case, and `mixed_stable_beta()` mixes it over its index.
#' * `bfry()` and `beta_prime()` follow the power law \eqn{w^{-1-\sigma}} for small weights and
#'   \eqn{w^{-1-\tau}} for large ones.
#' * `flexible_crm()` is a member of the family whose intensity is learnt from data. It is seldom
#'   written by hand; [crm_at()] gives it from a fit.
#'
#' @param alpha,sigma The index of the small weights. The larger it is, the more of them there are.
#' @param tau In a mixture, the least index. In `ggp()`, the rate at which large weights die out. In
#'   a double power law, the index of the large weights.
#' @param beta The rate at which large weights die out.
#' @param c The unit of weight; in a double power law, where one law gives way to the other.
#' @param eta A factor of the whole intensity, which sets the size of a network.
#' @param concentration,xi How quickly the intensity falls towards the weight 1.
#' @param exposure,rungs The weights at which the bumps sit are `rungs / exposure`.
#' @param ln_leaves,theta The logarithms of the number of leaves, and of each bump's height.
#' @return An object of class `crm`. Its `values` are its parameters.
#' @seealso [psi()] for its functions, [ferguson_klass()] for its atoms, and [tilt_crm()] to change
#'   it.
#' @examples
#' crm <- mgg(beta = 1, c = 2, eta = 130)
#' psi(crm, c(0, 1))
#' mean(ggp(sigma = 0.5, tau = 4, eta = 10))
#' @export
mgg <- function(beta, c, eta, alpha = 1, tau = 0) {
  new_crm("Mgg", list(alpha = alpha, tau = tau, beta = beta, c = c, eta = eta))
}

#' @rdname mgg
#' @export
mixed_stable <- function(alpha, tau) mgg(0, 1, 1, alpha, tau)

#' @rdname mgg
#' @export
ggp <- function(sigma, tau, eta) {
  new_crm("GeneralizedGamma", list(sigma = sigma, tau = tau, eta = eta))
}

#' @rdname mgg
#' @export
gamma_process <- function(tau, eta) ggp(0, tau, eta)

#' @rdname mgg
#' @export
stable_process <- function(alpha) new_crm("GeneralizedGamma.stable", list(alpha = alpha))

#' @rdname mgg
#' @export
stable_beta <- function(sigma, concentration, eta) {
  new_crm("StableBeta", list(sigma = sigma, concentration = concentration, eta = eta))
}

#' @rdname mgg
#' @export
beta_process <- function(concentration, eta) stable_beta(0, concentration, eta)

#' @rdname mgg
#' @export
mixed_stable_beta <- function(xi, eta, alpha = 1, tau = 0) {
  new_crm("MixedStableBeta", list(alpha = alpha, tau = tau, xi = xi, eta = eta))
}

#' @rdname mgg
#' @export
bfry <- function(sigma, tau, c, eta) {
  new_crm("GeneralizedBfry", list(sigma = sigma, tau = tau, c = c, eta = eta))
}

#' @rdname mgg
#' @export
beta_prime <- function(sigma, tau, c, eta) {
  new_crm("BetaPrime", list(sigma = sigma, tau = tau, c = c, eta = eta))
}

#' @rdname mgg
#' @export
flexible_crm <- function(exposure, rungs, sigma, ln_leaves, theta) {
  new_crm(
    "flexible",
    list(exposure = exposure, rungs = rungs, sigma = sigma, ln_leaves = ln_leaves, theta = theta)
  )
}

#' Make a CRM from others
#'
#' `tilt_crm()` multiplies the intensity by \eqn{e^{-by \cdot w}}{exp(-by * w)}. `scale_crm()`
#' multiplies every weight by `by`, and `rate_crm()` the number of atoms. `superpose()` adds
#' independent CRMs, and so does `+`.
#'
#' @param crm,...,e1,e2 CRMs.
#' @param by One number.
#' @return A CRM.
#' @examples
#' crm <- rate_crm(tilt_crm(stable_process(0.5), 4), 10) + gamma_process(1, 2)
#' mean(crm)
#' @export
tilt_crm <- function(crm, by) new_crm("tilt", list(by = by), inner = check_crm_class(crm))

#' @rdname tilt_crm
#' @export
scale_crm <- function(crm, by) new_crm("scale", list(by = by), inner = check_crm_class(crm))

#' @rdname tilt_crm
#' @export
rate_crm <- function(crm, by) new_crm("rate", list(by = by), inner = check_crm_class(crm))

#' @rdname tilt_crm
#' @export
superpose <- function(...) {
  new_crm("superposition", parts = lapply(list(...), check_crm_class, "..."))
}

#' @rdname tilt_crm
#' @export
`+.crm` <- function(e1, e2) superpose(e1, e2)

#' @export
format.crm <- function(x, ...) {
  values <- Filter(length, x$values)
  shown <- vapply(values, function(value) deparse1(signif(unname(value), 6)), "")
  parts <- c(if (!is.null(x$inner)) list(x$inner), x$parts)
  paste0(
    x$kind,
    "(",
    toString(c(vapply(parts, format, ""), sprintf("%s = %s", names(values), shown))),
    ")"
  )
}

#' @export
print.crm <- function(x, ...) {
  cat("<CRM> ", format(x), "\n", sep = "")
  invisible(x)
}
