package org.blocktrack.spark;

import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.blocktrack.spark.Settings.Family;

/**
 * MLlib's estimator of that name, with the same parameters and the same optimum, fitted by
 * Blocktrack.
 */
public final class LinearRegression extends org.apache.spark.ml.regression.LinearRegression {
  private static final long serialVersionUID = 1;

  /** Makes one with MLlib's defaults. */
  public LinearRegression() {
    this(Identifiable.randomUID("blocktrack"));
  }

  /**
   * The same for Spark, which copies and loads by it.
   *
   * @param uid its identity
   */
  public LinearRegression(String uid) {
    super(uid);
    setDefault(method(), Settings.AUTO);
    setDefault(graph(), Settings.AUTO);
  }

  /** {@return the parameter that names Blocktrack's method} */
  public Param<String> method() {
    return Settings.method(this);
  }

  /** {@return the parameter that says which tasks talk to each other} */
  public Param<String> graph() {
    return Settings.graph(this);
  }

  /**
   * {@return this estimator}
   *
   * @param value a name such as {@code drbsgt}; {@code auto} by default
   */
  public LinearRegression setMethod(String value) {
    set(method(), value);
    return this;
  }

  /**
   * {@return this estimator}
   *
   * @param value {@code auto}, which is {@code exponential}, or {@code ring}, {@code complete},
   *     {@code path}, {@code star} or {@code grid}
   */
  public LinearRegression setGraph(String value) {
    set(graph(), value);
    return this;
  }

  /** {@return what loads a saved estimator} */
  public static MLReader<org.apache.spark.ml.regression.LinearRegression> read() {
    return new DefaultParamsReader<>();
  }

  /**
   * {@return a saved estimator}
   *
   * @param path its folder
   */
  public static LinearRegression load(String path) {
    return (LinearRegression) read().load(path);
  }

  @Override
  public LinearRegressionModel fit(Dataset<?> data) {
    return (LinearRegressionModel) super.fit(data);
  }

  @Override
  public LinearRegressionModel train(Dataset<?> data) {
    Settings.refuse(!getLoss().equals("squaredError"), "the loss " + getLoss());
    // MLlib's two solvers scale by different deviations, and so have different optima.
    int plainUpTo =
        getSolver().equals("l-bfgs")
            ? 0
            : getSolver().equals("normal") ? Integer.MAX_VALUE : MAX_FEATURES_FOR_NORMAL_SOLVER();
    Solution solution =
        Stage.fit(
            this,
            data,
            new Settings(
                Family.GAUSSIAN,
                0,
                getRegParam(),
                getElasticNetParam(),
                getFitIntercept(),
                getStandardization(),
                plainUpTo,
                getMaxIter(),
                getTol(),
                getOrDefault(method()),
                getOrDefault(graph())));
    var model =
        copyValues(
            new LinearRegressionModel(
                uid(),
                Vectors.dense(solution.coefficients()).compressed(),
                solution.intercepts()[0]),
            ParamMap.empty());
    model.set(model.gapBound(), solution.gapBound());
    // A single 0 tells the summary that there are no standard errors.
    model.createSummary(
        data, new double[1], new double[] {solution.objective()}, solution.coefficients());
    return model;
  }

  // The rest only narrow MLlib's results to this class, so that chains of calls keep their type.

  @Override
  public LinearRegression copy(ParamMap extra) {
    return (LinearRegression) super.copy(extra);
  }

  @Override
  public LinearRegression setFeaturesCol(String value) {
    return (LinearRegression) super.setFeaturesCol(value);
  }

  @Override
  public LinearRegression setLabelCol(String value) {
    return (LinearRegression) super.setLabelCol(value);
  }

  @Override
  public LinearRegression setPredictionCol(String value) {
    return (LinearRegression) super.setPredictionCol(value);
  }

  @Override
  public LinearRegression setWeightCol(String value) {
    return (LinearRegression) super.setWeightCol(value);
  }

  @Override
  public LinearRegression setRegParam(double value) {
    return (LinearRegression) super.setRegParam(value);
  }

  @Override
  public LinearRegression setElasticNetParam(double value) {
    return (LinearRegression) super.setElasticNetParam(value);
  }

  @Override
  public LinearRegression setFitIntercept(boolean value) {
    return (LinearRegression) super.setFitIntercept(value);
  }

  @Override
  public LinearRegression setStandardization(boolean value) {
    return (LinearRegression) super.setStandardization(value);
  }

  @Override
  public LinearRegression setMaxIter(int value) {
    return (LinearRegression) super.setMaxIter(value);
  }

  @Override
  public LinearRegression setTol(double value) {
    return (LinearRegression) super.setTol(value);
  }

  @Override
  public LinearRegression setAggregationDepth(int value) {
    return (LinearRegression) super.setAggregationDepth(value);
  }

  @Override
  public LinearRegression setMaxBlockSizeInMB(double value) {
    return (LinearRegression) super.setMaxBlockSizeInMB(value);
  }

  @Override
  public LinearRegression setSolver(String value) {
    return (LinearRegression) super.setSolver(value);
  }

  @Override
  public LinearRegression setLoss(String value) {
    return (LinearRegression) super.setLoss(value);
  }

  @Override
  public LinearRegression setEpsilon(double value) {
    return (LinearRegression) super.setEpsilon(value);
  }
}
