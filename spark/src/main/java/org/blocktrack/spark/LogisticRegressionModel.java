package org.blocktrack.spark;

import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.blocktrack.model.Model;

/** MLlib's model of that name, which also knows how near it is to the optimum. */
public final class LogisticRegressionModel
    extends org.apache.spark.ml.classification.LogisticRegressionModel {
  private static final long serialVersionUID = 1;

  /** MLlib keeps its own to itself. */
  private final boolean multinomial;

  LogisticRegressionModel(
      String uid, Matrix coefficients, Vector intercepts, int classes, boolean multinomial) {
    super(uid, coefficients, intercepts, classes, multinomial);
    this.multinomial = multinomial;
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

  /**
   * {@return the same as a Blocktrack model, which can be saved and needs no Spark} It has no
   * thresholds.
   */
  public Model toBlocktrack() {
    // The only class of a multinomial model is the first, and so the negative one of two.
    double[] intercepts =
        multinomial && numClasses() == 1
            ? new double[] {Double.NEGATIVE_INFINITY}
            : interceptVector().toArray();
    return Export.of(true, coefficientMatrix().transpose().toArray(), intercepts);
  }

  @Override
  public LogisticRegressionModel copy(ParamMap extra) {
    LogisticRegressionModel copy =
        copyValues(
            new LogisticRegressionModel(
                uid(), coefficientMatrix(), interceptVector(), numClasses(), multinomial),
            extra);
    copy.setSummary(trainingSummary());
    copy.setParent(parent());
    return copy;
  }

  @Override
  public MLWriter write() {
    return Stored.writer(
        this,
        copyValues(
            new org.apache.spark.ml.classification.LogisticRegressionModel(
                uid(), coefficientMatrix(), interceptVector(), numClasses(), multinomial),
            ParamMap.empty()));
  }

  /** {@return what loads a saved model} */
  public static MLReader<org.apache.spark.ml.classification.LogisticRegressionModel> read() {
    return Stored.reader(
        LogisticRegressionModel.class,
        org.apache.spark.ml.classification.LogisticRegressionModel.read(),
        plain ->
            new LogisticRegressionModel(
                plain.uid(),
                plain.coefficientMatrix(),
                plain.interceptVector(),
                plain.numClasses(),
                plain.coefficientMatrix().numRows() > 1
                    || plain.getFamily().equalsIgnoreCase("multinomial")));
  }

  /**
   * {@return a saved model}
   *
   * @param path its folder
   */
  public static LogisticRegressionModel load(String path) {
    return (LogisticRegressionModel) read().load(path);
  }
}
