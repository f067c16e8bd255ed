package org.blocktrack.model.internal.data;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;

/** A way to deal rows out to agents. */
public final class Split {
  public static final Split CONTIGUOUS = new Split(Kind.CONTIGUOUS, "contiguous", 0);

  /** Each of several files is an agent. */
  public static final Split FILES = new Split(Kind.FILES, "by file", 0);

  private static final String COLUMN = "column:";
  private static final String DIRICHLET = "dirichlet:";
  private static final double LEAST_CONCENTRATION = 1e-100;

  private enum Kind {
    CONTIGUOUS,
    SHUFFLED,
    BY_LABEL,
    DIRICHLET,
    FILES,
    COLUMN
  }

  private final Kind kind;
  private final String name;
  private final double concentration;

  private Split(Kind kind, String name, double concentration) {
    this.kind = kind;
    this.name = name;
    this.concentration = concentration;
  }

  /**
   * Reads {@code contiguous}, {@code shuffled}, {@code by-label}, {@code dirichlet:A} or {@code
   * column:C}.
   */
  public static Split parse(String text) {
    double concentration =
        text.startsWith(DIRICHLET)
            ? NumberStyle.PLAIN.parse(text.substring(DIRICHLET.length()))
            : 0;
    if (concentration > 0) {
      return new Split(Kind.DIRICHLET, text, Math.max(concentration, LEAST_CONCENTRATION));
    }
    if (text.startsWith(COLUMN) && text.length() > COLUMN.length()) {
      return new Split(Kind.COLUMN, text, 0);
    }
    return switch (text) {
      case "contiguous" -> CONTIGUOUS;
      case "shuffled" -> new Split(Kind.SHUFFLED, text, 0);
      case "by-label" -> new Split(Kind.BY_LABEL, text, 0);
      default ->
          throw new BadInputException(
              "--split %s is not known; give contiguous, shuffled, by-label, column:C, or dirichlet:A with A above 0"
                  .formatted(MessageText.quote(text)));
    };
  }

  boolean needsLabels() {
    return kind == Kind.BY_LABEL || kind == Kind.DIRICHLET;
  }

  boolean keepsOrder() {
    return kind == Kind.CONTIGUOUS || kind == Kind.FILES;
  }

  /** Whether the source's parts are the agents, so that nothing is dealt. */
  boolean followsParts() {
    return kind == Kind.FILES || kind == Kind.COLUMN;
  }

  /** The column whose values are the agents, if one is. */
  public Optional<String> column() {
    return Optional.of(name)
        .filter(_ -> kind == Kind.COLUMN)
        .map(text -> text.substring(COLUMN.length()));
  }

  /** The agent of each row, from 0. The labels may be empty unless {@link #needsLabels}. */
  public IntUnaryOperator deal(
      int rows, double[] labels, int agents, UniformRandomProvider random) {
    IntUnaryOperator inOrder = row -> (int) (((row + 1L) * agents - 1) / rows);
    if (kind == Kind.CONTIGUOUS) {
      return inOrder;
    }
    int[] owners = new int[rows];
    if (kind == Kind.SHUFFLED) {
      Arrays.setAll(owners, inOrder);
      ArraySampler.shuffle(random, owners);
    } else {
      var classes = new Classes(labels);
      int[] byPlace =
          kind == Kind.BY_LABEL
              ? IntStream.range(0, rows).map(inOrder).toArray()
              : dirichletOwners(classes.starts, agents, random);
      int[] nextPlace = classes.starts.clone();
      for (int row = 0; row < rows; row++) {
        owners[row] = byPlace[nextPlace[Arrays.binarySearch(classes.labels, labels[row])]++];
      }
    }
    return row -> owners[row];
  }

  /** The distinct labels, and where each starts when the rows are sorted by label. */
  private static final class Classes {
    final double[] labels;
    final int[] starts;

    Classes(double[] labelOfEachRow) {
      double[] sorted = labelOfEachRow.clone();
      Arrays.sort(sorted);
      starts =
          IntStream.rangeClosed(0, sorted.length)
              .filter(k -> k == 0 || k == sorted.length || sorted[k] != sorted[k - 1])
              .toArray();
      labels = Arrays.stream(starts, 0, starts.length - 1).mapToDouble(k -> sorted[k]).toArray();
    }
  }

  private int[] dirichletOwners(int[] starts, int agents, UniformRandomProvider random) {
    int classes = starts.length - 1;
    int rows = starts[classes];
    if (classes > Limits.CLASSES || (classes > 2 && classes > rows / 2)) {
      throw new BadInputException(
          "--split %s needs classes, but the %s have %s; use by-label"
              .formatted(
                  name,
                  MessageText.count(rows, "row"),
                  MessageText.count(classes, "different label")));
    }
    int[] owners = new int[rows];
    for (int c = 0; c < classes; c++) {
      double[] sums = shares(agents, random);
      for (int agent = 1; agent < agents; agent++) {
        sums[agent] += sums[agent - 1];
      }
      int size = starts[c + 1] - starts[c];
      int from = starts[c];
      for (int agent = 0; agent < agents; agent++) {
        int to = starts[c] + (int) Math.round(size * (sums[agent] / sums[agents - 1]));
        Arrays.fill(owners, from, to, agent);
        from = to;
      }
      ArraySampler.shuffle(random, owners, starts[c], starts[c + 1]);
    }
    return owners;
  }

  /** Gamma variates up to a factor, drawn as logarithms since small concentrations underflow. */
  private double[] shares(int agents, UniformRandomProvider random) {
    var gamma = AhrensDieterMarsagliaTsangGammaSampler.of(random, concentration + 1, 1);
    var exponential = ZigguratSampler.Exponential.of(random);
    double[] logs = new double[agents];
    Arrays.setAll(logs, _ -> StrictMath.log(gamma.sample()) - exponential.sample() / concentration);
    double largest = Arrays.stream(logs).max().orElseThrow();
    return Arrays.stream(logs).map(log -> StrictMath.exp(log - largest)).toArray();
  }

  @Override
  public String toString() {
    return name;
  }
}
