package io.github.crossestimation.infer;

import io.github.crossestimation.data.Design;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.data.Moments;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Internal;
import java.util.Arrays;
import java.util.List;

/**
 * The one formula of cross-estimation, within a block or a fold of one. For a row i in arm z, whose
 * share of the stratum is p, and predictions m that did not see it,
 *
 * <pre>{@code u_i[a] = p * m_a(X_i) + [a = z] * (Y_i - m_a(X_i))}</pre>
 *
 * The arm means are the sum over z of the mean of u in arm z, and their covariance is the sum of
 * those means' covariances.
 *
 * @param rows by arm
 * @param units by arm
 * @param means by arm, less a level that all strata share
 * @param covariances for each arm z, its part of the means' covariance; 0 with one unit
 */
@Internal
public record Stratum(
    int block, long[] rows, long[] units, double[] means, double[][][] covariances) {
  private static Stratum empty(int block, int arms) {
    return new Stratum(
        block, new long[arms], new long[arms], new double[arms], new double[arms][arms][arms]);
  }

  /** The multiple of {@code m_a} in {@code u[a]}, for a row in arm z. */
  private double predictionWeight(int a, int z) {
    return (double) rows[z] / size() - (a == z ? 1 : 0);
  }

  /** From rows. Clusters get the bias-reduced variance CR2 (Bell and McCaffrey 2002). */
  public static List<Stratum> ofRows(
      Design design, int[] stratumOfRow, double[] outcome, double[][] predictions) {
    int arms = design.arms();
    int[] armOfRow = design.armOfRow();
    int[] unitOfRow = design.unitOfRow();
    Stratum[] strata = new Stratum[Groups.countOf(stratumOfRow)];
    Heap.require(
        8.0 * strata.length * arms * arms * (arms + 3),
        "A design of " + strata.length + " blocks and " + arms + " arms");
    int[] rowsOfUnit = new int[design.units()];
    int[] someRowOfUnit = new int[design.units()];
    for (int i = 0; i < outcome.length; i++) {
      if (strata[stratumOfRow[i]] == null) {
        strata[stratumOfRow[i]] = empty(design.blockOfRow()[i], arms);
      }
      strata[stratumOfRow[i]].rows[armOfRow[i]]++;
      strata[stratumOfRow[i]].units[armOfRow[i]] += rowsOfUnit[unitOfRow[i]]++ == 0 ? 1 : 0;
      someRowOfUnit[unitOfRow[i]] = i;
    }
    double[][] totals = new double[arms][design.units()];
    double[] u = new double[outcome.length];
    for (int a = 0; a < arms; a++) {
      double[] m = Vectors.centred(predictions[a]);
      double[] cellMeans = new double[strata.length * arms];
      for (int i = 0; i < u.length; i++) {
        Stratum stratum = strata[stratumOfRow[i]];
        int z = armOfRow[i];
        u[i] = stratum.predictionWeight(a, z) * m[i] + (a == z ? outcome[i] : 0);
        cellMeans[stratumOfRow[i] * arms + z] += u[i];
      }
      for (int cell = 0; cell < cellMeans.length; cell++) {
        cellMeans[cell] /= (double) Math.max(1, strata[cell / arms].rows[cell % arms]);
        strata[cell / arms].means[a] += cellMeans[cell];
      }
      for (int i = 0; i < u.length; i++) {
        totals[a][unitOfRow[i]] += u[i] - cellMeans[stratumOfRow[i] * arms + armOfRow[i]];
      }
    }
    for (int unit = 0; unit < rowsOfUnit.length; unit++) {
      int i = someRowOfUnit[unit];
      strata[stratumOfRow[i]].addUnit(armOfRow[i], totals, unit, rowsOfUnit[unit]);
    }
    return List.of(strata);
  }

  private void addUnit(int z, double[][] totals, int unit, int unitRows) {
    // n^2 (1 - leverage), which for single rows is the usual n (n - 1).
    double divisor = (double) rows[z] * (rows[z] - unitRows);
    for (int a = 0; divisor > 0 && a < means.length; a++) {
      for (int b = 0; b < means.length; b++) {
        covariances[z][a][b] += totals[a][unit] * totals[b][unit] / divisor;
      }
    }
  }

  /**
   * From each arm's moments, whose last column is the outcome, and linear predictions.
   *
   * @param origin what to subtract from each column; its last value is the shared level
   */
  public static Stratum ofMoments(Moments[] cells, double[][] slopes, double[] origin) {
    int arms = cells.length;
    Stratum stratum = empty(0, arms);
    Arrays.setAll(stratum.rows, z -> cells[z].rows());
    Arrays.setAll(stratum.units, z -> cells[z].rows());
    for (int z = 0; z < arms; z++) {
      double[][] u = new double[arms][];
      for (int a = 0; a < arms; a++) {
        u[a] = Arrays.copyOf(slopes[a], origin.length);
        Vectors.scale(u[a], stratum.predictionWeight(a, z));
        u[a][origin.length - 1] = a == z ? 1 : 0;
        for (int j = 0; j < origin.length; j++) {
          stratum.means[a] += u[a][j] * (cells[z].mean(j) - origin[j]);
        }
        for (int b = 0; b <= a; b++) {
          stratum.covariances[z][a][b] =
              cells[z].sumOfProducts(u[a], u[b]) / (cells[z].weight() * (cells[z].weight() - 1));
        }
      }
      Vectors.mirror(stratum.covariances[z]);
    }
    return stratum;
  }

  long size() {
    long size = 0;
    for (long ofArm : rows) {
      size += ofArm;
    }
    return size;
  }

  boolean isPairLike() {
    for (long ofArm : units) {
      if (ofArm == 1) {
        return true;
      }
    }
    return false;
  }

  /** Whether it compares an arm with the control; for the control itself, with any other. */
  boolean compares(int arm) {
    return rows[0] > 0 && (arm == 0 ? size() > rows[0] : rows[arm] > 0);
  }
}
