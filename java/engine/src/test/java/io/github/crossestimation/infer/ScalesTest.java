package io.github.crossestimation.infer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each scale's link and inverse at a value worked by hand, and which outcomes are rates. */
class ScalesTest {
  @ParameterizedTest
  @CsvSource({
    "DIFFERENCE, 0.2, 1",
    "RATIO, -1.6094379124341, 5",
    "LIFT, -1.6094379124341, 5",
    "ODDS_RATIO, -1.3862943611199, 6.25"
  })
  void aContrastLinksAMeanOfOneFifth(Contrast contrast, double linked, double slope) {
    assertEquals(linked, contrast.link(0.2), 1e-12);
    assertEquals(0.2, contrast.inverse(linked), 1e-12);
    assertEquals(slope, contrast.linkSlope(0.2), 1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "DIFFERENCE, 1.0986122886681, 1, 0, true",
    "RATIO, 3, 3, 1, true",
    "LIFT, 2, 3, 0, true",
    "ODDS_RATIO, 3, 3, 1, true",
    "HAZARD_RATIO, 3, 3, 1, true",
    "WIN_PROBABILITY, 0.75, 0.1875, 0.5, false",
    "WIN_ODDS, 3, 3, 1, false"
  })
  void aScaleReportsTheLogOfThree(
      Scale scale, double figure, double slope, double noEffect, boolean transitive) {
    assertEquals(figure, scale.reported(Math.log(3)), 1e-12);
    assertEquals(Math.log(3), scale.tested(figure), 1e-12);
    assertEquals(slope, scale.slope(Math.log(3)), 1e-12);
    assertEquals(noEffect, scale.noEffect());
    assertEquals(transitive, scale.isTransitive());
  }

  @Test
  void aConstantIsAProportionOnlyIfItIsZeroOrOne() {
    assertEquals(new Proportion(2, 3, false), Proportion.between(2, 5));
    assertEquals(new Proportion(0, 1, false), Proportion.between(0, 0));
    assertEquals(new Proportion(0, 1, false), Proportion.between(1, 1));
    assertNull(Proportion.between(2, 2));
  }

  @ParameterizedTest
  @CsvSource({"0, 1, true, true", "0, 3, true, false", "1, 1, false, false"})
  void aRatioOfRatesNeedsALowValueOfZeroAndAnOddsRatioAHighOneOfOne(
      double low, double span, boolean ratio, boolean odds) {
    Proportion proportion = new Proportion(low, span, false);
    assertEquals(
        List.of(true, ratio, ratio, odds),
        Stream.of(Contrast.values()).map(proportion::takes).toList());
  }

  @Test
  void aMeanIsBeyondTheTwoValuesOnlyByMoreThanRounding() {
    Proportion proportion = new Proportion(2, 3, false);
    assertEquals(
        List.of(true, false, false, false, true),
        Stream.of(2 - 1e-9, 2 - 1e-13, 3.5, 5 + 1e-13, 5 + 1e-9)
            .map(proportion::excludes)
            .toList());
  }
}
