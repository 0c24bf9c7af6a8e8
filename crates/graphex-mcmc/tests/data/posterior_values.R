# Writes posterior-values.csv: Rscript posterior_values.R > posterior-values.csv
#
# Each row has the diagnostics of that row of arviz-values.csv, as R's posterior computes them.

suppressPackageStartupMessages(library(posterior))

cat("rhat,gelman_rubin,ess_bulk,ess_tail,mcse_mean,mcse_median,mcse_q10\n")
for (line in readLines("arviz-values.csv")[-1]) {
  numbers <- as.numeric(strsplit(line, ",")[[1]])
  draws <- matrix(numbers[-(1:9)], ncol = numbers[1])
  values <- suppressWarnings(c(
    rhat(draws), rhat_basic(draws, split = FALSE), ess_bulk(draws), ess_tail(draws),
    mcse_mean(draws), mcse_quantile(draws, c(0.5, 0.1))
  ))
  cat(paste(sprintf("%.15g", values), collapse = ","), "\n", sep = "")
}
