package io.github.crossestimation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.github.crossestimation.data.Covariates;
import io.github.crossestimation.data.Experiment;
import io.github.crossestimation.infer.Estimate;
import io.github.crossestimation.learn.Lasso;
import io.github.crossestimation.run.KernelUse;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

/** A user may exclude jblas, and then gets the results of the Java kernel. */
class WithoutJblasTest {
  /** Gives an effect, its kernel and the reason for that, on a problem large enough for jblas. */
  public static final class Analysis implements Function<String, List<String>> {
    @Override
    public List<String> apply(String kernel) {
      Random random = new Random(1);
      double[][] columns = new double[50][];
      Arrays.setAll(columns, column -> random.doubles(6000).toArray());
      double[] outcome = Arrays.stream(columns[0]).map(x -> x + random.nextGaussian()).toArray();
      Experiment trial =
          Experiment.of(Covariates.ofColumns(columns), outcome, random.ints(6000, 0, 2).toArray());
      List<String> found = new ArrayList<>();
      KernelUse.named(kernel)
          .over(
              () -> {
                Estimate estimate =
                    CrossEstimation.withDefaults().withLearner(Lasso.joint()).estimate(trial);
                found.add(estimate.effect().toString());
                found.add(estimate.settings().kernel());
                found.add(EngineInfo.current().kernelReason());
              });
      return found;
    }
  }

  @Test
  void theEngineRunsInJavaEvenIfJblasIsAskedFor() throws Exception {
    URL[] allButJblas =
        Stream.of(CrossEstimation.class, Erf.class, Analysis.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader =
        new URLClassLoader(allButJblas, ClassLoader.getPlatformClassLoader())) {
      assertThrows(ClassNotFoundException.class, () -> loader.loadClass("org.jblas.NativeBlas"));
      @SuppressWarnings("unchecked")
      Function<String, List<String>> without =
          (Function<String, List<String>>)
              loader.loadClass(Analysis.class.getName()).getConstructor().newInstance();

      List<String> inJava = new Analysis().apply("java").subList(0, 2);
      assertEquals(inJava, without.apply("auto").subList(0, 2));
      List<String> asked = without.apply("jblas");
      assertEquals(inJava, asked.subList(0, 2));
      assertTrue(asked.get(2).startsWith("jblas did not load"), asked.get(2));
    }
  }
}
