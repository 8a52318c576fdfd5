package io.github.crossestimation.spark;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Merges the partitions' summaries on the executors, and brings the one result to the driver. */
final class Gathering {
  private static final int MERGED_BY_ONE_TASK = 8;
  private static final int LARGEST_PIECE = 16 << 20;
  private static final int SMALLEST_PIECE = 256 << 10;

  private Gathering() {}

  static Partial total(JavaRDD<byte[]> partials) {
    JavaRDD<byte[]> merged = partials;
    while (merged.getNumPartitions() > 1) {
      int tasks = (merged.getNumPartitions() + MERGED_BY_ONE_TASK - 1) / MERGED_BY_ONE_TASK;
      merged =
          merged
              .mapToPair(bytes -> new Tuple2<>(TaskContext.getPartitionId() % tasks, bytes))
              .reduceByKey(
                  (one, other) -> Partial.fromBytes(one).merge(Partial.fromBytes(other)).toBytes(),
                  tasks)
              .values();
    }
    byte[] bytes = fetch(merged, pieceLength(partials.context().getConf()));
    return bytes.length == 0 ? Partial.EMPTY : Partial.fromBytes(bytes);
  }

  /** Spark limits what one job may send the driver, and what Kryo may write at once. */
  private static int pieceLength(SparkConf settings) {
    long result = settings.getSizeAsBytes("spark.driver.maxResultSize", "1g");
    long limit =
        Math.min(
            result > 0 ? result : Long.MAX_VALUE,
            settings.getSizeAsMb("spark.kryoserializer.buffer.max", "64m") << 20);
    return (int) Math.max(SMALLEST_PIECE, Math.min(LARGEST_PIECE, limit / 2));
  }

  /**
   * A job for each piece, up to the first short one. They share a shuffle, so the work is done
   * once.
   */
  private static byte[] fetch(JavaRDD<byte[]> whole, int length) {
    JavaPairRDD<Integer, byte[]> pieces =
        whole
            .flatMapToPair(
                bytes ->
                    IntStream.rangeClosed(0, bytes.length / length)
                        .mapToObj(
                            k ->
                                new Tuple2<>(
                                    k,
                                    Arrays.copyOfRange(
                                        bytes,
                                        k * length,
                                        (int) Math.min(bytes.length, (k + 1L) * length))))
                        .iterator())
            .partitionBy(new HashPartitioner(Integer.MAX_VALUE / length + 1));
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int k = 0; all.size() == (long) k * length; k++) {
      pieces.values().collectPartitions(new int[] {k})[0].forEach(all::writeBytes);
    }
    return all.toByteArray();
  }
}
