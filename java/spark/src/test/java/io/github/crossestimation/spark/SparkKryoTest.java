package io.github.crossestimation.spark;

class SparkKryoTest extends SparkTrialCases {
  @Override
  String serializer() {
    return "KryoSerializer";
  }
}
