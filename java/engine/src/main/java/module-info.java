/**
 * Treatment effects in randomized experiments, adjusted for many covariates. Start at {@link
 * io.github.crossestimation.CrossEstimation}.
 *
 * <p>What is documented here keeps working in every later release. Anything marked {@code Internal}
 * is left out, and may change. jblas is optional: without it, all matrix products run in Java.
 */
// Neither Commons Math nor jblas declares a module name, so theirs come from their jars' names.
@SuppressWarnings("requires-automatic")
module io.github.crossestimation {
  requires commons.math3;
  requires static jblas;
  requires static org.jspecify;

  exports io.github.crossestimation;
  exports io.github.crossestimation.data;
  exports io.github.crossestimation.infer;
  exports io.github.crossestimation.lasso;
  exports io.github.crossestimation.learn;
}
