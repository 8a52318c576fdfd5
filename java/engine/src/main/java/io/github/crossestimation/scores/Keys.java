package io.github.crossestimation.scores;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Numbers the joint means. An arm's mean is over its scope: the strata that compare it with the
 * control. Where scopes differ, because some block lacks an arm, the control has a mean for each.
 */
public final class Keys {
  /** One of the joint means. */
  public record Key(int column, int arm, int scope) {}

  /** The strata in each scope. */
  final List<BitSet> scopes = new ArrayList<>();

  private final int[] scopeOfArm;
  private final List<Key> keys = new ArrayList<>();

  /** By column and arm: the entry of its mean, and that of the control's in its scope. */
  private final List<int[]> ownEntries = new ArrayList<>();

  private final List<int[]> controlEntries = new ArrayList<>();

  Keys(Layout layout, int columns) {
    scopeOfArm = new int[layout.arms];
    for (int arm = 0; arm < layout.arms; arm++) {
      BitSet strata = layout.comparing(arm);
      if (!scopes.contains(strata)) {
        scopes.add(strata);
      }
      scopeOfArm[arm] = scopes.indexOf(strata);
    }
    for (int column = 0; column < columns; column++) {
      add(column);
    }
  }

  private void add(int column) {
    int[] controlOfScope = new int[scopes.size()];
    for (int scope = 0; scope < controlOfScope.length; scope++) {
      controlOfScope[scope] = keys.size();
      keys.add(new Key(column, 0, scope));
    }
    int[] own = new int[scopeOfArm.length];
    int[] control = new int[own.length];
    for (int arm = 0; arm < own.length; arm++) {
      control[arm] = controlOfScope[scopeOfArm[arm]];
      own[arm] = arm == 0 ? control[arm] : keys.size();
      if (arm > 0) {
        keys.add(new Key(column, arm, scopeOfArm[arm]));
      }
    }
    ownEntries.add(own);
    controlEntries.add(control);
  }

  public int size() {
    return keys.size();
  }

  public int arms() {
    return scopeOfArm.length;
  }

  /** Whether the arms are compared with the control in different blocks. */
  public boolean scopesDiffer() {
    return scopes.size() > 1;
  }

  public Key key(int entry) {
    return keys.get(entry);
  }

  /** The entry of an arm's mean. */
  public int entry(int column, int arm) {
    return ownEntries.get(column)[arm];
  }

  /** The entry of the control's mean over the same blocks as an arm's. */
  public int controlFor(int column, int arm) {
    return controlEntries.get(column)[arm];
  }
}
