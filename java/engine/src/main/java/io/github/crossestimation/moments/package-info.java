/** Means and cross-products of columns, in the parts that rows are sorted into. */
@Internal
package io.github.crossestimation.moments;

import io.github.crossestimation.run.Internal;
