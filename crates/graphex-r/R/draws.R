# What can be drawn from a CRM: its atoms, partitions, features and networks.

# Pairs that lie end to end and count from 0, as a data frame that counts from 1.
as_pairs <- function(ends, names) {
  stats::setNames(as.data.frame(matrix(as.integer(ends + 1), ncol = 2, byrow = TRUE)), names)
}

series <- function(crm, n, decreasing, seed) {
  atoms <- of_crm("series", crm, n = n, decreasing = decreasing, seed = seed_of(seed))
  data.frame(weight = exp(atoms$ln_weight), atoms)
}

#' The atoms of a CRM
#'
#' `ferguson_klass()` draws the heaviest atoms, in decreasing order. `size_biased()` draws the atoms
#' in the order in which a sample would first meet them. `remainder()` gives the mean and variance
#' of the mass that is left after `n` of those.
#'
#' @param crm A CRM.
#' @param n The number of atoms. There are fewer if the measure has no more.
#' @param seed A whole number. By default it is drawn from R's generator, which [set.seed()]
#'   governs.
#' @return A data frame. It has each atom's `weight`; its `ln_weight`, which holds weights too small
#'   for a double; and the `time` at which it is first met.
#' @examples
#' ferguson_klass(beta_process(concentration = 2, eta = 5), 3, seed = 1)
#' remainder(ggp(0.5, 1, 10), 1000)
#' @export
ferguson_klass <- function(crm, n, seed = NULL) series(crm, n, TRUE, seed)

#' @rdname ferguson_klass
#' @export
size_biased <- function(crm, n, seed = NULL) series(crm, n, FALSE, seed)

#' @rdname ferguson_klass
#' @export
remainder <- function(crm, n) unlist(of_crm("remainder", crm, n = n))

#' Partitions and features
#'
#' `rpartition()` draws items from the normalised CRM, and gives each item's cluster. Clusters are
#' numbered in order of appearance. `mean_clusters()` is their mean number. `ln_eppf()` is the log
#' probability of one partition of labelled items into clusters of given sizes. `next_item()` is the
#' chance that the next item joins one given cluster of a size, or for 0 that it starts a new one.
#'
#' `rfeatures()` draws which objects have which features, as in the Indian buffet process.
#'
#' @inheritParams ferguson_klass
#' @param items,objects How many there are.
#' @param counts The clusters' sizes, in any form that [fit_species()] takes.
#' @param frequency The size of the cluster.
#' @param spectrum Whether `counts` has instead each size, and the number of clusters of that size.
#' @param bernoulli Whether an object has an atom's feature with the chance \eqn{w}. By default the
#'   chance is \eqn{1 - e^{-w}}.
#' @return Numbers; or for `rfeatures()`, a data frame with a row for each `object` and `feature`.
#' @examples
#' crm <- gamma_process(tau = 1, eta = 3)
#' counts <- tabulate(rpartition(crm, 100, seed = 1))
#' c(next_item(crm, counts), 3 / 103)
#' table(rfeatures(beta_process(1, 2), 4, seed = 1, bernoulli = TRUE))
#' @export
rpartition <- function(crm, items, seed = NULL) {
  as.integer(of_crm("partition", crm, items = items, seed = seed_of(seed)) + 1)
}

#' @rdname rpartition
#' @export
mean_clusters <- function(crm, items) evaluate("mean_clusters", crm, items = items)

of_partition <- function(.operation, crm, counts, spectrum, ...) {
  flags <- list(spectrum = spectrum)
  if (length(dim(counts)) != 2 && !is_path(counts)) {
    # Every entry of a vector is a cluster, even one that looks like the total of the others.
    flags$keep_totals <- TRUE
  }
  input <- species_input(counts, flags)
  # The reader's doubts are about fitting, which this is not.
  data <- suppressWarnings(read_data(input), classes = "crmgraphex_warning")
  of_crm(.operation, crm, data = data, ...)
}

#' @rdname rpartition
#' @export
ln_eppf <- function(crm, counts, spectrum = FALSE) of_partition("ln_eppf", crm, counts, spectrum)

#' @rdname rpartition
#' @export
next_item <- function(crm, counts, frequency = 0, spectrum = FALSE) {
  of_partition("next_item", crm, counts, spectrum, frequency = frequency)
}

