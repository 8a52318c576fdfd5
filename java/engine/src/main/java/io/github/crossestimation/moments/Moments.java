package io.github.crossestimation.moments;

import io.github.crossestimation.data.Column;
import io.github.crossestimation.data.Groups;
import io.github.crossestimation.linalg.CrossProduct;
import io.github.crossestimation.linalg.Matrices;
import io.github.crossestimation.linalg.PlainArrays;
import io.github.crossestimation.linalg.Vectors;
import io.github.crossestimation.run.Heap;
import io.github.crossestimation.run.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * The count, means and centred cross-products of some rows. They merge by the update of Chan, Golub
 * and LeVeque (1979), which never squares a mean, so huge levels do no harm.
 */
public final class Moments {
  /** Rows are turned into row-major order this many values at a time. */
  private static final int VALUES_PER_CHUNK = 1 << 20;

  private final double[] means;
  private final double[][] lower;
  private long rows;
  private double weight;

  public Moments(int width) {
    means = new double[width];
    lower = new double[width][];
    for (int j = 0; j < width; j++) {
      lower[j] = new double[j + 1];
    }
  }

  /**
   * Takes over the arrays. Row {@code j} of {@code lower} has the centred products of column {@code
   * j} with itself and those before it.
   */
  public Moments(long rows, double weight, double[] means, double[][] lower) {
    this.rows = rows;
    this.weight = weight;
    this.means = means;
    this.lower = lower;
  }

  /** Of rows whose columns have these means and centred sums of squares, and no products. */
  public static Moments uncorrelated(long rows, double[] means, double[] squares) {
    Moments moments = new Moments(means.length);
    moments.rows = rows;
    moments.weight = (double) rows;
    for (int j = 0; j < means.length; j++) {
      moments.means[j] = means[j];
      moments.lower[j][j] = squares[j];
    }
    return moments;
  }

  /**
   * Adds two columns' products within a group, for rows that were counted at their groups' means.
   */
  public void addScatter(int j, int k, double products) {
    lower[Math.max(j, k)][Math.min(j, k)] += products;
  }

  /** The bytes that this many sets of moments take. */
  public static double bytes(int width, int sets) {
    return 4.0 * width * (width + 8) * sets;
  }

  /** The moments of each arm and fold, in one pass over the rows. */
  public static Moments[][] of(List<Column.Numeric> columns, Parts parts, Workers allWorkers) {
    int width = columns.size();
    Heap.require(bytes(width, parts.count()), "The cross-product matrix of " + width + " columns");
    Moments[][] moments = new Moments[parts.arms()][parts.folds()];
    for (Moments[] arm : moments) {
      Arrays.setAll(arm, fold -> new Moments(width));
    }
    int[] partOfRow = parts.partOfRow();
    double[] weights = parts.weightOfRow();
    Workers forProblem = Matrices.forProblem(parts.rows(), width, allWorkers);
    // Each chunk costs a pass over every part's sums, which only enough rows repay.
    int forEachPart = width / 4;
    int forParts = Math.max(Math.min(4096, 128 * parts.count()), forEachPart * parts.count());
    int chunk = Math.min(partOfRow.length, Math.max(forParts, VALUES_PER_CHUNK / (width + 8)));
    Workers workers = forProblem.forWork((double) chunk * width * (width / 4 + 4));
    double[][] buffer = new double[chunk][width];
    for (int start = 0; start < partOfRow.length; start += chunk) {
      int first = start;
      int count = Math.min(chunk, partOfRow.length - start);
      Transposition.fill(buffer, columns, first, count, workers);
      Groups groups = Groups.of(Arrays.copyOfRange(partOfRow, first, first + count), parts.count());
      CrossProduct[] products = new CrossProduct[parts.count()];
      workers.forEach(
          parts.count(),
          part -> {
            int[] members = groups.members(part);
            double[] partWeights = new double[members.length];
            for (int k = 0; k < members.length; k++) {
              partWeights[k] = weights == null ? 1 : weights[first + members[k]];
            }
            products[part] =
                moments[part / parts.folds()][part % parts.folds()].takeIn(
                    PlainArrays.pick(buffer, members), partWeights);
          });
      Matrices.kernel(workers).addCrossProducts(Arrays.asList(products), workers);
    }
    return moments;
  }

