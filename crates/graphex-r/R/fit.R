# What can be had from one model's fit.

ask_fit <- function(fit, .operation, ...) {
  ask(check_class(fit, "crm_fit", "a fit"), .operation, ...)
}

#' The draws of a fit
#'
#' @param x,fit A fit.
#' @param ... Not used.
#' @param weights Whether to add the logarithm of each traced node's weight, as `ln_w[1]` and so on.
#'   Those nodes are the 50 of highest degree, the 50 of lowest, and any in the fit's `trace`.
#' @return `as.data.frame()` has a row for each draw, a column for each parameter, and `.chain`,
#'   `.iteration` and `.draw`. `posterior::as_draws_df()` gives the same in that package's form.
#'
#'   `node_weights()` has a row for each node, with the posterior of its weight. `lower` and `upper`
#'   are the ends of the 95% interval, and `trace` is the node's place among the traced ones.
#' @examples
#' fit <- fit_network(simulate_network(ggp(0.5, 1, 30), seed = 1), "ggp", seed = 1, threads = 2)
#' hist(as.data.frame(fit)$sigma)
#' head(node_weights(fit))
#' @export
as.data.frame.crm_fit <- function(x, ..., weights = FALSE) {
  drawn <- ask(x, "draws")
  if (!length(drawn$chains)) {
    abort("the fit has no draws, since it was stopped during warm-up")
  }
  rows <- do.call(
    rbind,
    lapply(drawn$chains, function(chain) matrix(chain$values, chain$draws, byrow = TRUE))
  )
  colnames(rows) <- c(drawn$names, sprintf("ln_w[%d]", seq_len(ncol(rows) - length(drawn$names))))
  if (!check_flag(weights)) {
    rows <- rows[, seq_along(drawn$names), drop = FALSE]
  }
  counts <- vapply(drawn$chains, `[[`, 0, "draws")
  chain <- as.integer(rep(vapply(drawn$chains, `[[`, 0, "id"), counts))
  data.frame(
    rows,
    .chain = chain,
    .iteration = sequence(counts),
    .draw = seq_along(chain),
    check.names = FALSE
  )
}

# nolint start: object_name_linter.
#' @exportS3Method posterior::as_draws_df
as_draws_df.crm_fit <- function(x, ...) {
  posterior::as_draws_df(as.data.frame(x, ...))
}

#' @exportS3Method posterior::as_draws
as_draws.crm_fit <- function(x, ...) as_draws_df.crm_fit(x, ...)
# nolint end

#' @rdname as.data.frame.crm_fit
#' @export
node_weights <- function(fit) {
  nodes <- data.frame(ask_fit(fit, "nodes"))
  if (!nrow(nodes)) {
    abort("the fit is of species, and so has no nodes")
  }
  nodes$trace[nodes$trace == 0] <- NA
  nodes$lower <- exp(nodes$ln_lower)
  nodes$upper <- exp(nodes$ln_upper)
  side <- if (any(nodes$side > 0)) "side"
  nodes[c("label", side, "degree", "mean", "sd", "lower", "upper", "ln_lower", "ln_upper", "trace")]
}

at_draw <- function(fit, .operation, draw, side, ...) {
  if (!is.numeric(draw) || !isTRUE(draw >= 1)) {
    abort("`draw` must be one number, counted from 1")
  }
  ask_fit(fit, .operation, draw = draw - 1, side = side, ...)
}