#' @rdname rpartition
#' @export
rfeatures <- function(crm, objects, seed = NULL, bernoulli = FALSE) {
  pairs <- of_crm("features", crm, objects = objects, bernoulli = bernoulli, seed = seed_of(seed))
  as_pairs(pairs, c("object", "feature"))
}

new_network <- function(drawn, seed) {
  nodes <- data.frame(weight = exp(drawn$ln_weights), ln_weight = drawn$ln_weights)
  if (!is.null(drawn$on_first_side)) {
    nodes$side <- 1L + (seq_len(nrow(nodes)) > drawn$on_first_side)
  }
  edges <- as_pairs(drawn$ends, c("source", "target"))
  structure(
    list(edges = edges, nodes = nodes, w_star = drawn$w_star, seed = seed),
    class = "crm_network"
  )
}

#' Simulate a network
#'
#' `simulate_network()` draws a Caron-Fox graph with no truncation, in which two atoms are linked
#' with the chance \eqn{1 - e^{-2 w w'}}. `simulate_two_mode()` links the atoms of two CRMs with the
#' chance \eqn{1 - e^{-\lambda w w'}}. `edge_exchangeable()` draws a given number of edges, whose
#' ends are independent draws from the normalised CRM.
#'
#' `mean_nodes()`, `mean_edges()` and `mean_loops()` are the exact mean sizes of a Caron-Fox graph.
#'
#' @inheritParams ferguson_klass
#' @param multigraph Whether edges keep their directions and repeats.
#' @param max_edges A network with more edges than this, counting repeats, is refused.
#' @param truncate A number of atoms, to use the paper's approximation by so many.
#' @param singletons With `truncate`, whether the rest of the mass becomes nodes of degree one.
#' @param other The CRM of the second side.
#' @param lambda The rate of links.
#' @param edges The number of edges.
#' @param degree Count only the nodes of each of these degrees.
#' @return An object of class `crm_network`, which [fit_network()] takes as it is. It has the
#'   `edges`, the `nodes` with their true weights, and `w_star`, the total weight of the atoms that
#'   are not nodes. `edge_exchangeable()` gives only the edges.
#' @examples
#' crm <- mgg(beta = 1, c = 2, eta = 30)
#' network <- simulate_network(crm, seed = 1)
#' c(nrow(network$edges), mean_edges(crm))
#' @export
simulate_network <- function(
  crm,
  seed = NULL,
  multigraph = FALSE,
  max_edges = 5e7,
  truncate = NULL,
  singletons = FALSE
) {
  seed <- seed_of(seed)
  drawn <- of_crm(
    "simulate",
    crm,
    seed = seed,
    multigraph = multigraph,
    max_edges = max_edges,
    truncate = truncate,
    singletons = singletons
  )
  new_network(drawn, seed)
}

#' @rdname simulate_network
#' @export
simulate_two_mode <- function(crm, other, lambda = 1, seed = NULL, max_edges = 5e7) {
  seed <- seed_of(seed)
  drawn <- of_crm(
    "simulate_two_mode",
    crm,
    other = check_crm_class(other),
    lambda = lambda,
    seed = seed,
    max_edges = max_edges
  )
  new_network(drawn, seed)
}

#' @rdname simulate_network
#' @export
edge_exchangeable <- function(crm, edges, seed = NULL) {
  ends <- of_crm("edge_exchangeable", crm, edges = edges, seed = seed_of(seed))
  as_pairs(ends, c("source", "target"))
}

#' @rdname simulate_network
#' @export
mean_nodes <- function(crm, degree = NULL) {
  if (is.null(degree)) {
    return(of_crm("constant", crm, name = "mean_nodes"))
  }
  evaluate("mean_nodes_of_degree", crm, degree = degree)
}

#' @rdname simulate_network
#' @export
mean_edges <- function(crm) of_crm("constant", crm, name = "mean_edges")

#' @rdname simulate_network
#' @export
mean_loops <- function(crm) of_crm("constant", crm, name = "mean_loops")

#' @export
print.crm_network <- function(x, ...) {
  cat(sprintf(
    "<Simulated network> %d nodes, %d edges, seed %.0f\n",
    nrow(x$nodes),
    nrow(x$edges),
    x$seed
  ))
  invisible(x)
}

#' @export
as.data.frame.crm_network <- function(x, ...) x$edges
