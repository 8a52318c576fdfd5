package io.github.crossestimation.learn;

import io.github.crossestimation.run.Internal;

/**
 * One of a stack's members, with its predictions.
 *
 * @param place the same in every repeat, though other members may have dropped out
 * @param prior its share of belief before any evidence, on any scale; 0 in a stack of the user's
 */
@Internal
public record Candidate(int place, String name, Predictions predictions, double prior) {}
