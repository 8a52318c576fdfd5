/** Estimands of the joint means, their intervals, results, and planning. */
package io.github.crossestimation.infer;
