package io.github.crossestimation.tuning;

import io.github.crossestimation.products.Coefficients;
import java.util.List;

/**
 * The outcome of one round of cross-validation.
 *
 * @param parameter the lambda or model size at each step
 * @param error the mean squared held-out error at each step
 * @param best the step of least error
 * @param simplest the first step within one standard error of it
 * @param chosen whichever of the two was asked for
 * @param withoutFold the chosen fit without each fold
 * @param onAllFolds the chosen fit on all of them
 * @param trainingError that fit's mean squared error on its own rows; NaN where it is not tracked
 */
public record Tuned(
    double[] parameter,
    double[] error,
    double[] standardError,
    int best,
    int simplest,
    int chosen,
    List<Coefficients> withoutFold,
    Coefficients onAllFolds,
    double trainingError,
    boolean converged) {}
