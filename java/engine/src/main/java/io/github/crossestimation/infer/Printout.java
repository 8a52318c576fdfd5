package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What results print: a heading, a table with aligned columns, and any notes and warnings. */
final class Printout {
  private final int labelColumns;
  private final List<List<String>> lines = new ArrayList<>();

  /** The first columns hold labels, and the others figures. */
  private Printout(int labelColumns, String... headings) {
    this.labelColumns = labelColumns;
    add(headings);
  }

  private void add(String... cells) {
    lines.add(List.of(cells));
  }

  static String of(EffectTable table) {
    return effects(table).table();
  }

  static String of(Findings findings) {
    Estimate first = findings.results().get(0).estimate();
    Printout out = effects(findings.effects());
    List<Adjustment.Gain> gains =
        findings.results().stream()
            .flatMap(own -> own.estimate().adjustment().gains().stream())
            .toList();
    // The gains are of arms against the control, which a factorial's effects are not.
    if (findings.joint().factors().names().isEmpty()) {
      out.addSavings(gains);
    }
    return out.under(
        heading(first.settings(), findings.joint().arms().get(0), findings.size().rows()),
        findings.notes(),
        findings.warnings());
  }

  static String of(Estimate estimate) {
    Printout out = ofEffects(estimate.settings().confidenceLevel());
    estimate.effects().forEach(effect -> out.addEffect("", "", "", effect));
    out.addSavings(estimate.adjustment().gains());
    long rows = estimate.arms().stream().mapToLong(Estimate.Arm::rows).sum();
    return out.under(
        heading(estimate.settings(), estimate.arms().get(0).label(), rows),
        estimate.notes(),
        estimate.warnings());
  }

  static String of(Bounds bounds) {
    Printout out =
        new Printout(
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
    return out.under(
        "Bounds on the effects against \""
            + bounds.control()
            + "\""
            + setting(bounds.design(), bounds.learner()),
        bounds.notes(),
        bounds.warnings());
  }

  static String of(RandomizationResult result) {
    Printout out = new Printout(2, "Outcome", "Comparison", "Statistic", "p-value", "Adjusted");
    for (RandomizationResult.Test test : result.tests()) {
      out.add(
          test.outcome(),
          test.comparison(),
          twoPlaces(test.statistic()),
          Figures.pValue(test.pValue()),
          result.tests().size() > 1 ? Figures.pValue(test.adjustedPValue()) : "");
    }
    return out.under(
        "Randomization test of no effect on any unit, over "
            + (result.enumerated() ? "all " : "")
            + result.assignments()
            + " assignments"
            + setting(result.design(), result.learner()),
        result.notes(),
        result.warnings());
  }

  static String of(TrialChecks checks) {
    Printout out = new Printout(4, "Check", "Outcome", "Flag", "Detail", "p-value");
    for (TrialChecks.Check check : checks.checks()) {
      out.add(
          check.name(),
          check.outcome(),
          check.flagged() ? "LOOK" : "ok",
          check.detail(),
          Figures.pValue(check.pValue()));
    }
    return out.under("Checks of the trial", checks.notes(), checks.warnings());
  }

  static String of(AaResult result) {
    Printout out =
        new Printout(3, "Outcome", "Subgroup", "Comparison", "Rejected", "SE", "Covered", "Draws");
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
    return out.under(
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

  private static Printout effects(EffectTable table) {
    Printout out = ofEffects(table.level());
    for (int k = 0; k < table.rows().size(); k++) {
      EffectTable.Row row = table.rows().get(k);
      out.addEffect(row.outcome(), row.subgroup(), table.scaleOfRow(k).label(), row.effect());
    }
    return out;
  }

  private static Printout ofEffects(double level) {
    return new Printout(
        4, "Outcome", "Subgroup", "Effect", "Scale", "Estimate", "SE", interval(level), "p-value");
  }

  private void addEffect(String outcome, String subgroup, String scale, Effect effect) {
    Figures figures = new Figures(effect.standardError(), false);
    boolean known = !Double.isNaN(effect.estimate());
    add(
        outcome,
        subgroup,
        effect.arm(),
        scale,
        known ? figures.of(effect.estimate()) : "not estimated",
        figures.of(effect.standardError()),
        known ? figures.interval(effect.low(), effect.high()).strip() : "",
        Figures.pValue(effect.pValue()));
  }

  private void addSavings(List<Adjustment.Gain> gains) {
    for (int line = 0; line < lines.size(); line++) {
      String cell = line == 0 ? "Variance saved" : percent(1 - gains.get(line - 1).varianceRatio());
      lines.set(line, Stream.concat(lines.get(line).stream(), Stream.of(cell)).toList());
    }
  }

  private static String heading(Estimate.Settings settings, String control, long rows) {
    return String.format(Locale.ROOT, "Effects in %,d rows; the control is \"%s\"", rows, control)
        + setting(settings.design(), settings.learner());
  }

  private static String setting(String design, String learner) {
    return "\nDesign: " + design + ". Learner: " + learner + ".";
  }

  private static String interval(double level) {
    return Labels.number(100 * level) + "% interval";
  }

  private static String percent(double share) {
    return Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : "";
  }

  private static String twoPlaces(double value) {
    return new Figures(Double.NaN, false).of(value);
  }

  private String under(String heading, List<String> notes, List<String> warnings) {
    String remarks =
        Stream.concat(
                notes.stream().map(note -> "\nNote: " + note),
                warnings.stream().map(warning -> "\nWarning: " + warning))
            .collect(Collectors.joining());
    return heading + "\n\n" + table() + (remarks.isEmpty() ? "" : "\n" + remarks);
  }

  /** The table without its empty columns, or that of subgroups where there are none. */
  private String table() {
    int[] shown =
        IntStream.range(0, lines.get(0).size())
            .filter(
                column -> {
                  String plain = lines.get(0).get(column).equals("Subgroup") ? "overall" : "";
                  return lines.stream()
                      .skip(1)
                      .map(line -> line.get(column))
                      .anyMatch(cell -> !cell.isEmpty() && !cell.equals(plain));
                })
            .toArray();
    return aligned(
        lines.stream().map(line -> Arrays.stream(shown).mapToObj(line::get).toList()).toList(),
        (int) Arrays.stream(shown).filter(column -> column < labelColumns).count());
  }

  /** Lines of cells in columns: the first few to the left, and the others to the right. */
  static String aligned(List<List<String>> cells, int leftColumns) {
    int[] widths = new int[cells.get(0).size()];
    Arrays.setAll(
        widths, column -> cells.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    List<String> text = new ArrayList<>();
    for (List<String> row : cells) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.append(column == 0 ? "" : "  ")
            .append(column < leftColumns ? row.get(column) + padding : padding + row.get(column));
      }
      text.add(line.toString().stripTrailing());
    }
    return String.join("\n", text);
  }
}
