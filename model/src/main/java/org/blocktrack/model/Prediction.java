package org.blocktrack.model;

import java.util.Objects;
import org.blocktrack.model.internal.fit.FittedModel;

/**
 * What a model says of one row. It is for one thread at a time, and its model can fill it again.
 */
public final class Prediction {
  final Model model;
  final double[] margins;

  Prediction(Model model, int outputs) {
    this.model = model;
    margins = new double[outputs];
  }

  /**
   * {@return the predicted class, one of {@link Model#classes}} A tie goes to the earlier one.
   *
   * @throws IllegalStateException in a regression
   */
  public String label() {
    if (model.classes().isEmpty()) {
      throw new IllegalStateException("This model predicts a number. Call mean.");
    }
    return model.classes().get(FittedModel.predictedClass(margins));
  }

  /**
   * {@return the one margin} It includes any offset. Of two classes the second is predicted above
   * 0.
   *
   * @throws IllegalStateException under softmax
   */
  public double margin() {
    if (margins.length > 1) {
      throw new IllegalStateException("This model has a margin for each class. Call margins.");
    }
    return margins[0];
  }

  /**
   * {@return the number that a regression predicts} It is the margin, or for Poisson its
   * exponential.
   *
   * @throws IllegalStateException if the model predicts a class
   */
  public double mean() {
    if (!model.classes().isEmpty()) {
      throw new IllegalStateException(
          "This model predicts a class. Call label, probability or margin.");
    }
    return model.loss().mean(margin());
  }

  /** {@return a new array with that margin, or under softmax with that of each class} */
  public double[] margins() {
    return margins.clone();
  }

  /**
   * {@return the probability of a class}
   *
   * @param place its place in {@link Model#classes}
   * @throws IllegalStateException if the loss gives no probabilities
   * @throws IndexOutOfBoundsException if there is no such class
   */
  public double probability(int place) {
    if (!model.loss().givesProbabilities()) {
      throw new IllegalStateException(
          "The " + model.loss() + " gives no probabilities. Call label or margin.");
    }
    Objects.checkIndex(place, model.classes().size());
    return margins.length > 1
        ? FittedModel.probabilities(margins)[place]
        : FittedModel.probability(place == 1 ? margins[0] : -margins[0]);
  }
}
