# The one way into Rust. An operation runs on another thread, while R stays in the loop below. There
# it evaluates the user's functions, shows progress and notices interrupts.

session <- new.env()
session$in_callback <- FALSE

# Runs an operation of src/rust/src/operations. `.functions` is the table of the R functions that it
# may call. With `.partial`, the first interrupt asks it for what it has.
native <- function(.operation, ..., .functions = new.env(), .progress = FALSE, .partial = FALSE) {
  show <- progress_display(.progress)
  job <- .Call(c_start, .operation, for_rust(list(...), .functions))
  on.exit({
    .Call(c_abandon, job)
    show()
  })
  if (.partial) {
    tryCatch(serve(job, .functions, show), interrupt = function(condition) .Call(c_interrupt, job))
  }
  serve(job, .functions, show)
  ended <- .Call(c_finish, job)
  if (!is.null(ended$error)) {
    abort(ended$error, class = ended$class)
  }
  ended$value
}

serve <- function(job, functions, show) {
  repeat {
    event <- .Call(c_next_event, job)
    if (event$kind == "done") {
      return()
    } else if (event$kind == "call") {
      if (length(event$released)) {
        rm(list = key_of(event$released), envir = functions)
      }
      value <- call_back(functions[[key_of(event$id)]], event$argument)
      .Call(c_answer, job, if (is.list(value)) for_rust(value, functions) else value)
    } else {
      show(event)
      # This is where R notices an interrupt.
      Sys.sleep(0)
    }
  }
}

call_back <- function(fun, argument) {
  outer <- session$in_callback
  session$in_callback <- TRUE
  on.exit(session$in_callback <- outer)
  fun(argument)
}

key_of <- function(id) sprintf("%.0f", id)

# Makes a value fit for Rust: text is in UTF-8, and each function is its number in the table.
for_rust <- function(value, functions) {
  switch(
    typeof(value),
    list = {
      value <- lapply(value, for_rust, functions)
      if (!is.null(names(value))) {
        names(value) <- as_utf8(names(value))
      }
      value
    },
    closure = {
      functions$last <- sum(functions$last, 1)
      functions[[key_of(functions$last)]] <- value
      functions$last
    },
    character = as_utf8(value),
    double = ,
    integer = if (is.object(value)) without_class(value) else value,
    logical = ,
    externalptr = ,
    "NULL" = value,
    abort("an argument is of the type ", typeof(value), ", which cannot be used here")
  )
}

# The numbers inside a factor, a date or a 64-bit integer are not what it stands for.
without_class <- function(value) {
  if (inherits(value, c("table", "AsIs"))) as.vector(value) else as_utf8(as.character(value))
}

as_utf8 <- function(text) {
  # In the C locale, R would spell the bytes of UTF-8 text as escapes.
  is_native <- Encoding(text) == "unknown"
  is_ready <- is_native & validUTF8(text) & !l10n_info()$`Latin-1`
  converted <- text
  converted[!is_ready] <- enc2utf8(text[!is_ready])
  is_broken <- !validUTF8(converted) | (is_native & !is_ready & l10n_info()$`UTF-8`)
  if (any(is_broken)) {
    abort("the text ", encodeString(text[is_broken][1], quote = "\""), " is not valid UTF-8")
  }
  converted
}

# A function that shows a tick, or with no argument clears up.
progress_display <- function(progress) {
  if (is.function(progress)) {
    return(function(tick = NULL) if (!is.null(tick)) progress(tick$stage, tick$done, tick$total))
  }
  if (!check_flag(progress)) {
    return(function(tick = NULL) NULL)
  }
  width <- 0
  function(tick = NULL) {
    share <- if (isTRUE(tick$total > 0)) sprintf(": %.0f%%", 100 * tick$done / tick$total)
    line <- paste0("", tick$stage, share)
    if (width > 0 || nzchar(line)) {
      cat("\r", formatC(line, width = -width), "\r", sep = "", file = stderr())
    }
    width <<- nchar(line)
  }
}
