package io.github.crossestimation.pipeline;

import io.github.crossestimation.estimand.CurvePoint;
import java.util.List;

/**
 * One horizon of a curve.
 *
 * @param atRisk by slice and arm, the rows that were followed so far without any event
 */
record OnCurve(CurvePoint point, List<long[]> atRisk) {}
