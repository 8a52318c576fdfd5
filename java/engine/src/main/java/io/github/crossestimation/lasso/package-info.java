/** Linear fits on folds: elastic-net paths, forward selection, least squares, and their tuning. */
package io.github.crossestimation.lasso;
