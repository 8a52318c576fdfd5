package io.github.crossestimation.learn;

import io.github.crossestimation.run.Internal;

/**
 * One of a stack's members, with its predictions.
 *
 * @param place the same in every repeat, though other members may have dropped out
 */
@Internal
public record Candidate(int place, String name, Predictions predictions) {}
