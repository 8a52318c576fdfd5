/**
 * An analysis from end to end. {@link io.github.crossestimation.pipeline.Pipeline} calls its stages
 * in turn, and each returns a value.
 */
@Internal
package io.github.crossestimation.pipeline;

import io.github.crossestimation.run.Internal;
