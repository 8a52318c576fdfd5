package io.github.crossestimation.infer;

import static io.github.crossestimation.Expected.assertRefused;
import static io.github.crossestimation.StoredTrial.PLAIN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.crossestimation.Expected;
import io.github.crossestimation.StoredTrial;
import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Factor;
import io.github.crossestimation.data.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Contrasts of arms, factorials, subgroups and joint tests. The values are from t.test,
 * oneway.test, estimatr and Johansen's formula, in comparisons.R.
 */
class ComparisonsTest {
  private static final Expected EXPECTED = Expected.from("comparisons");
  private static final StoredTrial THREE_ARMS = StoredTrial.of("three arms");

  private static Findings plain(String design) {
    StoredTrial trial = StoredTrial.of(design);
    return PLAIN.analyse(trial.study().withOutcome(trial.mean("y")));
  }

  private static DoubleStream figuresOf(List<JointTest> tests) {
    return tests.stream()
        .flatMapToDouble(
            test ->
                DoubleStream.of(
                    test.statistic(),
                    test.numeratorFreedom(),
                    test.denominatorFreedom(),
                    test.pValue()));
  }

  private static List<String> labels(EffectTable table) {
    return table.rows().stream().map(row -> row.effect().arm()).toList();
  }

  @Test
  void eachPairOfArmsGetsWelchsTest() {
    EffectTable pairs = plain("three arms").compareArms();
    EXPECTED.check("pairwise/three arms", pairs);
    assertEquals(List.of("1 vs 0", "2 vs 0", "2 vs 1"), labels(pairs));
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "blocks", "triples", "clusters", "weights"})
  void aContrastHasSatterthwaitesDegreesOfFreedomOverItsArms(String design) {
    Map<String, double[]> contrasts = new LinkedHashMap<>();
    contrasts.put("two treated", new double[] {0, -1, 1});
    contrasts.put("mixture", new double[] {-1, 0.25, 0.75});
    contrasts.put("multiple", new double[] {2, 0, -2});
    EXPECTED.check("contrasts/" + design, plain(design).compareArms(contrasts));
  }

  @ParameterizedTest
  @ValueSource(strings = {"three arms", "triples"})
  void theTestOfAllArmsIsJohansens(String design) {
    EXPECTED.check("all arms/" + design, figuresOf(plain(design).tests()));
  }

  @Test
  void withTwoArmsItIsTheSquareOfWelchsTest() {
    double[] welch = EXPECTED.values("pairwise/three arms");
    assertArrayEquals(
        new double[] {welch[2] * welch[2], 1, welch[3], welch[4]},
        figuresOf(plain("simple").tests()).toArray(),
        1e-8);
  }

  @Test
  void aFactorialsEffectsAreThoseOfARegressionOnCentredFactors() {
    List<Factor> factors =
        List.of(Factor.of("a", THREE_ARMS.codes("arm")), Factor.of("b", THREE_ARMS.codes("x3")));
    Findings found =
        PLAIN.analyse(
            Study.factorial(Covariates.none(THREE_ARMS.rows()), factors)
                .withOutcome(THREE_ARMS.mean("y")));
    EXPECTED.check("factorial", found);
    assertEquals(List.of("a1", "a2", "b1", "a1:b1", "a2:b1"), labels(found.effects()));
    EXPECTED.check("factorial tests", figuresOf(found.tests()));
    assertEquals(
        List.of("", "a", "b", "a:b"), found.tests().stream().map(JointTest::term).toList());
  }

  @Test
  void subgroupsAreComparedAsIndependentTrials() {
    Findings found =
        PLAIN.analyse(
            THREE_ARMS
                .study()
                .withOutcome(THREE_ARMS.mean("y"))
                .withSubgroups(Factor.of("g", THREE_ARMS.codes("group"))));
    EXPECTED.check("subgroups compared", found.compareSubgroups());
    assertEquals("g = 2 vs 1", found.compareSubgroups().rows().get(5).subgroup());
    EXPECTED.check("interaction", figuresOf(found.tests().subList(1, 2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "weighted clusters", "blocks"})
  void outcomesAndSubgroupsCovaryThroughTheUnitsThatTheyShare(String design) {
    StoredTrial trial = StoredTrial.of(design);
    Study study =
        trial
            .study()
            .withOutcome(trial.mean("y"))
            .withOutcome(trial.mean("week2"))
            .withSubgroups(Factor.of("x3", trial.codes("x3")));
    EffectTable found = trial.adjusting(PLAIN).analyse(study).effects();
    EXPECTED.check("subgroups/" + design, found);
    EXPECTED.checkMatrix("joint covariance/" + design, found.covariance());
    // Subgroups are compared only within an outcome, so each three effects give one comparison.
    assertEquals(found.rows().size() / 3, PLAIN.analyse(study).compareSubgroups().rows().size());
  }

  @Test
  void inPairsOutcomesCovaryAsThePairsDifferencesDo() {
    StoredTrial trial = StoredTrial.of("pairs");
    Study study = trial.study().withOutcome(trial.mean("y")).withOutcome(trial.mean("orders"));
    EXPECTED.checkMatrix("joint covariance/pairs", PLAIN.analyse(study).effects().covariance());
  }

  @Test
  void aSubgroupThatIsTooSmallHasNoEstimateAndIsLeftOutOfTheTest() {
    int[] group = THREE_ARMS.codes("x3");
    group[0] = 2;
    Findings found =
        PLAIN.analyse(
            THREE_ARMS
                .study()
                .withOutcome(THREE_ARMS.mean("y"))
                .withSubgroups(Factor.of("g", group)));
    assertEquals(Double.NaN, found.results().get(3).estimate().effect().estimate());
    assertEquals(List.of("g = 2"), found.tests().get(1).leftOut());
    assertEquals(2, found.tests().get(1).numeratorFreedom());
    assertEquals(Double.NaN, found.compareSubgroups().rows().get(2).effect().pValue());
  }

  @Test
  void comparisonsThatCannotBeMadeAreRefused() {
    Findings found = plain("three arms");
    assertRefused("add to 0", () -> found.compareArms(Map.of("c", new double[] {1, 1, -1})));
    assertRefused("add to 0", () -> found.compareArms(Map.of("c", new double[3])));
    assertRefused("subgroups", found::compareSubgroups);
  }
}