#' The CRM at a posterior draw
#'
#' `crm_at()` is the CRM whose parameters have one draw's values. Given the data it becomes the
#' posterior CRM, which is the sum of two independent parts. `unseen_crm()` is the CRM of the
#' species or nodes that have not been seen. `seen_weights()` draws the weights of those that have.
#'
#' A one-mode network has no posterior CRM, since given it the weights are not independent.
#'
#' @inheritParams ferguson_klass
#' @inheritParams psi
#' @param fit A fit.
#' @param draw A row's number in `as.data.frame(fit)`.
#' @param side 1 or 2, for a two-mode network.
#' @param frequencies How often each species was seen, or in how many units.
#' @return A CRM; or for `seen_weights()`, a weight for each frequency.
#' @examples
#' counts <- table(rpartition(ggp(0.5, 1, 20), 1000, seed = 1))
#' fit <- fit_species(counts, "ggp", seed = 1, threads = 2)
#' crm_at(fit, 1)
#' ferguson_klass(unseen_crm(fit, 1), 3)
#' seen_weights(fit, 1, frequencies = c(1, 10))
#' @export
crm_at <- function(fit, draw, side = NULL) {
  values <- at_draw(fit, "values", draw, side)
  settings <- fit$summary$settings
  of_side <- function(both) both[[if (isTRUE(side == 2)) length(both) else 1]]
  name <- of_side(strsplit(settings$model, "+", fixed = TRUE)[[1]])
  own <- Find(function(family) family$name == name, fit$families)
  if (!is.null(own)) {
    return(own$member(values))
  }
  switch(
    name,
    mgg = mgg(values[3], values[4], values[5], alpha = values[1], tau = values[2]),
    flexible = {
      ladder <- of_side(settings$ladders)
      flexible_crm(ladder$exposure, ladder$rungs, values[1], values[2], values[-(1:2)])
    },
    do.call(list(ggp = ggp, bfry = bfry, betaprime = beta_prime)[[name]], as.list(values))
  )
}

#' @rdname crm_at
#' @export
unseen_crm <- function(fit, draw, side = NULL) {
  tilt_crm(crm_at(fit, draw, side), at_draw(fit, "tilt", draw, side))
}

#' @rdname crm_at
#' @export
seen_weights <- function(fit, draw, frequencies, side = NULL, seed = NULL, log = FALSE) {
  on_scale(
    at_draw(fit, "ln_weights", draw, side, frequencies = frequencies, seed = seed_of(seed)),
    log
  )
}

#' Predict from a fit
#'
#' A fit of species predicts the new species among further items or units. A fit of a network
#' predicts a new network. The seed chooses a posterior draw and then the network, so a loop over
#' seeds takes in the uncertainty of the parameters.
#'
#' @inheritParams simulate_network
#' @param object A fit.
#' @param further The numbers of further items or units. By default they are those of the fit.
#' @param futures How many continuations of the sample to simulate.
#' @param summary Whether to summarise those, or to return them all.
#' @param size A factor on `eta`. At 1 the network is like the one that was fitted, and at 2 it has
#'   about four times the edges.
#' @param ... Not used.
#' @return For species, a data frame with the `mean`, `median` and 95% interval at each size; or a
#'   matrix with a row for each future. For a network, a [simulate_network()].
#' @examples
#' fit <- fit_network(simulate_network(ggp(0.5, 1, 30), seed = 1), "ggp", seed = 1, threads = 2)
#' predict(fit, size = 2, seed = 1)
#' @export
predict.crm_fit <- function(
  object,
  further = NULL,
  ...,
  futures = 1000,
  summary = TRUE,
  size = 1,
  max_edges = 5e7,
  seed = NULL
) {
  check_no_dots(...)
  is_network <- is.null(object$summary$input[["species"]])
  if (is.null(further) && any(is_network, !missing(size))) {
    seed <- seed_of(seed)
    return(new_network(
      ask(object, "simulate", size = size, max_edges = max_edges, seed = seed),
      seed
    ))
  }
  if (is.null(further)) {
    stored <- as_table(object$summary$new_species)
    if (all(check_flag(summary), missing(futures), is.null(seed))) {
      return(stored)
    }
    further <- stored$further
  }
  counts <- ask(object, "new_species", further = further, futures = futures, seed = seed_of(seed))
  counts <- matrix(counts, futures, byrow = TRUE, dimnames = list(NULL, as_labels(further)))
  if (!check_flag(summary)) {
    return(counts)
  }
  ends <- apply(counts, 2, stats::quantile, c(0.025, 0.5, 0.975))
  data.frame(
    further = further,
    mean = colMeans(counts),
    lower = ends[1, ],
    median = ends[2, ],
    upper = ends[3, ],
    row.names = NULL
  )
}
