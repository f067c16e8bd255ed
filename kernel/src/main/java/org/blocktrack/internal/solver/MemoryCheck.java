package org.blocktrack.internal.solver;

import java.util.stream.IntStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.MemoryBudget;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;

/** Refuses a solver that would not fit in this process's memory, before any is taken. */
record MemoryCheck(Settings settings, ResolvedSettings resolved, int threads) {
  private static final int SNAPSHOT_BYTES_A_ROW = 12;
  private static final int SNAPSHOT_BYTES_A_MARGIN = 16;

  void run() {
    int agents = Math.ceilDiv(settings.agents(), settings.exchange().size());
    int batch = resolved.sampling().batch();
    int margins =
        settings.objective() instanceof LinearObjective linear ? linear.loss().margins() : 1;
    double bytesADraw =
        Integer.BYTES
            + (settings.method().estimate().remembersRows() ? (double) Double.BYTES * margins : 0);
    Require.that(
        (double) agents * batch * bytesADraw < Runtime.getRuntime().maxMemory() / 2.0,
        "Batches of "
            + batch
            + " rows do not fit in the Java heap. Use a smaller batch, or all rows.");
    if (settings.method().estimate() == Estimate.SNAPSHOT
        && settings.objective() instanceof LinearObjective linear) {
      long bytesARow = SNAPSHOT_BYTES_A_ROW + (long) SNAPSHOT_BYTES_A_MARGIN * margins;
      Require.that(
          (double) bytesARow * linear.data().count() < 0.8 * Runtime.getRuntime().maxMemory(),
          settings.method().id()
              + " keeps "
              + bytesARow
              + " bytes a row on the Java heap, and "
              + linear.data().count()
              + " rows do not fit. Raise -Xmx.");
    }
    MemoryBudget.require(
        offHeapBytes(agents, margins),
        "The state of " + settings.agents() + " agents with " + settings.features() + " features",
        "Use float, fewer agents or features, or more machines.");
  }

  /** With what metrics and default steps take. */
  private double offHeapBytes(int agents, int margins) {
    Definition method = settings.method();
    int features = settings.features();
    Rows data = settings.objective() instanceof LinearObjective linear ? linear.data() : null;
    boolean expands = resolved.deferred() && data != null && !data.sparse();
    int forChebyshev = settings.chebyshev() == null || method.needsFastMixing() ? 0 : 4;
    int matrices = 2 + method.estimate().extraRows() + (expands ? 1 : 0) + forChebyshev;
    double rows =
        (double) agents * matrices
            + (resolved.chebyshev().rounds() > 1
                    ? 6.0
                    : method.takes(Feature.COMPRESSION) ? 4.0 : 2.0)
                * heardRows()
            + (double) method.rowsALink() * linksIn(settings.network().rounds().getFirst()).count()
            + 1
            + method.extraRows(agents);
    int tables = settings.proximal().free().exist() ? 2 : 1;
    double doubles =
        ((settings.steps() == null ? Math.max(3.0, 2.0 * threads) : 3.0) + tables - 1) * features
            + (data != null ? (1.0 + (double) tables * margins) * data.count() : 0);
    return settings.precision().bytes()
            * (rows * features + 2.0 * agents * resolved.sampling().blocks().longest())
        + Double.BYTES * doubles;
  }

  /** The other ranks' agents of whose rows this one keeps copies. */
  private long heardRows() {
    Exchange exchange = settings.exchange();
    boolean byMean =
        settings.method().sending() != Sending.IN_BLOCKS
            && settings.method().rowsALink() == 0
            && !settings.messaging().failures().exist()
            && settings.messaging().compressor() == null;
    return settings.network().rounds().stream()
        .filter(links -> !byMean || !links.uniform())
        .flatMapToInt(this::linksIn)
        .filter(source -> exchange.rankOf(source, settings.agents()) != exchange.rank())
        .distinct()
        .count();
  }

  /** The source of each link into this process's agents. */
  private IntStream linksIn(Links links) {
    Exchange exchange = settings.exchange();
    int first = exchange.firstAgent(exchange.rank(), settings.agents());
    int end = exchange.firstAgent(exchange.rank() + 1, settings.agents());
    return links.sourcesInto(first, end);
  }
}
