package io.github.crossestimation.spark;

class SparkJavaSerializerTest extends SparkTrialCases {
  @Override
  String serializer() {
    return "JavaSerializer";
  }
}
