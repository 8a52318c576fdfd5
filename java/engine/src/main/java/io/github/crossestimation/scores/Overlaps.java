package io.github.crossestimation.scores;

import io.github.crossestimation.data.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which subgroups have a unit or a block in common. Only those can covary, and the levels of one
 * variable seldom do, so most pairs need no visit.
 */
public final class Overlaps {
  private Overlaps() {}

  /** For each subgroup, given by all its outcomes' and repeats' means, those that it overlaps. */
  public static List<BitSet> of(List<List<JointMeans>> bySubgroup) {
    List<BitSet> overlaps = Stream.generate(BitSet::new).limit(bySubgroup.size()).toList();
    Map<Integer, List<int[]>> byKind = new HashMap<>();
    for (int k = 0; k < bySubgroup.size(); k++) {
      overlaps.get(k).set(k);
      for (Map.Entry<Integer, int[]> own : idsByKind(bySubgroup.get(k)).entrySet()) {
        byKind
            .computeIfAbsent(
                own.getKey(),
                unused -> new ArrayList<>(Collections.nCopies(bySubgroup.size(), new int[0])))
            .set(k, own.getValue());
      }
    }
    byKind.values().forEach(ids -> mark(ids, overlaps));
    return overlaps;
  }

  private static Map<Integer, int[]> idsByKind(List<JointMeans> means) {
    Map<Integer, BitSet> found = new HashMap<>();
    Set<int[]> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    means.stream()
        .flatMap(CrossCovariance::components)
        .map(VarianceComponent::units)
        .filter(units -> !units.kind().isEmpty() && !units.areShares() && seen.add(units.ids()))
        .forEach(
            units ->
                Arrays.stream(units.ids())
                    .forEach(
                        found.computeIfAbsent(units.kind().get(0), unused -> new BitSet())::set));
    Map<Integer, int[]> ids = new HashMap<>();
    found.forEach((kind, own) -> ids.put(kind, own.stream().toArray()));
    return ids;
  }

  private static void mark(List<int[]> bySubgroup, List<BitSet> overlaps) {
    int[] owners =
        IntStream.range(0, bySubgroup.size())
            .flatMap(k -> Arrays.stream(bySubgroup.get(k)).map(id -> k))
            .toArray();
    int[] ids = bySubgroup.stream().flatMapToInt(Arrays::stream).toArray();
    Groups holders = Groups.of(ids, Groups.countOf(ids));
    for (int id = 0; id < holders.count(); id++) {
      for (int one = holders.starts()[id]; one < holders.starts()[id + 1]; one++) {
        for (int other = holders.starts()[id]; other < holders.starts()[id + 1]; other++) {
          overlaps.get(owners[holders.order()[one]]).set(owners[holders.order()[other]]);
        }
      }
    }
  }
}
