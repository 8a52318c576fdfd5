package io.github.crossestimation.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.learn.Lasso;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final double NAN = Double.NaN;

  private static Table column(@Nullable String... cells) {
    return Table.empty(cells.length).withText("x", cells);
  }

  private static void refuses(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).toString();
    assertTrue(message.contains(words), message);
  }

  @Test
  void rowsOfTextGiveTheAnalysisOfTheArrays() {
    Random random = new Random(1);
    int rows = 240;
    double[] age = new double[rows];
    double[] score = new double[rows];
    String[] sex = new String[rows];
    String[] arm = new String[rows];
    String[] school = new String[rows];
    String[] town = new String[rows];
    List<List<String>> records = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      age[row] = row % 17 == 0 ? NAN : random.nextGaussian();
      score[row] = row % 23 == 0 ? NAN : random.nextGaussian();
      sex[row] = row % 19 == 0 ? null : random.nextBoolean() ? "f" : "m";
      arm[row] = row / 5 % 2 == 0 ? "old" : "new";
      school[row] = "school " + row / 5;
      town[row] = "town " + row / 60;
      records.add(
          Arrays.asList(
              " " + age[row], "" + score[row], sex[row], arm[row] + " ", school[row], town[row]));
    }
    Table table =
        Table.ofRows(List.of("\uFEFFage", " score", "sex", "arm", "school", "town"), records)
            .withMissingCodes("NaN");
    CrossEstimation analysis =
        CrossEstimation.withDefaults().withLearner(Lasso.joint()).withSeed(1);

    Findings found =
        analysis.analyse(
            table
                .study("arm", "old", List.of("age", "sex"))
                .withOutcome(table.outcome("score"))
                .withClusters(table.text("school"))
                .withBlocks(table.text("town")));
    Findings expected =
        analysis.analyse(
            Study.of(
                    Covariates.none(rows).withNumbers("age", age).withCategories("sex", sex),
                    arm,
                    "old")
                .withOutcome(Outcome.of("score", score))
                .withClusters(school)
                .withBlocks(town));
    assertEquals(expected.effects().rows(), found.effects().rows());
    assertEquals(expected.notes(), found.notes());
  }

  @Test
  void decimalsAreReadInEveryUsualForm() {
    assertArrayEquals(
        new double[] {1, -0.5, 0.25, 3, 1200, 7, NAN, NAN},
        column("+1", "-0.5", ".25", "3.", "1.2E3", "007", " ", null).numbers("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", "1d", "2f", "0x1p3", "NaN", "Infinity", "1,5", "<5", ".", "1 000"})
  void aWordAmongNumbersIsRefusedWithAdviceThatWorks(String word) {
    Table table = column("1", "2", word);
    refuses("holds \"" + word + "\" in row 3", () -> table.numbers("x"));
    refuses("withCategories(\"x\")", () -> table.covariates(List.of("x")));
    assertArrayEquals(new double[] {1, 2, NAN}, table.withMissingCodes(word).numbers("x"));
    assertTrue(
        table.withCategories("x").covariates(List.of("x")).columns().get(0)
            instanceof Column.Categorical);
  }

  @Test
  void aNumericCodeIsMissingHoweverItIsWritten() {
    Table table =
        column("-99", "-99.0", "-9.9")
            .withNumbers("y", new double[] {1, -99, 3})
            .withMissingCodes("-99");
    assertArrayEquals(new String[] {null, null, "-9.9"}, table.text("x"));
    assertArrayEquals(new double[] {1, NAN, 3}, table.numbers("y"));
  }

  @Test
  void labelsKeepEveryDigit() {
    assertArrayEquals(
        new String[] {"9007199254740993", "007"}, column("9007199254740993", "007").text("x"));
    assertArrayEquals(
        new String[] {"100", "0.123456789", null},
        Table.empty(3).withNumbers("x", new double[] {100, 0.123456789, NAN}).text("x"));
  }

  @Test
  void levelsGoByTheNumbersInThem() {
    assertEquals(List.of("-1", "2", "12"), column("12", "2", "", "-1").factor("x").levels());
    Table visits = column("Week 12", "Week 2", "Day -1", "Baseline");
    assertEquals(List.of("Baseline", "Day -1", "Week 2", "Week 12"), visits.factor("x").levels());
    assertEquals(
        List.of("10", "0", "5", "100"), column("100", "5", "0", "10").factor("x", "10").levels());
  }

  @Test
  void anIndicatorKeepsWhatIsMissing() {
    Table table = column("dead", "alive", "", "transplant");
    assertArrayEquals(new double[] {1, 0, NAN, 1}, table.indicator("x", "dead", "transplant"));
    refuses("never holds \"Dead\"", () -> table.indicator("x", "Dead"));
  }

  @Test
  void anIndicatorCountsNoSlipAsZero() {
    refuses("differ only in case", () -> column("dead", "Dead", "alive").indicator("x", "dead"));
    assertArrayEquals(
        new double[] {1, 1, 0}, column("dead", "dead\u00a0", "alive").indicator("x", "dead"));
    assertArrayEquals(new double[] {1, 1, 0}, column("2", "2.0", "0").indicator("x", "2.00"));
    Table coded = column("dead", "NA", "alive");
    refuses("withMissingCodes(\"NA\")", () -> coded.indicator("x", "dead"));
    assertArrayEquals(
        new double[] {1, NAN, 0}, coded.withMissingCodes("NA").indicator("x", "dead"));
    assertArrayEquals(new double[] {1, 0, 0}, coded.withCategories("x").indicator("x", "dead"));
  }

  @Test
  void theBlanksOfAFlagAreNoOnlyIfThatIsSaid() {
    Table table = column("Y", "", "Y");
    refuses("flag(\"x\")", () -> table.indicator("x", "Y"));
    assertArrayEquals(new double[] {1, 0, 1}, table.flag("x"));
    assertArrayEquals(new double[] {1, NAN, 1}, table.withCategories("x").indicator("x", "Y"));
    refuses("a flag has one label", () -> column("Y", "N").flag("x"));
  }

  @Test
  void labelsThatMayBeOneOrTwoAreRefused() {
    Table table = column("1.1", "1.10", "2");
    refuses("as \"1.1\" and as \"1.10\"", () -> table.text("x"));
    assertEquals(3, table.withCategories("x").factor("x").levels().size());
    assertEquals(2, column("9007199254740993", "9007199254740992").factor("x").levels().size());
    refuses(
        "too many digits", () -> Table.empty(1).withNumbers("x", new double[] {0x1p53}).text("x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,5", "52%", "$4", "2020-01-31", "4,500.5"})
  void figuresAreNotTakenForCategories(String figure) {
    Table table = column("unknown", figure, figure);
    refuses("\"" + figure + "\" in row 2", () -> table.covariates(List.of("x")));
    refuses("decimal point", () -> table.numbers("x"));
    assertEquals(List.of("x"), table.withCategories("x").covariates(List.of("x")).names());
  }

  @Test
  void anIdentifierIsNoCovariate() {
    Table table = column(IntStream.range(0, 20).mapToObj(k -> "P" + k).toArray(String[]::new));
    refuses("looks like an identifier", () -> table.covariates(List.of("x")));
    assertEquals(19, table.filter(row -> row > 0).covariates(List.of("x")).rows());
  }

  @Test
  void aColumnThatNamesTheClustersIsFoundUnlessItIsTheOutcome() {
    double[] school = IntStream.range(0, 200).mapToDouble(row -> Math.floor(row / 10.0)).toArray();
    Table table =
        Table.empty(200)
            .withNumbers("school", school)
            .withNumbers("arm", Arrays.stream(school).map(own -> own % 2).toArray())
            .withNumbers("y", new Random(1).doubles(200).toArray());
    Study study = table.study("arm", "0", List.of());
    Function<Study, String> warnings =
        own -> CrossEstimation.withDefaults().analyse(own).warnings().toString();
    Study scored = study.withOutcome(table.outcome("y"));
    assertTrue(warnings.apply(scored).contains("same `school`"));
    assertEquals("[]", warnings.apply(scored.withClusters(table.text("school"))));
    assertEquals("[]", warnings.apply(study.withOutcome(table.outcome("school"))));
  }

  @Test
  void codesAndFiltersTouchOnlyWhatTheyName() {
    Table table = column("99", "7", "8").withNumbers("y", new double[] {1, 99, 3});
    Table kept = table.withMissingCodesIn(List.of("y"), "99").filter(row -> row < 2);
    assertArrayEquals(new String[] {"99", "7"}, kept.text("x"));
    assertArrayEquals(new double[] {1, NAN}, kept.numbers("y"));
    assertEquals(
        List.of("a"),
        Table.ofRows(Arrays.asList("", null, "a"), List.of(List.of("1", "2", "3"))).names());
  }

  @Test
  void aTableKeepsNoArrayOfItsCaller() {
    double[] values = {1, 2};
    Table table = Table.empty(2).withNumbers("x", values);
    values[0] = 9;
    table.numbers("x")[1] = 9;
    assertArrayEquals(new double[] {1, 2}, table.numbers("x"));
  }

  @Test
  void mistakesAreRefusedByName() {
    Table table = column("a", "b");
    refuses("No column is named \"y\". They are \"x\"", () -> table.text("y"));
    refuses("Two columns are named \"x\"", () -> table.withNumbers("x", new double[2]));
    refuses("`y`", () -> table.withNumbers("y", new double[3]));
    refuses(
        "Row 2", () -> Table.ofRows(List.of("x", "y"), List.of(List.of("1", "2"), List.of("3"))));
    refuses("named twice", () -> table.covariates(List.of("x", "x")));
    refuses("holds the arms", () -> table.study("x", "a", List.of("x")));
    refuses("x", () -> column("1", "1e999").covariates(List.of("x")));
  }
}
