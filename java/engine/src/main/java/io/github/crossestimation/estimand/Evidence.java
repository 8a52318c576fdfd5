package io.github.crossestimation.estimand;

import io.github.crossestimation.infer.Contrast;
import io.github.crossestimation.infer.Interval;
import io.github.crossestimation.scores.JointMeans;
import io.github.crossestimation.scores.Layout;
import java.util.List;

/**
 * What an estimand may use to choose the tests and the intervals of one group's effects.
 *
 * @param means the joint means that the effects are made from
 * @param rows the count in each arm, as {@code units} is of what was randomized
 */
public record Evidence(
    JointMeans means,
    JointMeans unadjusted,
    Layout layout,
    List<String> arms,
    long[] rows,
    long[] units,
    Contrast contrast,
    Interval interval,
    double level) {}
