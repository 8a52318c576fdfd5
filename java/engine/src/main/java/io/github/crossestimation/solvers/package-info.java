/**
 * Fits on one training set: the elastic net, forward selection, least squares, ANCOVA, averaged
 * ridge and logistic regression.
 */
@Internal
package io.github.crossestimation.solvers;

import io.github.crossestimation.run.Internal;
