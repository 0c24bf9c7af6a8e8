# A result stays in Rust, behind a pointer that saveRDS cannot keep. So the R object also holds the
# files of the result's folder, from which it is loaded again when the pointer is gone.

# `made` is what an operation of Rust gave. `flags` are those that it was loaded with, and `folder`
# is one that already holds it and nothing else.
new_result <- function(made, functions, families, flags = list(), folder = NULL) {
  state <- list2env(list(pointer = made$pointer, functions = functions), parent = emptyenv())
  result <- structure(
    list(
      summary = made$said$summary,
      text = made$said$text,
      state = state,
      families = families,
      flags = flags
    ),
    class = c(paste0("crm_", made$kind), "crm_result")
  )
  result$files <- files_of(result, folder)
  warn(made$warnings)
  result
}

files_of <- function(result, folder) {
  if (is.null(folder)) {
    folder <- tempfile("crmgraphex")
    on.exit(unlink(folder, recursive = TRUE))
    ask(result, "save", folder = folder, force = FALSE)
  }
  names <- list.files(folder, recursive = TRUE)
  read <- function(path) readBin(path, "raw", file.size(path))
  stats::setNames(lapply(file.path(folder, names), read), names)
}

# The folder lasts as long as R's session, since a comparison reads its later splits from there.
revive <- function(result) {
  folder <- tempfile("crmgraphex")
  for (name in names(result$files)) {
    path <- file.path(folder, name)
    dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
    writeBin(result$files[[name]], path)
  }
  flags <- result$flags
  is_lone_fit <- inherits(result, "crm_fit") && is.null(result[["model"]])
  if (is_lone_fit && is.null(result$summary[["predictive"]])) {
    # Loading would make the predictive check that the fit went without.
    flags$predictive_graphs <- 0
  }
  state <- result$state
  state$functions <- new.env()
  state$pointer <- native(
    "inference.load",
    folders = folder,
    models = result$families,
    flags = flags,
    .functions = state$functions
  )$pointer
}

# Runs an operation on a result.
ask <- function(result, .operation, ...) {
  check_class(result, "crm_result", "a result, such as a fit")
  if (!.Call(c_is_live, result$state$pointer)) {
    revive(result)
  }
  native(
    paste0("result.", .operation),
    result = result$state$pointer,
    model = result[["model"]],
    ...,
    .functions = result$state$functions
  )
}

# JSON's records as the rows of a data frame, in which null is NA and a list of labels is one
# string.
as_table <- function(records) {
  cell <- function(value) if (length(value) > 1) toString(value) else c(value, NA)[1]
  column <- function(name) {
    unlist(lapply(records, function(row) cell(row[[name]])), use.names = FALSE)
  }
  names <- unique(unlist(lapply(records, names)))
  data.frame(
    lapply(stats::setNames(names, names), column),
    row.names = names(records),
    check.names = FALSE
  )
}

is_cell <- function(value) !is.list(value) && (length(value) <= 1 || is.character(value))

is_record <- function(row) {
  is.list(row) && !is.null(names(row)) && all(vapply(row, is_cell, NA))
}

# Makes a data frame of each list of flat records in a summary.
with_tables <- function(value, name = "") {
  if (!is.list(value) || !length(value)) {
    return(value)
  }
  has_rows <- is.null(names(value)) || name %in% c("parameters", "statistics")
  if (has_rows && all(vapply(value, is_record, NA))) {
    return(as_table(value))
  }
  value[] <- Map(with_tables, value, if (is.null(names(value))) "" else names(value))
  value
}

#' What a result says
#'
#' Printing a result shows the command's tables and its verdict. `summary()` gives the same as a
#' list, with the keys of the command's `summary.json`. Its tables, such as a fit's `parameters` and
#' a comparison's `ranking`, are data frames.
#'
#' @param x,object A fit, a comparison, a forecast or communities.
#' @param ... Not used.
#' @return `summary()` gives a list of class `summary.crm_result`.
#' @seealso [as.data.frame.crm_fit()] for the draws, [plot.crm_fit()], [predict.crm_fit()],
#'   [crm_at()] and [save_result()].
#' @examples
#' fit <- fit_network(simulate_network(ggp(0.5, 1, 30), seed = 1), "ggp", seed = 1, threads = 2)
#' summary(fit)$parameters["sigma", c("lower", "median", "upper", "rhat")]
#' @export
summary.crm_result <- function(object, ...) {
  structure(with_tables(object$summary), text = object$text, class = "summary.crm_result")
}

show_result <- function(text, warnings) {
  cat(text, sprintf("Warning: %s\n", warnings), sep = "")
}

#' @rdname summary.crm_result
#' @export
print.crm_result <- function(x, ...) {
  show_result(x$text, x$summary$warnings)
  invisible(x)
}

#' @export
print.summary.crm_result <- function(x, ...) {
  show_result(attr(x, "text"), x$warnings)
  invisible(x)
}

#' One model's fit in a comparison
#'
#' @param comparison A result of [compare_models()].
#' @param model The model's name.
#' @return That model's `crm_fit` to the first split, with its check of the nodes that were held
#'   out.
#' @examples
#' network <- simulate_network(ggp(0.5, 1, 40), seed = 1)
#' comparison <- compare_models(network, seed = 1, threads = 2)
#' summary(comparison)$ranking
#' plot(model_fit(comparison, "ggp"))
#' @export
model_fit <- function(comparison, model) {
  check_class(comparison, "crm_comparison", "a comparison")
  comparison$model <- check_choice(model, names(comparison$summary$models))
  comparison[c("summary", "text")] <- ask(comparison, "summary")
  structure(comparison, class = c("crm_fit", "crm_result"))
}

#' @export
as.data.frame.crm_comparison <- function(x, ...) as_table(x$summary$ranking)
