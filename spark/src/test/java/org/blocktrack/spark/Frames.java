package org.blocktrack.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Sessions on loopback, made-up rows, and fits by both libraries. */
final class Frames {
  static final StructType SCHEMA =
      new StructType()
          .add("label", "double")
          .add("weight", "double")
          .add("features", SQLDataTypes.VectorType());

  private Frames() {}

  static SparkSession.Builder session(String master) {
    return SparkSession.builder()
        .master(master)
        .config("spark.ui.enabled", false)
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.shuffle.partitions", 2);
  }

  /**
   * Sorted by label, with wild units, an offset, a constant and a zero feature, and both kinds of
   * vector. No classes make a regression.
   */
  static Dataset<Row> rows(SparkSession spark, int classes, int partitions) {
    var random = new Random(classes);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < 3000; row++) {
      double a = random.nextGaussian();
      double b = random.nextInt(3);
      double signal = a + b / 2 + random.nextGaussian();
      Vector features =
          Vectors.dense(a * 30, b, 5 + random.nextGaussian(), 2, 0, random.nextGaussian() / 20);
      double label =
          classes == 0 ? 7 + 3 * signal : Math.clamp(Math.floor(signal + 0.5), 0, classes - 1);
      rows.add(
          RowFactory.create(
              label, (double) random.nextInt(4), row % 2 == 0 ? features : features.toSparse()));
    }
    rows.sort((one, other) -> Double.compare(one.getDouble(0), other.getDouble(0)));
    return spark.createDataFrame(
        new JavaSparkContext(spark.sparkContext()).parallelize(rows, partitions), SCHEMA);
  }

  /** The settings are words such as {@code regParam=0.1}. */
  static <E extends Estimator<?>> E with(E estimator, String settings) {
    for (String setting : settings.split(" ", -1)) {
      String[] parts = setting.split("=", 2);
      var param = estimator.getParam(parts[0]);
      estimator.set(
          param,
          param.jsonDecode(
              parts[1].matches("true|false|[0-9].*") ? parts[1] : '"' + parts[1] + '"'));
    }
    return estimator;
  }

  static Estimator<?> ours(boolean classifies) {
    return classifies ? new LogisticRegression() : new LinearRegression();
  }

  static Estimator<?> mllib(boolean classifies) {
    return classifies
        ? new org.apache.spark.ml.classification.LogisticRegression()
        : new org.apache.spark.ml.regression.LinearRegression();
  }

  /** The coefficients, and then the intercepts. */
  static double[] numbers(Model<?> model) {
    if (model instanceof org.apache.spark.ml.regression.LinearRegressionModel linear) {
      return DoubleStream.concat(
              DoubleStream.of(linear.coefficients().toArray()), DoubleStream.of(linear.intercept()))
          .toArray();
    }
    var logistic = (org.apache.spark.ml.classification.LogisticRegressionModel) model;
    return DoubleStream.concat(
            DoubleStream.of(logistic.coefficientMatrix().toArray()),
            DoubleStream.of(logistic.interceptVector().toArray()))
        .toArray();
  }

  static void assertLikeMllib(Dataset<Row> rows, boolean classifies, String settings) {
    String tight = settings + " tol=1e-15 maxIter=30000";
    assertArrayEquals(
        numbers(with(mllib(classifies), tight).fit(rows)),
        numbers(with(ours(classifies), tight).fit(rows)),
        1e-4,
        settings);
  }
}
