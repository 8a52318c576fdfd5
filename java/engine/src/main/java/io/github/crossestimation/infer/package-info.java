/** Arm means, contrasts, intervals and planning. */
package io.github.crossestimation.infer;
