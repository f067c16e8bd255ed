package org.blocktrack.model;

import org.blocktrack.model.internal.fit.Estimate;

/**
 * One term of a model on the raw features. What is not known is NaN. After {@link
 * Trainer#coefficients}, {@link Fit#warnings} says why.
 */
public final class Coefficient {
  private final Estimate row;

  Coefficient(Estimate row) {
    this.row = row;
  }

  /**
   * {@return {@code (intercept)}, a column's name, or {@code column=value}} A feature without a
   * name goes by its number: a table's column from 1, or a sparse row's index.
   */
  public String term() {
    return row.term();
  }

  /**
   * {@return its class under softmax, and otherwise the empty text} Without a penalty, each is
   * measured against the first.
   */
  public String level() {
    return row.level();
  }

  /** {@return the weight} */
  public double estimate() {
    return row.estimate();
  }

  /** {@return its standard error} */
  public double standardError() {
    return row.error();
  }

  /**
   * {@return the estimate over its standard error} That is t for the squared loss, and otherwise z.
   */
  public double statistic() {
    return row.statistic();
  }

  /** {@return the chance of a statistic as far from 0, if the true weight is 0} */
  public double pValue() {
    return row.p();
  }

  /** {@return the lower end of Wald's 95% interval} */
  public double low() {
    return row.low();
  }

  /** {@return its upper end} */
  public double high() {
    return row.high();
  }

  @Override
  public String toString() {
    return row.byName().toString();
  }
}
