/** Means and cross-products of columns, by arm and fold. */
@Internal
package io.github.crossestimation.moments;

import io.github.crossestimation.run.Internal;
