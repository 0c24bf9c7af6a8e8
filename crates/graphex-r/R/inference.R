# Fitting, comparing and loading.

short_priors <- c("alpha", "tau", "beta", "c", "eta", "sigma")

# The arguments in `...`, without those that are NULL.
named_dots <- function(...) {
  given <- Filter(Negate(is.null), list(...))
  if (
    length(given) &&
      (is.null(names(given)) || !all(nzchar(names(given))) || anyDuplicated(names(given)))
  ) {
    abort("each further argument needs a name of its own, such as `draws = 1000`")
  }
  given
}

# A number as the command would be given it, with every digit.
as_flag_text <- function(value) if (is.numeric(value)) sprintf("%.17g", value) else value

# The flags of a run, in the forms that Rust takes.
as_flags <- function(flags) {
  priors <- c(flags[names(flags) %in% short_priors], as.list(flags[["prior"]]))
  if (length(priors) && is.null(names(priors))) {
    abort("`prior` must have names, as in `prior = list(c = \"gamma(2,1)\")`")
  }
  flags <- flags[!names(flags) %in% c(short_priors, "prior")]
  if (length(priors)) {
    flags$prior <- unname(Map(list, names(priors), lapply(priors, as_flag_text)))
  }
  are_lists <- names(flags) %in% c("further", "coverage", "seen")
  flags[are_lists] <- lapply(flags[are_lists], as.list)
  if (!is.null(flags[["ladder"]])) {
    flags$ladder <- paste(as_flag_text(flags$ladder), collapse = ",")
  }
  flags
}

# Runs one of the operations that make a result. `input` turns the data and the reading flags into
# Rust's forms.
infer <- function(.operation, .input, .data, .given, .seed, .progress, models = list(), ...) {
  if (is.null(.seed) && !is.null(.given[["first_chain"]])) {
    abort("`first_chain` needs a seed, which all the jobs of a fit must share")
  }
  is_reading <- names(.given) %in% reading_flags
  data <- read_data(.input(.data, .given[is_reading]), .progress)
  flags <- .given[!is_reading & !names(.given) %in% c("output", "trace")]
  output <- .given[["output"]]
  output <- if (!is.null(output)) check_path(output)
  # Only a new folder that no other job shares will hold this result and nothing else.
  is_own <- !is.null(output) && !any(file.exists(output)) && is.null(.given[["first_chain"]])
  functions <- new.env()
  made <- native(
    paste0("inference.", .operation),
    data = data,
    path = if (is_path(.data)) path.expand(.data),
    models = models,
    flags = c(as_flags(flags), list(seed = seed_of(.seed))),
    output = output,
    trace = as_labels(.given[["trace"]]),
    ...,
    .functions = functions,
    .progress = .progress,
    .partial = .operation != "forecast"
  )
  new_result(made, functions, families_in(models), folder = if (is_own && made$is_whole) output)
}

#' Fit a model to a network
#'
#' `fit_network()` samples the posterior of a Caron-Fox model, and checks it against the network's
#' degrees, as `graphex fit` does. `compare_models()` fits several models to a random part of the
#' nodes, and ranks them by how well they predict the rest, as `graphex compare` does.
#'
#' An interrupt returns the draws so far, with a warning. A second one abandons them.
#'
#' @param graph A network: the path of a file, an igraph graph, a data frame or matrix of edges, an
#'   adjacency matrix of base R or of Matrix, a two-way table, or a [simulate_network()]. Directions
#'   and weights are not used, and nor are repeats except with `multigraph`.
#' @param model `"mgg"`, `"ggp"`, `"bfry"`, `"betaprime"`, `"flexible"`, or a [crm_family()]. With
#'   `two_mode`, a list of two gives each side its own.
#' @param models Several models, as a vector or a list.
#' @param seed A whole number. By default it is drawn from R's generator, which [set.seed()]
#'   governs.
#' @param two_mode Whether to give each side of a bipartite network its own CRM. Side 1 is the first
#'   column, a matrix's rows, or the vertices whose `type` is `FALSE`.
#' @param multigraph Whether to fit how often each pair occurs.
#' @param p The probability that a node goes to the part that is fitted.
#' @param splits The number of splits to rank the models over.
#' @param progress Whether to show progress. A function is called ten times a second with the stage,
#'   the steps done and their total.
#' @param ... The command's other flags, with `_` for `-`. See the sections below.
#'
#' @section Sampling:
#' * `chains` (4), `warmup` (200), `draws` (500), `thin` and `threads`.
#' * `prior`, such as `list(c = "gamma(2,1)", alpha = "estimate")`. A number fixes a parameter. The
#'   arguments `alpha`, `tau`, `beta`, `c`, `eta` and `sigma` are short for it. In a comparison a
#'   name starts with its model's, as in `mgg.alpha`. Also `improper_priors`, and the flexible
#'   model's `ladder`.
#' * `sampler` (`"collapsed"` or `"hmc"`), and `loops` (`"ignore"` or `"model"`).
#' * `trace`: the labels of more nodes whose every draw is kept.
#' * `predictive_graphs`, `predictive_max_edges`, `no_report`, and for a multigraph `further`.
#' * `output`, a folder that the draws stream to, with `force` and `first_chain`.
#'
#' @section Reading:
#' A warning or an error about how the data were read ends with the arguments that read them in the
#' other way.
#' * `columns` names the two ends of an edge, and `count_column` a multigraph's counts.
#' * `format = "matrix"` says that a table is a matrix, and not a list of edges.
#' * `drop_rows`, `drop_columns`, `label_column`, `blank_as_zero`, `keep_totals`, `nonzero`,
#'   `either_order`, `bipartite`, `header` and `max_nodes`.
#' * Only for files: `delimiter`, `encoding`, `member`, `max_line_bytes` and `max_unpacked_bytes`.
#'
#' @return An object of class `crm_fit` or `crm_comparison`. See [summary.crm_result()] for what can
#'   be had from it. Read its warnings before you use a number.
#' @examples
#' network <- simulate_network(mgg(beta = 1, c = 2, eta = 30), seed = 1)
#' fit <- fit_network(network, seed = 1, threads = 2)
#' fit
#' head(as.data.frame(fit))
#' plot(fit)
#' @export
fit_network <- function(
  graph,
  model = "mgg",
  ...,
  seed = NULL,
  two_mode = FALSE,
  multigraph = FALSE,
  progress = interactive()
) {
  given <- named_dots(..., two_mode = check_flag(two_mode))
  given$multigraph <- check_flag(multigraph) || !is.null(given[["count_column"]])
  infer("fit", network_input, graph, given, seed, progress, models = list(as_model(model)))
}

