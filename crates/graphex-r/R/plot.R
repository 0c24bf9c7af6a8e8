# Figures in base graphics.

band_colour <- "#c6dbef"
line_colour <- "#08519c"

# Opens a plot that holds the points (x, y). The user's own arguments win over the defaults.
open_plot <- function(x, y, defaults, ...) {
  given <- list(...)
  defaults <- c(list(x = range(x), y = range(y), type = "n"), defaults)
  do.call(graphics::plot, c(defaults[!names(defaults) %in% names(given)], given))
}

# A table's `median` within its band from `lower` to `upper`. A log axis shows 0 at its foot.
draw_band <- function(x, table) {
  foot <- if (graphics::par("ylog")) 10^(graphics::par("usr")[3] - 1) else -Inf
  graphics::polygon(
    c(x, rev(x)),
    pmax(c(table$lower, rev(table$upper)), foot),
    col = band_colour,
    border = NA
  )
  graphics::lines(x, pmax(table$median, foot), col = line_colour, lwd = 2)
}

# Calls `draw` on each of the parts, with a panel for each if there are several.
in_panels <- function(parts, draw) {
  if (length(parts) > 1) {
    old <- graphics::par(mfrow = grDevices::n2mfrow(length(parts)), mar = c(4, 4, 2, 1))
    on.exit(graphics::par(old))
  }
  Map(draw, parts, names(parts))
}

by_side <- function(table) {
  if (is.null(table$side)) {
    stats::setNames(list(table), "")
  } else {
    split(table, paste("Side", table$side))
  }
}

positive <- function(values) Filter(function(value) isTRUE(value > 0), unlist(values))

count_name <- function(fit) if (is.null(fit$summary$input[["species"]])) "degree" else "frequency"

plot_degrees <- function(fit, ...) {
  in_panels(by_side(as_table(fit$summary$predictive$check$degrees)), function(table, title) {
    x <- sqrt(table$first * table$last)
    labels <- list(log = "xy", xlab = count_name(fit), ylab = "share", main = title)
    open_plot(x, positive(table[c("observed", "lower", "upper")]), labels, ...)
    draw_band(x, table)
    graphics::points(x[table$observed > 0], table$observed[table$observed > 0], pch = 20)
  })
}

plot_intensity <- function(fit, ...) {
  in_panels(by_side(as_table(fit$summary$intensity)), function(table, title) {
    labels <- list(
      log = "xy",
      xlab = paste("expected", count_name(fit)),
      ylab = "atoms per unit of ln w",
      main = title
    )
    open_plot(table$degree, positive(table[c("median", "upper")]), labels, ...)
    draw_band(table$degree, table)
  })
}

plot_accumulation <- function(result, ...) {
  curve <- as_table(result$summary$accumulation)
  input <- result$summary$input
  things <- if (is.null(input[["units"]])) "items" else "units"
  open_plot(c(0, curve$items), c(0, curve$upper), list(xlab = things, ylab = "species"), ...)
  draw_band(curve$items, curve)
  graphics::points(input[[things]], input$species, pch = 19)
}

plot_trace <- function(fit, ...) {
  draws <- as.data.frame(fit)
  colours <- grDevices::hcl.colors(max(draws$.chain), "Dark 3")
  shown <- intersect(names(fit$summary$parameters), names(draws))
  in_panels(draws[shown[seq_len(min(length(shown), 9))]], function(values, name) {
    open_plot(draws$.iteration, values[is.finite(values)], list(xlab = "draw", ylab = name), ...)
    for (chain in unique(draws$.chain)) {
      graphics::lines(values[draws$.chain == chain], col = colours[chain])
    }
  })
}

#' Plot a result
#'
#' A band is a pointwise 95% interval, its line is the median, and points are the data. A comparison
#' is shown as how far each model is behind the best, with two standard errors on either side.
#'
#' @param x A fit or a comparison.
#' @param which What to show of a fit. By default it is the first of these that the fit has:
#'   * `"accumulation"`: the number of species as the sample grows.
#'   * `"degrees"`: the distribution of degrees or frequencies, against what the model predicts.
#'   * `"trace"`: each chain's draws of the first nine quantities.
#'   * `"intensity"`: the Lévy intensity.
#' @param ... Passed to [graphics::plot()], such as `main`.
#' @return `x`, invisibly.
#' @examples
#' fit <- fit_network(simulate_network(ggp(0.5, 1, 30), seed = 1), "ggp", seed = 1, threads = 2)
#' plot(fit)
#' plot(fit, "trace")
#' @export
plot.crm_fit <- function(x, which = NULL, ...) {
  plots <- list(
    accumulation = plot_accumulation,
    degrees = plot_degrees,
    trace = plot_trace,
    intensity = plot_intensity
  )
  sources <- list(
    x$summary$accumulation,
    x$summary$predictive$check$degrees,
    TRUE,
    x$summary$intensity
  )
  offered <- names(plots)[lengths(sources) > 0]
  plots[[if (is.null(which)) offered[1] else check_choice(which, offered)]](x, ...)
  invisible(x)
}

#' @rdname plot.crm_fit
#' @export
plot.crm_comparison <- function(x, ...) {
  ranks <- as.data.frame(x)
  if (!nrow(ranks)) {
    abort("no model has a score")
  }
  rows <- rev(seq_len(nrow(ranks)))
  ends <- ranks$behind + outer(ranks$error, c(-2, 2))
  open_plot(
    ends,
    c(0.5, nrow(ranks) + 0.5),
    list(xlab = "score behind the best", ylab = "", yaxt = "n"),
    ...
  )
  graphics::axis(2, rows, ranks$model)
  graphics::abline(v = 0, lty = 3)
  graphics::segments(ends[, 1], rows, ends[, 2], col = line_colour)
  graphics::points(ranks$behind, rows, pch = 19, col = line_colour)
  invisible(x)
}
