package org.blocktrack.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.GeneralMLWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/**
 * Saves and loads a model. Version 1 is Spark's metadata with the parameters, and MLlib's own model
 * in the folder {@code mllib-1}.
 */
final class Stored {
  private static final String PLAIN = "mllib-1";
  private static final String OWN = "internal";

  private Stored() {}

  /** As a parameter, it is copied and saved with the others. */
  static DoubleParam gapBound(Params owner) {
    return new DoubleParam(
        owner, "gapBound", "the most by which the objective may be above its optimum");
  }

  /** The plain model is the same as an instance of MLlib's own class. */
  static <M extends Model<M> & MLWritable> GeneralMLWriter writer(M model, M plain) {
    return new GeneralMLWriter(plain) {
      private String format = OWN;

      @Override
      public GeneralMLWriter format(String source) {
        format = source;
        return this;
      }

      @Override
      public void saveImpl(String path) {
        try {
          if (format.equals(OWN)) {
            DefaultParamsWriter.saveMetadata(model, path, sparkSession());
            plain.write().session(sparkSession()).save(new Path(path, PLAIN).toString());
          } else {
            new GeneralMLWriter(plain).format(format).session(sparkSession()).save(path);
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  static <M extends Params> MLReader<M> reader(
      Class<? extends M> type, MLReader<M> ofPlain, UnaryOperator<M> wrap) {
    return new MLReader<>() {
      @Override
      public M load(String path) {
        var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), type.getName());
        M model = wrap.apply(ofPlain.session(sparkSession()).load(plainIn(path, sparkSession())));
        metadata.getAndSetParams(model, Option.empty());
        return model;
      }
    };
  }

  private static String plainIn(String folder, SparkSession spark) {
    Path plain = new Path(folder, PLAIN);
    try {
      if (!plain.getFileSystem(spark.sparkContext().hadoopConfiguration()).exists(plain)) {
        throw new IllegalArgumentException(
            folder
                + " has no "
                + PLAIN
                + ", so it is damaged or from a later release of Blocktrack. Copy it whole, or"
                + " upgrade the jar.");
      }
      return plain.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
