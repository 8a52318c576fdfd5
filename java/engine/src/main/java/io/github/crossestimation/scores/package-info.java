/**
 * The one formula of cross-estimation, each design's variance of it, and the joint means that
 * result.
 */
@Internal
package io.github.crossestimation.scores;

import io.github.crossestimation.run.Internal;
