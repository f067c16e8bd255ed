package org.blocktrack.internal.simd;

import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/** Makes the kernels for a precision and a stored type. */
public final class Kernels {
  /** The rows of a group that has been copied. Nothing may change it. */
  public static final int[] IN_ORDER =
      IntStream.range(0, RowKernels.MOST_ROWS + RowKernels.DOT_ROWS).toArray();

  /** With several classes, a group of dense rows should stay in the second-level cache. */
  private static final int GROUP_BYTES = 420 << 10;

  private static final int GROUP_MARGINS = 1 << 12;

  private Kernels() {}

  public static VectorKernels vectors(Element precision) {
    return Variants.newElementwise(precision.bytes(), precision.bytes());
  }

  public static Converter converter(Element precision, Element stored) {
    return Variants.newConversions(precision.bytes(), stored.bytes());
  }

  public static ProductKernels products(Element precision, int features, Workspace space) {
    return Variants.newOuterProducts(precision.bytes(), precision.bytes(), features, space);
  }

  /** Replaces each margin z by −weight v / (1 + exp(scale v z)). False if one was not finite. */
  public static boolean slopes(
      double[] margins, double[] labels, int count, double scale, double weight) {
    return DoubleExponentials.slopes(margins, labels, count, scale, weight);
  }

  /** Replaces each margin z by exp(scale z). */
  public static void exponentials(double[] margins, int count, double scale) {
    DoubleExponentials.exponentials(margins, count, scale);
  }

  /**
   * Replaces each row's margins by weight × their softmax at this scale. False if one was not
   * finite.
   */
  public static boolean probabilities(
      double[] margins, int classes, int count, double scale, double weight) {
    return DoubleExponentials.probabilities(margins, classes, count, scale, weight);
  }

  /** For groups of at most so many rows, and models that are laid out so. */
  public static RowKernels rows(
      Element precision, Rows data, Layout layout, int capacity, Workspace space) {
    int size = precision.bytes();
    int stored = data.allOnes() ? 0 : data.element().bytes();
    int classes = layout.classes();
    if (!data.sparse()) {
      return classes == 1
          ? Variants.newDenseRows(size, stored, space)
          : Variants.newTiles(
              size, size, Panel.of(precision, data, capacity, space), classes, space);
    }
    SparseKernels sparse =
        data.segments().stream().allMatch(Direct::isUnconfined)
            ? Variants.newSparseRows(size, stored)
            : Variants.newConfinedSparseRows(size, stored);
    if (classes == 1) {
      return sparse;
    }
    return layout.byFeature()
        ? Variants.newSparseClasses(size, stored, sparse, classes)
        : new SparseClassRows(sparse, classes);
  }

  /** About how many rows a group with several classes should have. */
  public static long rowsInCache(Element precision, Rows data, int classes) {
    long byRows =
        data.sparse() ? Long.MAX_VALUE : GROUP_BYTES / ((long) data.features() * precision.bytes());
    return Math.min(byRows, Math.max(RowKernels.MOST_ROWS / 4, GROUP_MARGINS / classes));
  }
}
