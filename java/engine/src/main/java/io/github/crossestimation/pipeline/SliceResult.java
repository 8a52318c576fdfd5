package io.github.crossestimation.pipeline;

import io.github.crossestimation.infer.ArmEffects;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.run.Inestimable;
import io.github.crossestimation.scores.Gradient;
import io.github.crossestimation.scores.JointMeans;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One outcome in one slice, with what its covariance with others is made from.
 *
 * @param repeats empty if it could not be estimated
 * @param covariance of its joint means
 * @param ofEffects the gradient of each effect against the control; {@code ofArms}, that of each
 *     arm's value
 * @param refusal why it could not be estimated
 */
record SliceResult(
    Findings.Result result,
    Findings.Facts facts,
    ArmEffects effects,
    List<JointMeans> repeats,
    double[][] covariance,
    List<Gradient> ofEffects,
    List<Gradient> ofArms,
    @Nullable Inestimable refusal) {}
