package io.github.crossestimation.moments;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * What a summary keeps of the rows in one cell. A weighted row's part in the variance depends on
 * its share of a total that no chunk knows, so weighted rows are summed under several powers of
 * their weights, from which that part follows later.
 *
 * @param byPower under the powers from 0 on; without weights, only that one
 */
public record CellMoments(List<Moments> byPower, double leastWeight, double mostWeight) {
  public static final int POWERS = 8;

  /** The moments with every row counting alike. */
  public Moments plain() {
    return byPower.get(0);
  }

  public Moments weighted() {
    return byPower.get(hasWeights() ? 1 : 0);
  }

  public boolean hasWeights() {
    return byPower.size() > 1;
  }

  public long rows() {
    return plain().rows();
  }

  public CellMoments map(UnaryOperator<Moments> change) {
    return new CellMoments(byPower.stream().map(change).toList(), leastWeight, mostWeight);
  }

  public CellMoments merge(CellMoments other) {
    return new CellMoments(
        IntStream.range(0, byPower.size())
            .mapToObj(k -> Moments.merged(new Moments[] {byPower.get(k), other.byPower.get(k)}))
            .toList(),
        Math.min(leastWeight, other.leastWeight),
        Math.max(mostWeight, other.mostWeight));
  }
}
