package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.Estimand;
import io.github.crossestimation.scores.Measurements;

/** An outcome and any predictions of it in a slice's cells, with what their means are to give. */
record Observed(Measurements measurements, Estimand estimand) {}
