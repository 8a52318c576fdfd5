/** Threads, random streams, argument checks, limits, and the thresholds at which methods change. */
@Internal
package io.github.crossestimation.run;
