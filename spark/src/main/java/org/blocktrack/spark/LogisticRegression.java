package org.blocktrack.spark;

import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MetadataUtils;
import org.apache.spark.sql.Dataset;
import org.blocktrack.spark.Settings.Family;

/**
 * MLlib's estimator of that name, with the same parameters and the same optimum, fitted by
 * Blocktrack.
 */
public final class LogisticRegression
    extends org.apache.spark.ml.classification.LogisticRegression {
  private static final long serialVersionUID = 1;

  /** Makes one with MLlib's defaults. */
  public LogisticRegression() {
    this(Identifiable.randomUID("blocktrack"));
  }

  /**
   * The same for Spark, which copies and loads by it.
   *
   * @param uid its identity
   */
  public LogisticRegression(String uid) {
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
  public LogisticRegression setMethod(String value) {
    set(method(), value);
    return this;
  }

  /**
   * {@return this estimator}
   *
   * @param value {@code auto}, which is {@code exponential}, or {@code ring}, {@code complete},
   *     {@code path}, {@code star} or {@code grid}
   */
  public LogisticRegression setGraph(String value) {
    set(graph(), value);
    return this;
  }

  /** {@return what loads a saved estimator} */
  public static MLReader<org.apache.spark.ml.classification.LogisticRegression> read() {
    return new DefaultParamsReader<>();
  }

  /**
   * {@return a saved estimator}
   *
   * @param path its folder
   */
  public static LogisticRegression load(String path) {
    return (LogisticRegression) read().load(path);
  }

  @Override
  public LogisticRegressionModel fit(Dataset<?> data) {
    return (LogisticRegressionModel) super.fit(data);
  }

  @Override
  public LogisticRegression setInitialModel(
      org.apache.spark.ml.classification.LogisticRegressionModel model) {
    Settings.refuse(true, "initialModel");
    return this;
  }

  @Override
  public LogisticRegressionModel train(Dataset<?> data) {
    for (Param<?> bound :
        List.of(
            lowerBoundsOnCoefficients(),
            upperBoundsOnCoefficients(),
            lowerBoundsOnIntercepts(),
            upperBoundsOnIntercepts())) {
      Settings.refuse(isSet(bound), bound.name());
    }
    var declared = MetadataUtils.getNumClasses(data.schema().apply(getLabelCol()));
    Solution solution =
        Stage.fit(
            this,
            data,
            new Settings(
                Family.valueOf(getFamily().toUpperCase(Locale.ROOT)),
                declared.isDefined() ? (Integer) declared.get() : 0,
                getRegParam(),
                getElasticNetParam(),
                getFitIntercept(),
                getStandardization(),
                0,
                getMaxIter(),
                getTol(),
                getOrDefault(method()),
                getOrDefault(graph())));
    if (isDefined(thresholds()) && getThresholds().length != solution.classes()) {
      throw new IllegalArgumentException(
          "There are %s thresholds. Give one for each of the %s classes."
              .formatted(getThresholds().length, solution.classes()));
    }
    int outputs = solution.intercepts().length;
    Matrix coefficients =
        new DenseMatrix(
                outputs, solution.coefficients().length / outputs, solution.coefficients(), true)
            .compressed();
    var model =
        copyValues(
            new LogisticRegressionModel(
                uid(),
                coefficients,
                Vectors.dense(solution.intercepts()).compressed(),
                solution.classes(),
                solution.multinomial()),
            ParamMap.empty());
    model.set(model.gapBound(), solution.gapBound());
    model.createSummary(data, new double[] {solution.objective()});
    return model;
  }

  // The rest only narrow MLlib's results to this class, so that chains of calls keep their type.

  @Override
  public LogisticRegression copy(ParamMap extra) {
    return (LogisticRegression) super.copy(extra);
  }

  @Override
  public LogisticRegression setFeaturesCol(String value) {
    return (LogisticRegression) super.setFeaturesCol(value);
  }

  @Override
  public LogisticRegression setLabelCol(String value) {
    return (LogisticRegression) super.setLabelCol(value);
  }

  @Override
  public LogisticRegression setPredictionCol(String value) {
    return (LogisticRegression) super.setPredictionCol(value);
  }

  @Override
  public LogisticRegression setWeightCol(String value) {
    return (LogisticRegression) super.setWeightCol(value);
  }

  @Override
  public LogisticRegression setRegParam(double value) {
    return (LogisticRegression) super.setRegParam(value);
  }

  @Override
  public LogisticRegression setElasticNetParam(double value) {
    return (LogisticRegression) super.setElasticNetParam(value);
  }

  @Override
  public LogisticRegression setFitIntercept(boolean value) {
    return (LogisticRegression) super.setFitIntercept(value);
  }

  @Override
  public LogisticRegression setStandardization(boolean value) {
    return (LogisticRegression) super.setStandardization(value);
  }

  @Override
  public LogisticRegression setMaxIter(int value) {
    return (LogisticRegression) super.setMaxIter(value);
  }

  @Override
  public LogisticRegression setTol(double value) {
    return (LogisticRegression) super.setTol(value);
  }

  @Override
  public LogisticRegression setAggregationDepth(int value) {
    return (LogisticRegression) super.setAggregationDepth(value);
  }

  @Override
  public LogisticRegression setMaxBlockSizeInMB(double value) {
    return (LogisticRegression) super.setMaxBlockSizeInMB(value);
  }

  @Override
  public LogisticRegression setProbabilityCol(String value) {
    return (LogisticRegression) super.setProbabilityCol(value);
  }

  @Override
  public LogisticRegression setRawPredictionCol(String value) {
    return (LogisticRegression) super.setRawPredictionCol(value);
  }

  @Override
  public LogisticRegression setFamily(String value) {
    return (LogisticRegression) super.setFamily(value);
  }

  @Override
  public LogisticRegression setThreshold(double value) {
    return (LogisticRegression) super.setThreshold(value);
  }

  @Override
  public LogisticRegression setThresholds(double[] value) {
    return (LogisticRegression) super.setThresholds(value);
  }
}
