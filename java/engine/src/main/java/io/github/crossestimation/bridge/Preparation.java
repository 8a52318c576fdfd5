package io.github.crossestimation.bridge;

import io.github.crossestimation.linalg.WarmUp;
import org.apache.commons.math3.special.Erf;

/** What any first call would otherwise wait for. */
final class Preparation extends Thread {
  Preparation() {
    super("engine warm-up");
    setDaemon(true);
  }

  @Override
  public void run() {
    WarmUp.run();
    // Loads the tables behind every quantile.
    Erf.erfInv(0.5);
  }
}
