# CRMs and families from R functions.

vectorised <- function(fun, name) {
  check_class(fun, "function", "a function", name)
  function(points) {
    values <- fun(points)
    if (!is.numeric(values) || length(values) != length(points)) {
      abort(
        "`",
        name,
        "` must give one number for each point, but for ",
        length(points),
        " it gave ",
        length(values),
        " of class ",
        class(values)[1]
      )
    }
    as.double(values)
  }
}

#' A CRM of your own
#'
#' `crm_from_ln_intensity()` makes the CRM that has a given log intensity, and finds all else about
#' it numerically. `crm_mixture()` makes the one with the intensity \eqn{h(w) \int g(s) w^{-1-s}
#' ds}.
#'
#' The argument \eqn{\ln w} can be as far out as \eqn{\pm 10^{13}}, so write a power of \eqn{w} as a
#' multiple of it. The functions must be vectorised, and must always give the same values.
#'
#' @param ln_rho A function of a vector of \eqn{\ln w}, which gives \eqn{\ln \rho(w)}.
#' @param support,breakpoints,modes The range of the weights, and any at which the intensity jumps
#'   or has a bump. These are searched for. So declare only an end past which the function is not
#'   defined, or a feature that is narrower than about 0.2 in \eqn{\ln w}.
#' @param interval The range of the index \eqn{s}, within 0 to 1.
#' @param g A smooth function of a vector of \eqn{s}.
#' @param ln_h A function of a vector of \eqn{\ln w}, which gives \eqn{\ln h(w)}.
#' @param max_weight The upper end of the weights.
#' @return A CRM.
#' @seealso [crm_family()], to fit its parameters, and [check_crm()].
#' @examples
#' # The gamma process, for which psi(t) is log(1 + t).
#' crm <- crm_from_ln_intensity(function(ln_w) -ln_w - exp(ln_w))
#' psi(crm, 1:3)
#' @export
crm_from_ln_intensity <- function(
  ln_rho,
  support = c(0, Inf),
  breakpoints = numeric(),
  modes = numeric()
) {
  landmarks <- list(support = support, breakpoints = breakpoints, modes = modes)
  new_crm("custom", landmarks, ln_rho = vectorised(ln_rho, "ln_rho"))
}

#' @rdname crm_from_ln_intensity
#' @export
crm_mixture <- function(interval, g, ln_h, max_weight = Inf) {
  values <- list(interval = interval, max_weight = max_weight)
  new_crm("mixture", values, g = vectorised(g, "g"), ln_h = vectorised(ln_h, "ln_h"))
}

#' A family of CRMs to fit
#'
#' A family maps parameter values to a CRM. Give it as the `model` of [fit_network()],
#' [compare_models()] or [fit_species()]. Values that a CRM refuses have no probability. Any other
#' error in your function ends the fit, and is raised as itself.
#'
#' @param build A function of the parameters, by name, which returns a CRM.
#' @param parameters A named vector or list, with each parameter's domain or its `crm_parameter()`.
#' @param name Its name in folders, of `a` to `z`, digits and `_`. Give a changed family a new name.
#' @param title Its name in prose and figures.
#' @param ln_prior A function of the same parameters. It gives a joint log density, which multiplies
#'   each parameter's own prior.
#' @param domain `"positive"`, `"unit"` (from 0 to 1), `"below_one"` or `"real"`. Or `"rate"`, for a
#'   positive factor of the whole intensity, of which a family has at most one.
#' @param fixed The value that the parameter is held at, unless it is given a prior.
#' @param scale Whether it sets the unit of weight. Species counts and two-mode networks cannot show
#'   that unit, so they hold it at 1.
#' @return An object of class `crm_family`.
#' @examples
#' family <- crm_family(
#'   function(sigma, eta) {
#'     crm_from_ln_intensity(function(ln_w) log(eta) - (1 + sigma) * ln_w - exp(ln_w))
#'   },
#'   c(sigma = "unit", eta = "rate")
#' )
#' counts <- tabulate(rpartition(ggp(0.5, 1, 20), 500, seed = 1))
#' fit <- fit_species(counts, family, seed = 1, chains = 2, warmup = 30, draws = 50)
#' summary(fit)$parameters[c("sigma", "eta"), c("lower", "median", "upper")]
#' @export
crm_family <- function(build, parameters, name = "custom", title = name, ln_prior = NULL) {
  check_class(build, "function", "a function")
  if (is.null(names(parameters))) {
    abort("`parameters` must have names")
  }
  parameters <- lapply(parameters, function(own) if (is.list(own)) own else crm_parameter(own))
  by_name <- function(fun, values) do.call(fun, stats::setNames(as.list(values), names(parameters)))
  joint <- function(values) {
    density <- by_name(ln_prior, values)
    if (!is.numeric(density) || length(density) != 1) {
      abort("`ln_prior` must give one number")
    }
    as.double(density)
  }
  family <- list(
    name = name,
    title = title,
    parameters = parameters,
    member = function(values) check_crm_class(by_name(build, values), "the result of build"),
    ln_prior = if (!is.null(ln_prior)) joint
  )
  native("inference.check_models", models = list(family))
  structure(family, class = "crm_family")
}

#' @rdname crm_family
#' @export
crm_parameter <- function(domain, fixed = NULL, scale = FALSE) {
  check_choice(domain, c("positive", "rate", "unit", "below_one", "real"))
  list(domain = domain, fixed = fixed, scale = scale)
}

#' @export
print.crm_family <- function(x, ...) {
  cat("<Family of CRMs> ", x$name, "(", toString(names(x$parameters)), ")\n", sep = "")
  invisible(x)
}

# A model as Rust takes it. A list of two has a model for each side.
as_model <- function(model) {
  if (inherits(model, "crm_family")) {
    model
  } else if (is.character(model) && length(model) == 1) {
    list(name = model)
  } else if (!is.object(model) && length(model) == 2) {
    list(sides = lapply(model, as_model))
  } else {
    abort("a model must be a name such as \"mgg\", or a crm_family()")
  }
}

as_models <- function(models) {
  lapply(if (is.object(models)) list(models) else unname(models), as_model)
}

families_in <- function(models) {
  sides <- lapply(models, function(model) if (is.null(model$sides)) list(model) else model$sides)
  Filter(is.object, do.call(c, sides))
}
