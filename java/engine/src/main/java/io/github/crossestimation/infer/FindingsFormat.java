package io.github.crossestimation.infer;

import io.github.crossestimation.data.Factorial;
import io.github.crossestimation.scores.ArmDegreesOfFreedom;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@link Findings} as the records that are stored. */
final class FindingsFormat {
  private static final StoredRecord<Saved> STORED =
      new StoredRecord<>(Saved.class, "XFND", "saved findings");

  private FindingsFormat() {}

  record Saved(
      List<Findings.Result> results,
      List<Findings.Facts> facts,
      List<String> arms,
      Factorial factors,
      List<SavedEffects> groups,
      double[][] covariance,
      List<List<Double>> armCovariance,
      Findings.Size size,
      List<String> notes,
      List<String> warnings,
      List<SavedRows> rowValues) {}

  record SavedRows(String outcome, int repeat, RowValues.Columns columns, int givenRows) {}

  record SavedEstimate(String label, Scale scale, double value, double variance, double df) {}

  /** At most one of the method, the rates and the first stage gives the pivots. */
  record SavedEffects(
      ArmEffects.Group group,
      List<SavedEstimate> estimates,
      ArmDegreesOfFreedom df,
      boolean incompleteBlocks,
      String method,
      double[] numbers,
      @Nullable EventRates rates,
      @Nullable FirstStage firstStage,
      List<DeltaResponse> responses) {
    static SavedEffects of(ArmEffects own) {
      Pivots pivots = own.pivots();
      return new SavedEffects(
          own.group(),
          own.inferences().stream()
              .map(
                  one ->
                      new SavedEstimate(
                          one.label(), one.scale(), one.value(), one.variance(), one.df()))
              .toList(),
          own.df(),
          own.incompleteBlocks(),
          pivots instanceof Pivots.Stored stored ? stored.name() : "",
          pivots instanceof Pivots.Stored stored ? stored.numbers() : new double[0],
          pivots.eventRates(),
          pivots.firstStage(),
          own.responses());
    }

    ArmEffects restored() {
      return new ArmEffects(
          group,
          estimates.stream()
              .map(one -> new Inference(one.label, one.scale, one.value, one.variance, one.df))
              .toList(),
          df,
          incompleteBlocks,
          pivots(),
          responses);
    }

    private Pivots pivots() {
      if (!method.isEmpty()) {
        return Pivots.from(method, numbers);
      }
      if (firstStage != null) {
        return new FiellerPivots(firstStage);
      }
      return rates == null ? Pivots.WALD : rates;
    }
  }

  static byte[] write(Findings findings) {
    JointEffects joint = findings.joint();
    Saved saved =
        new Saved(
            findings.results(),
            findings.facts(),
            joint.arms(),
            joint.factors(),
            joint.groups().stream().map(SavedEffects::of).toList(),
            joint.covariance(),
            findings.armCovariance(),
            findings.size(),
            findings.notes(),
            findings.warnings(),
            findings.rowValues().stream()
                .map(
                    own ->
                        new SavedRows(own.outcome(), own.repeat(), own.columns(), own.givenRows()))
                .toList());
    return STORED.write(saved);
  }

  static Findings read(byte[] bytes) {
    Saved saved = STORED.read(bytes);
    return new Findings(
        saved.results,
        saved.facts,
        new JointEffects(
            saved.arms,
            saved.factors,
            saved.groups.stream().map(SavedEffects::restored).toList(),
            saved.covariance),
        saved.armCovariance.stream()
            .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
            .toArray(double[][]::new),
        saved.size,
        saved.notes,
        saved.warnings,
        saved.rowValues.stream()
            .map(own -> new RowValues(own.outcome, own.repeat, own.columns, own.givenRows))
            .toList());
  }
}