  /** Counts rows in, and centres and weights them in place. Returns what is still to be added. */
  private CrossProduct takeIn(double[][] newRows, double[] weights) {
    double newWeight = Vectors.sum(weights);
    rows += newRows.length;
    if (newWeight == 0) {
      return new CrossProduct(new double[0][], lower);
    }
    int first = 0;
    while (weights[first] == 0) {
      first++;
    }
    // Measuring from one row first makes a constant column centre to exactly 0.
    double[] origin = newRows[first].clone();
    double[] offset = new double[width()];
    for (int i = 0; i < newRows.length; i++) {
      Vectors.add(newRows[i], -1, origin, 0, width());
      Vectors.add(offset, weights[i] / newWeight, newRows[i], 0, width());
    }
    for (int i = 0; i < newRows.length; i++) {
      Vectors.add(newRows[i], -1, offset, 0, width());
      if (weights[i] != 1) {
        Vectors.scale(newRows[i], Math.sqrt(weights[i]));
      }
    }
    Vectors.add(origin, 1, offset, 0, width());
    absorbMean(origin, newWeight);
    return new CrossProduct(newRows, lower);
  }

  /** The moments of all these rows together. */
  public static Moments merged(Moments[] parts) {
    Moments all = new Moments(parts[0].width());
    for (Moments part : parts) {
      all.merge(part);
    }
    return all;
  }

  /** Adds other rows. */
  public void merge(Moments other) {
    for (int j = 0; j < width(); j++) {
      Vectors.add(lower[j], 1, other.lower[j], 0, j + 1);
    }
    rows += other.rows;
    if (other.weight > 0) {
      absorbMean(other.means, other.weight);
    }
  }

  /** Sets the count of rows whose weights included the number of units that each stands for. */
  public void countAs(long units) {
    rows = units;
  }

  /** The moments of these rows with every weight multiplied by a factor. */
  public Moments reweighted(double factor) {
    Moments scaled = select(PlainArrays.indices(width()));
    scaled.weight *= factor;
    Arrays.stream(scaled.lower).forEach(row -> Vectors.scale(row, factor));
    return scaled;
  }

  /** Subtracts a value from each column, as if in every row. */
  public void subtract(double[] values) {
    Vectors.add(means, -1, values, 0, width());
  }

  public double[] means() {
    return means.clone();
  }

  private void absorbMean(double[] otherMeans, double otherWeight) {
    double share = otherWeight / (weight + otherWeight);
    double[] gap = otherMeans.clone();
    Vectors.add(gap, -1, means, 0, width());
    if (weight > 0) {
      for (int j = 0; j < width(); j++) {
        Vectors.add(lower[j], weight * share * gap[j], gap, 0, j + 1);
      }
    }
    Vectors.add(means, share, gap, 0, width());
    weight += otherWeight;
  }

  public int width() {
    return means.length;
  }

  public long rows() {
    return rows;
  }

  public double weight() {
    return weight;
  }

  public double mean(int column) {
    return means[column];
  }

  /** The centred sum of products of two columns. */
  public double scatter(int j, int k) {
    return j >= k ? lower[j][k] : lower[k][j];
  }

  /**
   * The centred products of a column with itself and those before it, which must not be changed.
   */
  public double[] lowerRow(int column) {
    return lower[column];
  }

  /** The centred sums of products as a full matrix. */
  public double[][] matrix() {
    return matrix(new Moments[] {this}, true, true);
  }

