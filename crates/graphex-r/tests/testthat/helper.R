short <- list(
  seed = 1,
  chains = 2,
  warmup = 10,
  draws = 12,
  thin = 1,
  predictive_graphs = 4,
  threads = 2
)

quietly <- function(value) suppressWarnings(value, classes = "crmgraphex_warning")

# Calls a function that fits, with chains too short to converge, and so without its warnings.
briefly <- function(fun, ...) {
  given <- list(...)
  quietly(do.call(fun, c(given, short[!names(short) %in% names(given)])))
}

# About 150 nodes, numbered from 1 with none left out, and no loops.
edges <- local({
  pairs <- as.matrix(simulate_network(mgg(1, 2, 12), seed = 1)$edges)
  pairs <- pairs[pairs[, 1] != pairs[, 2], ]
  matrix(match(pairs, sort(unique(c(pairs)))), ncol = 2)
})

# 153 items of 56 species.
counts <- rep(c(1, 2, 3, 5, 9, 40), c(30, 12, 7, 4, 2, 1))

expect_mean <- function(draws, expected) {
  testthat::expect_lt(abs(mean(draws) - expected), 4.5 * stats::sd(draws) / sqrt(length(draws)))
}

expect_refused <- function(call, message, class = "value") {
  testthat::expect_error(call, message, class = paste0("crmgraphex_", class, "_error"))
}

# Runs `graphex`, with a list as its flags.
command <- function(..., flags = list()) {
  binary <- Sys.getenv("GRAPHEX_COMMAND")
  testthat::skip_if(binary == "", "GRAPHEX_COMMAND does not name the command")
  flags <- sprintf("--%s=%s", gsub("_", "-", names(flags)), unlist(flags))
  printed <- system2(binary, shQuote(c(..., flags)), stdout = TRUE, stderr = FALSE)
  testthat::expect_null(attr(printed, "status"))
  printed
}

through_rds <- function(value) {
  saveRDS(value, path <- tempfile())
  readRDS(path)
}