#' @rdname fit_network
#' @export
compare_models <- function(
  graph,
  models = c("mgg", "ggp"),
  ...,
  p = 0.5,
  splits = 1,
  seed = NULL,
  two_mode = FALSE,
  progress = interactive()
) {
  given <- named_dots(..., two_mode = check_flag(two_mode))
  models <- as_models(models)
  infer(
    "compare",
    network_input,
    graph,
    given,
    seed,
    progress,
    models = models,
    p = p,
    splits = splits
  )
}

#' Fit one model to a sample of species
#'
#' It samples the posterior of one model, and predicts the new species under it, as `graphex
#' species` does. To know what is still unseen, prefer [forecast_species()], which does not rest on
#' one model.
#'
#' @inheritParams fit_network
#' @param counts A count for each species, as a vector or a one-way table; a factor or character
#'   vector of single observations; a matrix or data frame, such as `vegan::BCI`; or the path of a
#'   file.
#' @param model `"mgg"`, `"ggp"`, `"bfry"`, `"betaprime"`, `"flexible"`, or a [crm_family()].
#' @param further The numbers of further items, or units, among which to predict the new species.
#' @param ... The arguments of the section below, and those of [fit_network()] that are not about
#'   networks.
#'
#' @section Tables of species:
#' * `species_in` is `"rows"` or `"columns"`, for a matrix. Its samples are summed, or `samples`
#'   picks some. Without it the species are the columns, as in vegan, unless the table looks to be
#'   the other way round.
#' * `sum_by` is the column of species in a long table, `count_column` that of its counts, and
#'   `sample_column` that of its samples. `tally` is the column of species if each row is one
#'   observation.
#' * `spectrum = TRUE` says that each row is a frequency, and the number of species seen that often.
#' * `incidence = TRUE` fits presence and absence in the samples of a matrix or a long table.
#' * `units = n` says that the counts are of units, such as plots or genomes, of which there are
#'   `n`.
#'
#' @return An object of class `crm_fit`; see [summary.crm_result()] and [predict.crm_fit()].
#' @examples
#' counts <- table(rpartition(ggp(0.5, 1, 20), 1000, seed = 1))
#' fit <- fit_species(counts, "ggp", seed = 1, threads = 2)
#' predict(fit, further = c(500, 5000), seed = 1)
#' plot(fit)
#' @export
fit_species <- function(
  counts,
  model = "mgg",
  ...,
  further = NULL,
  seed = NULL,
  progress = interactive()
) {
  given <- named_dots(..., further = further)
  infer("fit", species_input, counts, given, seed, progress, models = list(as_model(model)))
}

#' Save or load a result's folder
#'
#' These write and read the folder that the `graphex` command and the Python package use. Within R,
#' [saveRDS()] works too.
#'
#' @inheritParams fit_network
#' @param result A fit, a comparison, a forecast or communities.
#' @param folder The folder. `load_result()` also takes several, of one fit's jobs, and merges them.
#' @param force Whether to replace an earlier result there.
#' @param file The file for the report, which is one page of HTML.
#' @param models Any families of your own that the folder holds. Without its family, a fit opens
#'   with a warning, and cannot predict.
#' @param ... `predictive_graphs`, `predictive_max_edges`, `further` and `threads`.
#' @return `load_result()` gives the result. The others give their path, invisibly.
#' @examples
#' fit <- fit_species(c(oak = 12, elm = 5, ash = 2, yew = 1, box = 1), "ggp", seed = 1, threads = 2)
#' folder <- save_result(fit, tempfile())
#' identical(as.data.frame(load_result(folder)), as.data.frame(fit))
#' write_report(fit, tempfile(fileext = ".html"))
#' @export
save_result <- function(result, folder, force = FALSE) {
  warn(ask(result, "save", folder = check_path(folder), force = force))
  invisible(folder)
}

#' @rdname save_result
#' @export
load_result <- function(folder, models = list(), ..., progress = interactive()) {
  families <- families_in(as_models(models))
  flags <- as_flags(named_dots(...))
  functions <- new.env()
  made <- native(
    "inference.load",
    folders = check_path(folder),
    models = families,
    flags = flags,
    .functions = functions,
    .progress = progress
  )
  new_result(made, functions, families, flags)
}

#' @rdname save_result
#' @export
write_report <- function(result, file) {
  writeLines(ask(result, "report"), check_path(file), sep = "", useBytes = TRUE)
  invisible(file)
}
