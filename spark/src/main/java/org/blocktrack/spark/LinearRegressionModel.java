package org.blocktrack.spark;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.GeneralMLWriter;
import org.apache.spark.ml.util.MLReader;
import org.blocktrack.model.Model;

/** MLlib's model of that name, which also knows how near it is to the optimum. */
public final class LinearRegressionModel
    extends org.apache.spark.ml.regression.LinearRegressionModel {
  private static final long serialVersionUID = 1;

  LinearRegressionModel(String uid, Vector coefficients, double intercept) {
    super(uid, coefficients, intercept);
  }

  /** {@return the parameter that holds {@link #getGapBound}} */
  public DoubleParam gapBound() {
    return Stored.gapBound(this);
  }

  /**
   * {@return the most by which its objective is above the optimum} Without a penalty it is an
   * estimate, and where there is no bound it is NaN.
   */
  public double getGapBound() {
    return (Double) getOrDefault(gapBound());
  }

  /** {@return the same as a Blocktrack model, which can be saved and needs no Spark} */
  public Model toBlocktrack() {
    return Export.of(false, coefficients().toArray(), new double[] {intercept()});
  }

  @Override
  public LinearRegressionModel copy(ParamMap extra) {
    LinearRegressionModel copy =
        copyValues(new LinearRegressionModel(uid(), coefficients(), intercept()), extra);
    copy.setSummary(trainingSummary());
    copy.setParent(parent());
    return copy;
  }

  @Override
  public GeneralMLWriter write() {
    return Stored.writer(
        this,
        copyValues(
            new org.apache.spark.ml.regression.LinearRegressionModel(
                uid(), coefficients(), intercept()),
            ParamMap.empty()));
  }

  /** {@return what loads a saved model} */
  public static MLReader<org.apache.spark.ml.regression.LinearRegressionModel> read() {
    return Stored.reader(
        LinearRegressionModel.class,
        org.apache.spark.ml.regression.LinearRegressionModel.read(),
        plain -> new LinearRegressionModel(plain.uid(), plain.coefficients(), plain.intercept()));
  }

  /**
   * {@return a saved model}
   *
   * @param path its folder
   */
  public static LinearRegressionModel load(String path) {
    return (LinearRegressionModel) read().load(path);
  }
}
