package io.github.crossestimation.infer;

import io.github.crossestimation.run.Internal;

/**
 * What score tests need of a binary outcome in one group. Each array is by arm.
 *
 * @param rates adjusted, from 0 to 1
 * @param controls the control's rate over the same blocks as the arm's
 * @param sizes the independent units whose binomial variance a test takes
 * @param divisors what the binomial variance is divided by to match the design's own estimate,
 *     which is one less than the units; NaN if the sizes need no matching
 * @param span the outcome's larger value less its smaller
 * @param df infinite, unless clusters or weights leave the variance poorly known
 * @param paired whether each block has one row of each arm
 */
@Internal
public record EventRates(
    double[] rates,
    double[] controls,
    double[] sizes,
    double[] divisors,
    Contrast contrast,
    double span,
    double df,
    boolean paired) {}
