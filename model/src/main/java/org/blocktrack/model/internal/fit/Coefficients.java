package org.blocktrack.model.internal.fit;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/** A fit's table of coefficients on the raw features. Its rows are made as they are read. */
public final class Coefficients extends AbstractList<Estimate> {
  /** Which standard errors are wanted. */
  public enum Errors {
    IF_CHEAP,
    ORDINARY,
    ROBUST
  }

  private static final int CHEAP_WEIGHTS = 300;
  private static final int MOST_WEIGHTS = 3000;

  /**
   * A gap of this much over the rows moves an estimate by about a hundredth of its standard error.
   */
  private static final double NOTABLE_GAP = 1e-4;

  private final Terms terms;
  private final double[][] raw;
  private final List<Label> classes;

  /** Without a penalty, the other classes are measured against the first. */
  private final int firstClass;

  private final int width;
  private final BitSet undetermined = new BitSet();

  /**
   * Whether the model has weight on terms that depend on others, as only Newton's method from 0
   * avoids.
   */
  private final boolean sharesWeight;

  private final List<String> warnings = new ArrayList<>();
  private final @Nullable StandardErrors errors;
  private final String note;

  /** Collective. */
  public Coefficients(
      Task task, Solver solver, FittedModel model, Metrics metrics, Stop stop, Errors wanted) {
    Preprocessing steps = model.preprocessing();
    int[] references = task.references();
    terms = new Terms(steps, references);
    raw = model.rawWeights();
    width = steps.width();
    classes = steps.outputs() > 1 ? steps.classNames() : List.of();
    firstClass = steps.outputs() > 1 && task.penalty().isNone() ? 1 : 0;
    boolean settled =
        stop == Stop.CONVERGED || stop == Stop.NO_OPTIMUM || solver.method() == Method.NEWTON;
    if (task.penalty().isNone()
        && settled
        && (task.weights() <= MOST_WEIGHTS || stop == Stop.NO_OPTIMUM)) {
      IntStream.of(solver.undetermined()).forEach(undetermined::set);
    }
    sharesWeight =
        stop != Stop.NO_OPTIMUM
            && !undetermined.isEmpty()
            && IntStream.range(0, size())
                .anyMatch(row -> isUndetermined(row) && weightAt(row) != 0);
    int determined = task.weights() - firstClass * width - undetermined.cardinality();
    String obstacle =
        sharesWeight
            ? "terms that depend on each other share their weight; leave some out, or use --method"
                + " newton without --start"
            : obstacle(task, stop, wanted, determined);
    errors =
        obstacle.isEmpty()
            ? StandardErrors.of(task, solver, metrics, wanted == Errors.ROBUST, determined)
            : null;
    note =
        obstacle.isEmpty()
            ? "The standard errors are "
                + (wanted == Errors.ROBUST ? "robust (HC0)." : "the ordinary ones.")
            : "There are no standard errors, since " + obstacle + ".";
    if (errors == null && wanted != Errors.IF_CHEAP && stop != Stop.NO_OPTIMUM) {
      warnings.add("the table has no standard errors, since " + obstacle);
    }
    if (stop != Stop.NO_OPTIMUM && !undetermined().isEmpty()) {
      warnings.add(
          "these terms depend on the intercept or on earlier ones, so "
              + (sharesWeight
                  ? "the estimates are one choice among many: "
                  : "they have no estimate: ")
              + MessageText.list(undetermined())
              + "; leave their columns out with --drop");
    }
    if (errors != null
        && solver.method() != Method.NEWTON
        && metrics.gapBound() * task.dataset().summary().weight() > NOTABLE_GAP) {
      warnings.add(
          "at this gap the estimates have few right digits; use --method newton, or a smaller"
              + " --tolerance");
    }
  }

  private static String obstacle(Task task, Stop stop, Errors wanted, int determined) {
    if (!task.penalty().isNone()) {
      return "a penalty or a box biases the estimates; for them, fit with --mu 0 alone";
    }
    if (stop != Stop.CONVERGED) {
      return "the run has not reached a tolerance";
    }
    if (wanted != Errors.ROBUST && (!task.loss().isLikelihood() || task.balanced())) {
      return "the ordinary ones hold only for a likelihood without class weights; add --robust";
    }
    if (task.dataset().summary().weight() <= determined) {
      return "the rows, counted by their weights, do not outnumber the terms";
    }
    if (task.weights() > MOST_WEIGHTS) {
      return "there are more than " + MessageText.count(MOST_WEIGHTS, "weight");
    }
    return wanted == Errors.IF_CHEAP && task.weights() > CHEAP_WEIGHTS
        ? "so many take time; add --coefficients"
        : "";
  }

  @Override
  public int size() {
    return (raw.length - firstClass) * terms.order.length;
  }

  private int classAt(int row) {
    return firstClass + row / terms.order.length;
  }

  private int featureAt(int row) {
    return terms.order[row % terms.order.length];
  }

  private boolean isUndetermined(int row) {
    return featureAt(row) < width && undetermined.get(classAt(row) * width + featureAt(row));
  }

  private double estimateAt(int row) {
    return isUndetermined(row) && !sharesWeight ? Double.NaN : weightAt(row);
  }

  private double weightAt(int row) {
    return raw[classAt(row)][featureAt(row)] - (firstClass > 0 ? raw[0][featureAt(row)] : 0);
  }

  @Override
  public Estimate get(int row) {
    int ofClass = classAt(Objects.checkIndex(row, size()));
    Estimate plain =
        Estimate.alone(
            classes.isEmpty() ? "" : classes.get(ofClass).toString(),
            terms.name(featureAt(row)),
            estimateAt(row));
    return errors == null || isUndetermined(row)
        ? plain
        : plain.with(errors.byClass()[ofClass][featureAt(row)], errors.spread());
  }

  /** So many rows with the largest estimates in size, the largest first. */
  public List<Estimate> largest(int count) {
    PriorityQueue<Integer> kept =
        new PriorityQueue<>(Comparator.comparingDouble(row -> Math.abs(estimateAt(row))));
    double least = -1;
    for (int row = 0, size = size(); row < size; row++) {
      if (Math.abs(estimateAt(row)) > least) {
        kept.add(row);
        least = kept.size() > count ? Math.abs(estimateAt(kept.remove())) : least;
      }
    }
    return Stream.generate(kept::remove).limit(kept.size()).map(this::get).toList().reversed();
  }

  /** The terms that run off if there is no optimum, and else those that depend on others. */
  public List<String> undetermined() {
    return undetermined.isEmpty()
        ? List.of()
        : IntStream.range(0, size())
            .filter(this::isUndetermined)
            .mapToObj(row -> terms.name(featureAt(row)))
            .distinct()
            .toList();
  }

  /** Which standard errors it has, or why it has none. */
  public String note() {
    return note;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** The solver's message, with the terms that are to blame if there is no optimum. */
  public String explain(Outcome outcome) {
    return outcome.message()
        + (outcome.stop() == Stop.NO_OPTIMUM && !undetermined().isEmpty()
            ? " These run off: " + MessageText.list(undetermined()) + "."
            : "");
  }
}
