# Returns the function that answers the engine's questions for the custom learners in `learner`.
# The engine chooses the rows; see bridge/RFunction.java.
custom_answerer <- function(learner, outcome, sparse) {
  x <- NULL
  function(question) {
    if (is.null(x)) x <<- encoded_covariates(question, length(outcome), sparse)
    asked <- learner
    for (m in as.integer(strsplit(question$learner, ".", fixed = TRUE)[[1]][-1])) {
      asked <- asked$members[[m]]
    }
    training <- question$training + 1L
    predictions <- tryCatch(
      asked$fit(x[training, , drop = FALSE], outcome[training],
                x[question$held_out + 1L, , drop = FALSE]),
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
