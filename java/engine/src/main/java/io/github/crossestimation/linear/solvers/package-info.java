/** Fits on one training set: the elastic net, forward selection and least squares. */
@Internal
package io.github.crossestimation.linear.solvers;

import io.github.crossestimation.run.Internal;
