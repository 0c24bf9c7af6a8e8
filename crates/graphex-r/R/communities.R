# Overlapping communities, and missing links.

# The labels of some pairs, end to end.
pair_labels <- function(pairs, name) {
  if (length(dim(pairs)) != 2 || ncol(pairs) != 2) {
    abort("`", name, "` must have two columns, of labels")
  }
  pairs <- as.data.frame(pairs)
  as.vector(rbind(as_labels(pairs[[1]]), as_labels(pairs[[2]])))
}

as_links <- function(links) {
  warn(links$warnings)
  ends <- matrix(links$ends, ncol = 2, byrow = TRUE)
  data.frame(source = ends[, 1], target = ends[, 2], probability = links$probabilities)
}

#' Find overlapping communities, and missing links
#'
#' Each node gets a share in each community, as in `graphex communities`. The verdict says how far
#' the chains agree, and which communities are stable.
#'
#' @inheritParams fit_network
#' @param k The number of communities. By default it is learnt, up to `max_k`.
#' @param model The model of the degrees: a name, as for [fit_network()], or a [crm_family()].
#' @param holdout A fraction of the edges to leave out of a second fit. The summary then says how
#'   well they are predicted.
#' @param score Pairs whose chances go in the folder's `scores.csv`.
#' @param ... `max_k`, `top_links`, and the arguments of [fit_network()] other than `sampler`,
#'   `first_chain` and `trace`. `plot()` passes them to [graphics::plot()].
#' @param object,x,communities A result of `find_communities()`.
#' @param pairs A data frame or matrix with two columns of labels.
#' @param n How many links.
#' @return An object of class `crm_communities`; see [summary.crm_result()].
#'
#'   `as.data.frame()` has a row for each share that matters: the node's `label`, the `community`,
#'   the `share`, and whether the node `is_member`. `predict()` gives the chance of a link for each
#'   pair, and `top_links()` the likeliest links that are absent. `plot()` shows the shares of up to
#'   1,000 nodes, sorted by community.
#' @examples
#' cliques <- rbind(t(combn(1:10, 2)), t(combn(10:19, 2)))[-1, ]
#' groups <- find_communities(cliques, k = 2, seed = 1, threads = 2)
#' subset(as.data.frame(groups), label == "10")
#' top_links(groups, 1)
#' plot(groups)
#' @export
find_communities <- function(
  graph,
  k = NULL,
  model = "ggp",
  ...,
  holdout = NULL,
  score = NULL,
  seed = NULL,
  progress = interactive()
) {
  given <- named_dots(..., k = k, holdout = holdout)
  score <- if (!is.null(score)) pair_labels(score, "score")
  infer(
    "communities",
    network_input,
    graph,
    given,
    seed,
    progress,
    models = list(as_model(model)),
    pairs = score
  )
}

#' @rdname find_communities
#' @export
as.data.frame.crm_communities <- function(x, ...) data.frame(ask(x, "memberships"))

#' @rdname find_communities
#' @export
predict.crm_communities <- function(object, pairs, ...) {
  check_no_dots(...)
  as_links(ask(object, "score", pairs = pair_labels(pairs, "pairs")))
}

#' @rdname find_communities
#' @export
top_links <- function(communities, n = 10) as_links(ask(communities, "top_links", n = n))

#' @rdname find_communities
#' @export
plot.crm_communities <- function(x, ...) {
  shares <- as.data.frame(x)
  leading <- shares[order(-shares$share), ]
  leading <- leading[!duplicated(leading$label), ]
  labels <- leading$label[order(leading$community)]
  labels <- labels[round(seq(1, length(labels), length.out = min(length(labels), 1000)))]
  shares <- shares[shares$label %in% labels, ]
  place <- match(shares$label, labels)
  open_plot(
    c(0, length(labels)),
    c(0.5, max(shares$community) + 0.5),
    list(xlab = "nodes", ylab = "community", yaxt = "n"),
    ...
  )
  graphics::axis(2, Filter(function(tick) tick == round(tick), graphics::axTicks(2)))
  foot <- shares$community - 0.45
  graphics::rect(place - 1, foot, place, foot + 0.9 * shares$share, col = line_colour, border = NA)
  invisible(x)
}
