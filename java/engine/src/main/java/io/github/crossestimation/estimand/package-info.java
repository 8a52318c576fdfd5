/** The kinds of outcome. Each is one {@link io.github.crossestimation.estimand.Metric}. */
@Internal
package io.github.crossestimation.estimand;

import io.github.crossestimation.run.Internal;
