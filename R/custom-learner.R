# Returns the function that answers the engine's questions for the custom learners in `learner`.
# The engine chooses the rows; see bridge/RFunction.java.
custom_answerer <- function(learner, sparse) {
  x <- NULL
  function(question) {
    if (!is.null(question$length)) x <<- encoded_covariates(question, question$length, sparse)
    asked <- learner
    for (m in as.integer(strsplit(question$learner, ".", fixed = TRUE)[[1]][-1])) {
      asked <- asked$members[[m]]
    }
    training <- x[question$training + 1L, , drop = FALSE]
    held_out <- x[question$held_out + 1L, , drop = FALSE]
    restore_generator <- seed_generator(question$learner.seed)
    on.exit(restore_generator())
    predictions <- tryCatch(
      if ("weights" %in% names(formals(asked$fit))) {
        asked$fit(training, question$outcome, held_out, weights = question$weights)
      } else {
        asked$fit(training, question$outcome, held_out)
      },
      error = function(e) fail("The custom learner failed: ", conditionMessage(e))
    )
    if (inherits(predictions, "Matrix")) predictions <- as.matrix(predictions)
    if (!is.numeric(predictions) && !is.logical(predictions)) {
      fail("The custom learner must return a number for each new row, but its result is ",
           describe(predictions), ".")
    }
    as.double(predictions)
  }
}

# Seeds R's generator, so that the engine's seed fixes a learner that draws from it. Returns the
# function that puts the user's generator back.
seed_generator <- function(seed) {
  saved <- globalenv()$.Random.seed
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  function() {
    home <- globalenv()
    if (is.null(saved)) rm(".Random.seed", envir = home) else home[[".Random.seed"]] <- saved
  }
}

encoded_covariates <- function(question, rows, sparse) {
  x <- if (sparse) {
    Matrix::sparseMatrix(question$rows, p = c(0L, cumsum(question$counts)), x = question$values,
                         dims = c(rows, length(question$names)), index1 = FALSE)
  } else {
    dense_from_compressed(question, rows)
  }
  colnames(x) <- question$names
  x
}
