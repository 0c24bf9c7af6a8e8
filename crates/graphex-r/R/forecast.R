# Forecasts of unseen species.

#' Forecast the species that are still unseen
#'
#' It answers how much more would be found in a larger sample, as `graphex forecast` does. There is
#' no model to choose: several are fitted and combined, and the result is tested on parts of the
#' sample.
#'
#' @inheritParams fit_species
#' @inheritSection fit_species Tables of species
#' @param coverage Target coverages, for which to find the further sample that is needed. The
#'   coverage is the share of the population that belongs to the species seen.
#' @param seen Numbers `r`, for the chance that the next item's species has been seen `r` times.
#' @param ... The arguments of the section below and of [fit_network()]'s section on reading. Also
#'   `draws`, `threads`, and `output` with `force`. The methods use none.
#' @param object,x A forecast.
#' @return An object of class `crm_forecast`; see [summary.crm_result()].
#'
#'   `predict()` takes one of `further`, `coverage` and `seen`. It gives a data frame with the mean,
#'   the median and the 95% interval at each value. With none, it gives the forecast's own new
#'   species, as `as.data.frame()` does.
#' @examples
#' counts <- table(rpartition(ggp(0.3, 1, 20), 1000, seed = 1))
#' forecast <- forecast_species(counts, seed = 1, threads = 2)
#' predict(forecast, further = 5000)
#' predict(forecast, coverage = 0.99)
#' plot(forecast)
#' @export
forecast_species <- function(
  counts,
  ...,
  further = NULL,
  coverage = NULL,
  seen = NULL,
  seed = NULL,
  progress = interactive()
) {
  given <- named_dots(..., further = further, coverage = coverage, seen = seen)
  infer("forecast", species_input, counts, given, seed, progress)
}

#' @rdname forecast_species
#' @export
predict.crm_forecast <- function(object, further = NULL, ..., coverage = NULL, seen = NULL) {
  check_no_dots(...)
  asked <- named_dots(new_species = further, further_for_coverage = coverage, chance_seen = seen)
  if (length(asked) > 1) {
    abort("give just one of `further`, `coverage` and `seen`")
  }
  if (!length(asked)) {
    return(as.data.frame(object))
  }
  data.frame(ask(object, "forecast", question = names(asked), values = asked[[1]]))
}

#' @export
as.data.frame.crm_forecast <- function(x, ...) as_table(x$summary$new_species)

#' @rdname forecast_species
#' @export
plot.crm_forecast <- function(x, ...) {
  plot_accumulation(x, ...)
  invisible(x)
}
