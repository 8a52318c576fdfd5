/**
 * Flat arrays to and from R, and R's words for the engine's messages. No other package reads or
 * writes them.
 */
@Internal
package io.github.crossestimation.bridge;

import io.github.crossestimation.run.Internal;
