/** Learners: an experiment and its folds in, held-out predictions of every arm's outcome out. */
package io.github.crossestimation.learn;
