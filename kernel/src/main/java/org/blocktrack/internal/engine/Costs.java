package org.blocktrack.internal.engine;

import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/**
 * Rough single-thread times in nanoseconds. They depend on the problem's shape alone, never on a
 * clock, so the choices made from them repeat from run to run. Only their ratios matter.
 */
public final class Costs {
  /** About a core's second-level cache. */
  static final int CACHE_BYTES = 2 << 20;

  private static final double BYTE = 0.03;
  private static final double CALL = 12;
  private static final double ROW = 8;
  private static final double CACHED_ROW_BYTE = 0.02;
  private static final double STREAMED_ROW_BYTE = 0.09;
  private static final double SPARSE_ENTRY = 3;
  private static final double FURTHER_MARGIN = 4;
  private static final double FURTHER_DENSE_ENTRY = 0.06;
  private static final double FURTHER_SPARSE_ENTRY = 1.5;
  private static final double LIVE_CHECK = 7;
  private static final double MODE_READ = 10;

  private Costs() {}

  public static double pass(double elements, Element element) {
    return CALL + elements * element.bytes() * BYTE;
  }

  /** The margins and gradient of so many rows, each with so many margins. */
  public static double rows(Rows data, int margins, double count) {
    double entries = (double) data.entries() / Math.max(1, data.count());
    double first =
        rows(1, entries, data.sparse(), data.element(), (double) data.values().byteSize());
    double further =
        FURTHER_MARGIN + entries * (data.sparse() ? FURTHER_SPARSE_ENTRY : FURTHER_DENSE_ENTRY);
    return count * (first + (margins - 1) * further);
  }

  /** The same for one margin, where each row has so many entries and all take so many bytes. */
  public static double rows(
      double count, double entries, boolean sparse, Element stored, double bytes) {
    double byteCost = bytes <= CACHE_BYTES ? CACHED_ROW_BYTE : STREAMED_ROW_BYTE;
    return count * (ROW + entries * (sparse ? SPARSE_ENTRY : stored.bytes() * byteCost));
  }

  /** Mixing X and Y in full. */
  public static double eager(Links links, int features, Element element) {
    int m = links.agents();
    double blends = links.uniform() ? m : Math.max(m, links.source().length / 2.0);
    return 2 * (m + blends) * pass(features, element);
  }

  /**
   * What the deferred engine spends instead, when each agent reads its block and so many more
   * coordinates.
   */
  public static double deferred(
      Links links, double rho, Blocks blocks, double reads, Element element) {
    int m = links.agents();
    int b = blocks.count();
    double touched = 1 - StrictMath.pow(1 - 1.0 / b, 2.0 * m);
    double live =
        1 - StrictMath.pow(1 - 1.0 / b, m * (EigenvaluePowers.horizon(rho, element) + 1.0));
    double passes = 2.0 * m * b * touched + m * (2.0 * m + m * live + 2);
    return passes * pass(blocks.longest(), element)
        + m * reads * (LIVE_CHECK + live * m * MODE_READ);
  }
}
