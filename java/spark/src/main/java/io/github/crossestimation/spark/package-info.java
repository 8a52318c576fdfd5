/** Cross-estimation on a Spark dataset, through the engine's mergeable moments. */
package io.github.crossestimation.spark;
