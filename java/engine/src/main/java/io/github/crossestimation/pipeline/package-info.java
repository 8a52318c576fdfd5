/** One analysis from end to end: source, fits, scores, joint means, estimands. */
@Internal
package io.github.crossestimation.pipeline;

import io.github.crossestimation.run.Internal;
