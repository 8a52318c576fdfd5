package io.github.crossestimation.lasso;

import io.github.crossestimation.run.Internal;
import java.util.List;

/**
 * A cross-validated elastic-net path.
 *
 * @param path the fit on all rows
 * @param errors the mean squared held-out error at each of its steps: glmnet's cvm
 * @param standardErrors glmnet's cvsd
 * @param minStep the step of glmnet's lambda.min
 * @param oneStandardErrorStep the step of glmnet's lambda.1se
 * @param converged false if any fit met the limit on passes
 */
public record LassoCrossValidation(
    LassoPath path,
    List<Double> errors,
    List<Double> standardErrors,
    int minStep,
    int oneStandardErrorStep,
    boolean converged) {
  @Internal
  public LassoCrossValidation {
    errors = List.copyOf(errors);
    standardErrors = List.copyOf(standardErrors);
  }
}
