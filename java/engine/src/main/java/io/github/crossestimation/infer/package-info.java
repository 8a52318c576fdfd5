/** The tests and intervals of effects, the public results, and planning. */
package io.github.crossestimation.infer;
