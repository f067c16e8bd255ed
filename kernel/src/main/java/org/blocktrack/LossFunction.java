package org.blocktrack;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.internal.loss.Huber;
import org.blocktrack.internal.loss.Logistic;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.loss.Poisson;
import org.blocktrack.internal.loss.Softmax;
import org.blocktrack.internal.loss.Squared;
import org.blocktrack.internal.loss.SquaredHinge;
import org.jspecify.annotations.Nullable;

/** A built-in loss of a row's margins and its label, for a program that chooses one by its name. */
public final class LossFunction {
  private static final List<LossFunction> ALL =
      Stream.of(
              new Logistic(),
              new Softmax(2),
              new SquaredHinge(),
              new Squared(),
              new Huber(1),
              new Poisson())
          .map(LossFunction::new)
          .toList();

  /** What a loss takes as labels. Later releases may add to these. */
  public enum Labels {
    /** Finite numbers, which for {@code poisson} are not negative. */
    NUMBERS,
    /** −1 and +1. */
    SIGNS,
    /** The number of a class, from 0. A row has a margin for each class. */
    CLASSES
  }

  private final Loss loss;

  private LossFunction(Loss loss) {
    this.loss = loss;
  }

  /** {@return every built-in loss} Those that have a δ have 1. */
  public static List<LossFunction> all() {
    return ALL;
  }

  /**
   * {@return the loss with this id}
   *
   * @param id such as {@code logistic} or {@code squared-hinge}
   */
  public static LossFunction of(String id) {
    return ALL.stream()
        .filter(each -> each.id().equalsIgnoreCase(id))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no loss '"
                        + id
                        + "'. Use one of "
                        + ALL.stream().map(LossFunction::id).collect(Collectors.joining(", "))
                        + "."));
  }

  /** {@return the name on the command line and in model files} */
  public String id() {
    return loss.id();
  }

  /** {@return what it takes as labels} */
  public Labels labels() {
    return Labels.valueOf(loss.labels().name());
  }

  /** {@return whether the margins are the logarithms of the classes' odds} */
  public boolean givesProbabilities() {
    return loss.givesProbabilities();
  }

  /**
   * {@return whether it is the negative logarithm of a likelihood, up to a constant and a factor}
   */
  public boolean isLikelihood() {
    return loss.isLikelihood();
  }

  /**
   * {@return the lowest that the loss of a row with this label gets}
   *
   * @param label one that the loss takes
   */
  public double least(double label) {
    return (labels() == Labels.CLASSES ? loss : forRow(new double[1], label)).least(label);
  }

  /**
   * {@return the label that a margin predicts in a regression} It is the margin itself, but exp of
   * it for {@code poisson}.
   *
   * @param margin u·x, with any offset
   */
  public double mean(double margin) {
    return loss.mean(margin);
  }

  /** {@return δ, the error beyond which the loss grows linearly, if it has one} */
  public OptionalDouble delta() {
    return loss.delta();
  }

  /**
   * {@return this loss with another δ}
   *
   * @param delta positive; a loss that has none refuses it
   */
  public LossFunction withDelta(double delta) {
    return new LossFunction(loss.withDelta(delta));
  }

  /**
   * {@return the loss of one row}
   *
   * @param margins u·x, or that of each class
   * @param label one that the loss takes
   */
  public double value(double[] margins, double label) {
    return forRow(margins, label).value(margins, label);
  }

  /**
   * {@return its derivative in each margin}
   *
   * @param margins u·x, or that of each class
   * @param label one that the loss takes
   */
  public double[] slopes(double[] margins, double label) {
    return forRow(margins, label).slopes(margins, label);
  }

  /**
   * {@return the linear model with this loss, as its own factory in {@link Objective} makes it}
   *
   * @param samples with labels that the loss takes
   * @param classes from 2 where the labels are {@link Labels#CLASSES}, and otherwise ignored
   * @param mu μ, not negative
   */
  public Objective objective(Samples samples, int classes, double mu) {
    return Objective.linear(samples, loss.withClasses(classes), mu);
  }

  private Loss forRow(double[] margins, double label) {
    Loss sized = loss.withClasses(margins.length);
    if (margins.length != sized.margins() || !sized.takes(label)) {
      throw new IllegalArgumentException(
          "The %s cannot take %s margins with the label %s. Give one margin, or one for each class, and labels of the kind %s."
              .formatted(this, margins.length, label, labels()));
    }
    return sized;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LossFunction that
        && id().equals(that.id())
        && delta().equals(that.delta());
  }

  @Override
  public int hashCode() {
    return Objects.hash(id(), delta());
  }

  /** {@return the id and any δ, for people} */
  @Override
  public String toString() {
    return id() + " loss" + (delta().isPresent() ? ", delta " + delta().getAsDouble() : "");
  }
}
