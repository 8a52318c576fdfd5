package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What tests, bounds and checks print: a heading, a table, and any notes and warnings. */
final class Printout {
  private Printout() {}

  static String of(EffectTable table) {
    boolean usual = IntStream.range(0, table.rows().size()).allMatch(k -> table.aim(k).isEmpty());
    TextTable out =
        new TextTable(
            5,
            "Outcome",
            "Subgroup",
            "Effect",
            "Scale",
            "To show",
            "Estimate",
            "SE",
            usual ? interval(table.level()) : "Interval",
            "p-value");
    for (int k = 0; k < table.rows().size(); k++) {
      EffectTable.Row row = table.rows().get(k);
      Effect effect = row.effect();
      Figures figures = new Figures(effect.standardError(), false);
      out.add(
          row.outcome(),
          row.subgroup(),
          effect.arm(),
          table.scaleOfRow(k).label(),
          table.aim(k),
          figures.estimate(effect),
          figures.of(effect.standardError()),
          figures.interval(effect),
          Figures.pValue(effect.pValue()));
    }
    return out
        + (usual
            ? ""
            : "\n\nEach interval matches its test at "
                + Labels.number(100 * (1 - table.level()))
                + "%.");
  }

  static String of(Bounds bounds) {
    TextTable out =
        new TextTable(
            3, "Outcome", "Subgroup", "Arm", "Lower", "Upper", interval(bounds.confidenceLevel()));
    for (Bounds.Row row : bounds.rows()) {
      Figures figures =
          new Figures(Math.max(row.lowerStandardError(), row.upperStandardError()), false);
      out.add(
          row.outcome(),
          row.subgroup(),
          row.arm(),
          figures.of(row.lower()),
          figures.of(row.upper()),
          Double.isNaN(row.lower())
              ? "not estimated"
              : figures.interval(row.low(), row.high()).strip());
    }
    return page(
        out,
        "Bounds on the effects against \""
            + bounds.control()
            + "\""
            + setting(bounds.design(), bounds.learner()),
        bounds.notes(),
        bounds.warnings());
  }

  static String of(RandomizationResult result) {
    TextTable out = new TextTable(2, "Outcome", "Comparison", "Statistic", "p-value", "Adjusted");
    for (RandomizationResult.Test test : result.tests()) {
      out.add(
          test.outcome(),
          test.comparison(),
          twoPlaces(test.statistic()),
          Figures.pValue(test.pValue()),
          result.tests().size() > 1 ? Figures.pValue(test.adjustedPValue()) : "");
    }
    return page(
        out,
        "Randomization test of no effect on any unit, over "
            + (result.enumerated() ? "all " : "")
            + result.assignments()
            + " assignments"
            + setting(result.design(), result.learner()),
        result.notes(),
        result.warnings());
  }

  static String of(TrialChecks checks) {
    TextTable out = new TextTable(4, "Check", "Outcome", "Flag", "Detail", "p-value");
    for (TrialChecks.Check check : checks.checks()) {
      out.add(
          check.name(),
          check.outcome(),
          check.flagged() ? "LOOK" : "ok",
          check.detail(),
          Figures.pValue(check.pValue()));
    }
    return page(out, "Checks of the trial", checks.notes(), checks.warnings());
  }

  static String of(AaResult result) {
    TextTable out =
        new TextTable(3, "Outcome", "Subgroup", "Comparison", "Rejected", "SE", "Covered", "Draws");
    for (AaResult.Row row : result.rows()) {
      out.add(
          row.outcome(),
          row.subgroup(),
          row.comparison(),
          percent(row.rejected()),
          percent(row.simulationError()),
          percent(row.coverage()),
          Integer.toString(row.draws()));
    }
    return page(
        out,
        "Treatment dealt again "
            + result.draws()
            + " times, with an added effect of "
            + Labels.number(result.effect())
            + " and "
            + interval(result.confidenceLevel())
            + "s",
        result.notes(),
        result.warnings());
  }

  private static String setting(String design, String learner) {
    return "\nDesign: " + design + ". Learner: " + learner + ".";
  }

  static String interval(double level) {
    return Labels.number(100 * level) + "% interval";
  }

  static String percent(double share) {
    return Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : "";
  }

  private static String twoPlaces(double value) {
    return new Figures(Double.NaN, false).of(value);
  }

  static String page(Object body, String heading, List<String> notes, List<String> warnings) {
    String remarks =
        Stream.concat(
                notes.stream().map(note -> "\nNote: " + note),
                warnings.stream().map(warning -> "\nWarning: " + warning))
            .collect(Collectors.joining());
    return heading + "\n\n" + body + (remarks.isEmpty() ? "" : "\n" + remarks);
  }
}
