# Errors and warnings with classes, and the checks of arguments that never reach Rust.

abort <- function(..., class = "value") {
  classes <- c(paste0("crmgraphex_", class, "_error"), "crmgraphex_error")
  stop(errorCondition(paste0(...), class = classes))
}

warn <- function(messages) {
  for (message in messages) {
    warning(warningCondition(message, class = "crmgraphex_warning"))
  }
}

check_flag <- function(value, name = deparse(substitute(value))) {
  if (!isTRUE(value) && !isFALSE(value)) {
    abort("`", name, "` must be TRUE or FALSE")
  }
  value
}

check_class <- function(value, class, what, name = deparse(substitute(value))) {
  if (!inherits(value, class)) {
    abort("`", name, "` must be ", what, ", not of class ", class(value)[1])
  }
  value
}

check_choice <- function(value, choices, name = deparse(substitute(value))) {
  if (!is.character(value) || length(value) != 1 || !value %in% choices) {
    abort("`", name, "` must be one of ", toString(dQuote(choices, FALSE)))
  }
  value
}

check_path <- function(value, name = deparse(substitute(value))) {
  path.expand(check_class(value, "character", "a path", name))
}

# A method's `...` would otherwise hide a misspelt argument.
check_no_dots <- function(...) {
  if (...length()) abort("an argument is not used: ", c(names(list(...)), "one with no name")[1])
}

seed_of <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
}
