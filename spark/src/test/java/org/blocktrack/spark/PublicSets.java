package org.blocktrack.spark;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/**
 * Public data, each written to Parquet, read from there and cached. A row's weight is 0, 1, 2 or 3.
 */
record PublicSets(SparkSession spark, Path data, Path folder) {
  private static final int PIXELS = 784;

  Dataset<Row> libsvm(String name, boolean classes) {
    Dataset<Row> rows =
        spark.read().format("libsvm").load(data.resolve("libsvm").resolve(name).toString());
    return stored(
        name,
        rows.withColumn("label", expr(classes ? "double(label > 0)" : "label"))
            .withColumn("weight", expr("double(monotonically_increasing_id() % 4)")));
  }

  Dataset<Row> mnist(int count) throws IOException {
    byte[] images = unpacked("train-images-idx3-ubyte.gz", 16);
    byte[] labels = unpacked("train-labels-idx1-ubyte.gz", 8);
    List<Row> rows =
        IntStream.range(0, count)
            .mapToObj(
                row ->
                    RowFactory.create(
                        (double) labels[row],
                        row % 4.0,
                        Vectors.dense(
                                IntStream.range(0, PIXELS)
                                    .mapToDouble(j -> (images[row * PIXELS + j] & 0xff) / 255.0)
                                    .toArray())
                            .compressed()))
            .toList();
    return stored(
        "mnist",
        spark.createDataFrame(
            new JavaSparkContext(spark.sparkContext()).parallelize(rows, 8), Frames.SCHEMA));
  }

  /**
   * Generated like text: each of a row's 50 features is drawn with a chance that falls as one over
   * its index.
   */
  Dataset<Row> wide(int count, int features) {
    var random = new SplittableRandom(1);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      int[] indices =
          random
              .doubles()
              .mapToInt(u -> (int) Math.pow(features, u) - 1)
              .distinct()
              .limit(50)
              .sorted()
              .toArray();
      double margin =
          IntStream.of(indices).mapToDouble(j -> new SplittableRandom(j).nextGaussian() / 2).sum();
      double[] ones = DoubleStream.generate(() -> 1).limit(indices.length).toArray();
      rows.add(
          RowFactory.create(
              margin + random.nextGaussian() > 0 ? 1.0 : 0.0,
              row % 4.0,
              Vectors.sparse(features, indices, ones)));
    }
    return stored(
        "wide",
        spark.createDataFrame(
            new JavaSparkContext(spark.sparkContext()).parallelize(rows, 8), Frames.SCHEMA));
  }

  private byte[] unpacked(String name, int header) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(data.resolve("mnist").resolve(name)))) {
      in.skipNBytes(header);
      return in.readAllBytes();
    }
  }

  private Dataset<Row> stored(String name, Dataset<Row> rows) {
    String path = folder.resolve(name + ".parquet").toString();
    rows.repartition(2).write().mode("overwrite").parquet(path);
    return spark.read().parquet(path).cache();
  }

  /**
   * Unless all are wanted, two settings in which each choice occurs once. On MNIST, MLlib needs
   * over 10,000 iterations for a ridge without standardization.
   */
  void assertLikeMllib(String name, boolean all) throws IOException {
    Dataset<Row> rows =
        switch (name) {
          case "a9a" -> libsvm("a9a", true);
          case "mnist" -> mnist(Integer.getInteger("blocktrack.mnistRows", 1000));
          default -> libsvm(name, false);
        };
    int[] some = name.equals("mnist") ? new int[] {3} : new int[] {3, 4};
    for (int choices : all ? IntStream.range(0, 8).toArray() : some) {
      Frames.assertLikeMllib(
          rows,
          !name.startsWith("abalone"),
          "regParam=0.05 standardization="
              + (choices % 2 == 1)
              + ((choices & 2) == 0 ? "" : " weightCol=weight")
              + (choices < 4 ? "" : " elasticNetParam=0.1"));
    }
    rows.unpersist();
  }

  static Path shared() {
    String folder = System.getProperty("blocktrack.shared", "");
    assumeFalse(folder.isBlank(), "-Dblocktrack.shared is not set");
    return Path.of(folder, "data");
  }
}
