# Times a fit from an igraph graph against the command's fit of the same edge list.
#
#     Rscript against-command.R GRAPHEX EDGE_LIST
#
# Both must be optimised builds, and the nodes must be integers from 1. The two take turns, and the
# best of three is compared.

library(crmgraphex)

arguments <- commandArgs(trailingOnly = TRUE)
edges <- as.matrix(read.table(arguments[2], comment.char = "%")[1:2])
graph <- igraph::simplify(igraph::graph_from_edgelist(edges, directed = FALSE))
folder <- tempfile()
words <- shQuote(c("fit", arguments[2], "--seed", "1", "--force", "-o", folder))

seconds <- function(work) {
  taken <- system.time(work)
  c(wall = taken[["elapsed"]], cpu = sum(taken[-3]))
}
times <- list()
for (turn in 1:3) {
  theirs <- seconds(stopifnot(system2(arguments[1], words, stdout = FALSE, stderr = FALSE) == 0))
  times[[turn]] <- cbind(command = theirs, r = seconds(fit <- fit_network(graph, seed = 1)))
}
best <- do.call(pmin, times)
print(cbind(best, ratio = best[, "r"] / best[, "command"]), digits = 3)
are_same <- identical(as.data.frame(fit), as.data.frame(load_result(folder)))
cat(if (are_same) "the draws are the same\n" else "the draws differ\n")
