package io.github.crossestimation.estimand;

import java.util.List;

/**
 * An outcome on the rows of one design. It has NaN only where missing outcomes are to be modelled.
 *
 * @param metric the outcome's, with whatever it took from these rows for their subgroups to keep
 * @param estimand what the means of these columns give
 * @param recorded the columns as the user gave them; messages quote the first
 * @param columns those whose arm means the metric needs
 */
public record Response(
    Metric metric, Estimand estimand, List<double[]> recorded, List<double[]> columns) {}
