package io.github.crossestimation.infer;

import io.github.crossestimation.data.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The cells and the footnotes of one result's {@link ReportTable}. */
final class ReportLines {
  static final String STANDARD_ERROR = "SE";

  /** By a line's outcome, subgroup and comparison, its texts by their headings. */
  final Map<List<String>, Map<String, String>> cells = new LinkedHashMap<>();

  final List<String> notes = new ArrayList<>();

  ReportLines(Findings findings) {
    EffectTable table = findings.effects();
    int each = table.rows().size() / findings.results().size();
    Estimate.Settings settings = findings.results().get(0).estimate().settings();
    boolean ofArms = findings.joint().factors().names().isEmpty();
    for (int k = 0; k < table.rows().size(); k++) {
      EffectTable.Row row = table.rows().get(k);
      Findings.Facts facts = findings.facts().get(k / each);
      Effect effect = row.effect();
      List<Estimate.Arm> arms = findings.results().get(k / each).estimate().arms();
      Map<String, String> line =
          line(
              row.outcome(),
              row.subgroup(),
              ofArms ? effect.arm() + " vs " + arms.get(0).label() : effect.arm());
      if (ofArms) {
        addArms(line, arms, new int[] {1 + k % each, 0}, facts);
      }
      Scale scale = table.scaleOfRow(k);
      Figures figures =
          new Figures(
              effect.standardError(),
              scale == Scale.LIFT || (scale == Scale.DIFFERENCE && facts.areShares()));
      line.put("Scale", scale.label());
      line.put(
          "Effect [" + Labels.number(100 * settings.confidenceLevel()) + "% interval]",
          Double.isNaN(effect.estimate())
              ? "not estimated"
              : figures.of(effect.estimate()) + figures.interval(effect.low(), effect.high()));
      line.put(STANDARD_ERROR, figures.of(effect.standardError()));
      line.put("p-value", Figures.pValue(effect.pValue()));
      if (!facts.definition().isEmpty()) {
        notes.add("For \"" + row.outcome() + "\", an arm's value is " + facts.definition() + ".");
      }
    }
    if (findings.results().stream()
        .anyMatch(own -> !own.estimate().settings().learner().equals("none"))) {
      notes.add("Estimates are adjusted; counts are as observed.");
    }
    if (findings.facts().get(0).weighted()) {
      notes.add("Estimates are weighted; counts are not.");
    }
    addRemarks(settings.design(), findings.notes(), findings.warnings());
  }

  ReportLines(Bounds bounds) {
    for (Bounds.Row row : bounds.rows()) {
      Figures figures =
          new Figures(Math.max(row.lowerStandardError(), row.upperStandardError()), false);
      Map<String, String> line =
          line(row.outcome(), row.subgroup(), row.arm() + " vs " + bounds.control());
      line.put(
          "Bounds [" + Labels.number(100 * bounds.confidenceLevel()) + "% interval]",
          Double.isNaN(row.lower())
              ? "not estimated"
              : figures.of(row.lower())
                  + " to "
                  + figures.of(row.upper())
                  + figures.interval(row.low(), row.high()));
      line.put(
          STANDARD_ERROR,
          figures.of(row.lowerStandardError()) + " and " + figures.of(row.upperStandardError()));
    }
    addRemarks(bounds.design(), bounds.notes(), bounds.warnings());
  }

  private Map<String, String> line(String outcome, String subgroup, String comparison) {
    return cells.computeIfAbsent(
        List.of(outcome, subgroup, comparison), unused -> new LinkedHashMap<>());
  }

  private static void addArms(
      Map<String, String> line, List<Estimate.Arm> arms, int[] pair, Findings.Facts facts) {
    List<String> sides = List.of("Treated", "Control");
    for (int side = 0; side < 2; side++) {
      long rows = arms.get(pair[side]).rows();
      line.put(
          sides.get(side) + (facts.events().isEmpty() ? " rows" : " events/rows"),
          facts.events().isEmpty() || rows == 0
              ? String.format(Locale.ROOT, "%,d", rows)
              : Figures.count(facts.events().get(pair[side]), rows));
    }
    Figures figures = new Figures(arms.get(0).standardError(), facts.areShares());
    for (int side = 0; side < 2; side++) {
      double value = arms.get(pair[side]).mean();
      if (!Double.isNaN(value)) {
        line.put(sides.get(side) + " value", figures.armValue(value));
      }
    }
  }

  private void addRemarks(String design, List<String> said, List<String> warnings) {
    if (design.contains("block") || design.contains("pair")) {
      notes.add(
          "Arms are compared within blocks, so an effect can differ from that of the arms'"
              + " totals.");
    }
    if (design.contains("cluster")) {
      notes.add("Intervals allow for clusters.");
    }
    notes.addAll(said);
    notes.addAll(warnings);
  }
}
