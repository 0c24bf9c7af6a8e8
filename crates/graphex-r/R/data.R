# R's data in the three forms that Rust reads besides files: a frame, a graph, and a matrix's
# entries. What each column of a frame means is decided there, by the rules for files.

list_flags <- c("drop_rows", "drop_columns", "samples")
label_flags <- c("label_column", "nonzero", "count_column", "sample_column", "sum_by", "tally")
reading_flags <- c(
  list_flags,
  label_flags,
  "two_mode",
  "multigraph",
  "bipartite",
  "either_order",
  "format",
  "columns",
  "header",
  "blank_as_zero",
  "keep_totals",
  "spectrum",
  "species_in",
  "incidence",
  "units",
  "delimiter",
  "encoding",
  "member",
  "max_nodes",
  "max_line_bytes",
  "max_unpacked_bytes"
)

# Labels as text. A whole number keeps all its digits, where R would write 1e+05.
as_labels <- function(values) {
  labels <- as.character(values)
  if (is.double(values) && !is.object(values)) {
    whole <- is.finite(values) & values == round(values)
    labels[whole] <- sprintf("%.0f", values[whole])
  }
  labels
}

as_reading <- function(flags) {
  convert <- function(value, name) {
    if (name %in% list_flags) {
      as.list(as_labels(value))
    } else if (name %in% label_flags) {
      as_labels(value)
    } else if (name == "columns" && is.numeric(value)) {
      paste(as_labels(value), collapse = ",")
    } else {
      value
    }
  }
  Map(convert, flags, names(flags))
}

is_path <- function(value) is.character(value) && length(value) == 1 && !is.object(value)

frame_of <- function(name, columns, row_names = NULL) {
  is_flat <- vapply(columns, function(column) is.atomic(column) && length(dim(column)) < 2, NA)
  if (!all(is_flat)) {
    abort("the column `", names(columns)[!is_flat][1], "` is not a plain vector")
  }
  list(name = name, columns = columns, row_names = row_names)
}

# A data frame, a matrix or a two-way table.
table_frame <- function(table) {
  if (is.data.frame(table)) {
    return(frame_of("a data frame", as.list(table), attr(table, "row.names")))
  }
  table <- unclass(as.matrix(table))
  names <- Map(
    function(given, n) if (is.null(given)) seq_len(n) else given,
    list(rownames(table), colnames(table)),
    dim(table)
  )
  columns <- lapply(seq_len(ncol(table)), function(k) as.vector(table[, k]))
  frame_of("a matrix", stats::setNames(columns, names[[2]]), names[[1]])
}

igraph_object <- function(graph) {
  names <- igraph::vertex_attr(graph, "name")
  types <- igraph::vertex_attr(graph, "type")
  weights <- igraph::edge_attr(graph, "weight")
  list(
    name = "an igraph graph",
    ends = as.vector(t(igraph::as_edgelist(graph, names = FALSE))) - 1,
    labels = if (!is.null(names)) as_labels(names),
    directed = igraph::is_directed(graph),
    sides = match(types, c(FALSE, TRUE)),
    weights = if (is.numeric(weights)) weights else numeric()
  )
}

simulated_object <- function(network) {
  list(
    name = "a simulated network",
    ends = as.vector(t(network$edges)) - 1,
    directed = FALSE,
    sides = as.integer(network$nodes$side),
    weights = numeric()
  )
}

matrix_object <- function(matrix) {
  find <- if (isS4(matrix)) Matrix::which else which
  places <- find(matrix != 0 | is.na(matrix), arr.ind = TRUE)
  list(
    name = "a matrix",
    places = as.vector(t(places)) - 1,
    values = as.double(matrix[places]),
    shape = dim(matrix),
    rows = rownames(matrix),
    columns = colnames(matrix)
  )
}

# A matrix of two columns is a list of edges. One with names or with text is read as a file would
# be.
matrix_input <- function(matrix, flags) {
  is_said <- is.table(matrix) || identical(flags[["format"]], "matrix")
  has_names <- all(lengths(list(rownames(matrix), colnames(matrix))) > 0)
  data <- if (ncol(matrix) == 2 && !is_said) {
    list(frame = frame_of("a list of edges", list(source = matrix[, 1], target = matrix[, 2])))
  } else if (is.character(matrix)) {
    list(frame = table_frame(matrix))
  } else if (has_names) {
    if (is.null(flags[["format"]])) {
      flags$format <- "matrix"
    }
    list(frame = table_frame(matrix))
  } else {
    list(matrix = matrix_object(matrix))
  }
  list(data = data, reading = as_reading(flags))
}

network_input <- function(graph, flags) {
  if (is.matrix(graph)) {
    return(matrix_input(graph, flags))
  }
  data <- if (is_path(graph)) {
    list(path = path.expand(graph))
  } else if (inherits(graph, "igraph")) {
    list(graph = igraph_object(graph))
  } else if (inherits(graph, "crm_network")) {
    list(graph = simulated_object(graph))
  } else if (is.data.frame(graph)) {
    list(frame = table_frame(graph))
  } else if (inherits(graph, "Matrix")) {
    list(matrix = matrix_object(graph))
  } else {
    forms <- "a path, an igraph graph, a data frame or a matrix"
    abort("a network must be ", forms, ", not of class ", class(graph)[1])
  }
  list(data = data, reading = as_reading(flags))
}

species_input <- function(counts, flags) {
  data <- if (is_path(counts)) {
    list(path = path.expand(counts))
  } else if (length(dim(counts)) == 2) {
    list(frame = table_frame(counts))
  } else if (!is.atomic(counts) || length(dim(counts)) > 2 || is.null(counts)) {
    abort(
      "counts must be a path, a vector, a matrix or a data frame, not of class ",
      class(counts)[1]
    )
  } else if (!is.numeric(counts) || !is.null(flags[["tally"]])) {
    flags$tally <- "species"
    list(frame = frame_of("observations", list(species = counts)))
  } else if (is.null(names(counts))) {
    list(frame = frame_of("counts", list(count = counts)))
  } else {
    if (is.null(flags[["label_column"]])) {
      flags$label_column <- 1
    }
    list(frame = frame_of("counts", list(key = names(counts), count = counts)))
  }
  list(data = data, reading = as_reading(c(flags, species = TRUE)))
}

# Reads the data, says what was read, and warns of any doubts.
read_data <- function(input, progress = FALSE) {
  read <- native("data.read", data = input$data, reading = input$reading)
  if (isTRUE(progress)) {
    message(read$description)
  }
  warn(read$warnings)
  read$pointer
}