  /**
   * The sums of products of several sets together, as a full matrix: about each set's own mean,
   * about their common mean, or about 0. The sets are added up, since subtracting one from a total
   * would lose all to an outlier in it.
   */
  public static double[][] matrix(Moments[] sets, boolean betweenMeans, boolean centred) {
    int width = sets[0].width();
    // Each set's own products, and what moving the common mean to take it in adds.
    double[][] terms = new double[2 * sets.length + 1][];
    double[] weights = new double[terms.length];
    int count = sets.length;
    double[] mean = new double[width];
    double weight = 0;
    for (Moments set : sets) {
      if (set.weight > 0) {
        double share = set.weight / (weight + set.weight);
        double[] gap = set.means.clone();
        Vectors.add(gap, -1, mean, 0, width);
        if (betweenMeans && weight > 0) {
          terms[count] = gap;
          weights[count++] = weight * share;
        }
        Vectors.add(mean, share, gap, 0, width);
        weight += set.weight;
      }
    }
    if (!centred) {
      terms[count] = mean;
      weights[count++] = weight;
    }
    double[][] matrix = new double[width][width];
    double[] multiples = PlainArrays.filled(count, 1);
    int[] all = PlainArrays.indices(count);
    for (int j = 0; j < width; j++) {
      for (int k = 0; k < count; k++) {
        if (k < sets.length) {
          terms[k] = sets[k].lower[j];
        } else {
          multiples[k] = weights[k] * terms[k][j];
        }
      }
      Vectors.addCombination(matrix[j], multiples, terms, all, count, 0, j + 1);
    }
    Vectors.mirror(matrix);
    return matrix;
  }

  /** The centred sum of squares of a combination of the given columns, which must ascend. */
  public double sumOfSquares(int[] columns, double[] coefficients) {
    // Whole rows vectorize, which pays unless few of their entries are wanted.
    double[] below = 8 * columns.length > width() ? new double[width()] : null;
    double sum = 0;
    for (int k = 0; k < columns.length; k++) {
      double[] row = lower[columns[k]];
      sum += coefficients[k] * coefficients[k] * row[columns[k]];
      if (below == null) {
        sum += 2 * coefficients[k] * Vectors.sparseDot(columns, coefficients, 0, k, row);
      } else {
        Vectors.add(below, 2 * coefficients[k], row, 0, columns[k]);
      }
    }
    return Math.max(
        0,
        below == null
            ? sum
            : sum + Vectors.sparseDot(columns, coefficients, 0, columns.length, below));
  }

  /** The centred sums of products of each column with a combination of them all. */
  private double[] productsWith(double[] combination) {
    double[] products = new double[width()];
    for (int j = 0; j < width(); j++) {
      products[j] = Vectors.dot(lower[j], combination, 0, j + 1);
      Vectors.add(products, combination[j], lower[j], 0, j);
    }
    return products;
  }

  /** The moments of linear combinations of the columns, each measured from an origin. */
  public Moments combine(double[][] coefficients, double[] origin) {
    Moments combined = new Moments(coefficients.length);
    combined.rows = rows;
    combined.weight = weight;
    for (int j = 0; j < coefficients.length; j++) {
      for (int column = 0; column < width(); column++) {
        combined.means[j] += coefficients[j][column] * (means[column] - origin[column]);
      }
      double[] products = productsWith(coefficients[j]);
      for (int k = 0; k <= j; k++) {
        combined.lower[j][k] = Vectors.dot(products, coefficients[k]);
      }
    }
    return combined;
  }

  /** A copy with the given columns, where -1 stands for a column of zeros. */
  private Moments select(int[] columns) {
    Moments selected = new Moments(columns.length);
    selected.rows = rows;
    selected.weight = weight;
    for (int j = 0; j < columns.length; j++) {
      if (columns[j] < 0) {
        continue;
      }
      selected.means[j] = means[columns[j]];
      for (int k = 0; k <= j; k++) {
        selected.lower[j][k] = columns[k] < 0 ? 0 : scatter(columns[j], columns[k]);
      }
    }
    return selected;
  }

  /**
   * The moments of some columns, with each one's missing values moved by a gap. The next column
   * says which they are.
   */
  public Moments refilled(int[] columns, double[] gaps) {
    Moments selected = select(columns);
    for (int j = 0; j < gaps.length; j++) {
      if (gaps[j] != 0) {
        selected.addMultiple(j, gaps[j], j + 1);
      }
    }
    return selected;
  }

  /** Adds a multiple of one column to another, as if in every row. */
  public void addMultiple(int target, double multiple, int source) {
    means[target] += multiple * means[source];
    lower[target][target] =
        Math.max(
            0,
            lower[target][target]
                + multiple * (2 * scatter(target, source) + multiple * scatter(source, source)));
    for (int k = 0; k < width(); k++) {
      if (k != target) {
        lower[Math.max(k, target)][Math.min(k, target)] += multiple * scatter(source, k);
      }
    }
  }
}
