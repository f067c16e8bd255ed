package org.blocktrack.internal.method;

import java.util.List;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Ledger;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * One iteration in three parts, around the gradients: who wakes, how X moves, and how the new
 * gradients enter Y.
 */
public abstract class Rule {
  final Resources resources;
  final VectorKernels ops;
  final Oracle oracle;
  final Ledger ledger;
  private final State state;
  private final List<Links> rounds;
  private final int[] localLinks;
  double numbersSent;

  /** What a rule is made of. */
  public record Parts(
      Resources resources, List<Links> rounds, Oracle oracle, Ledger ledger, Draws draws) {}

  Rule(Parts parts, State state) {
    resources = parts.resources();
    ops = resources.ops();
    oracle = parts.oracle();
    ledger = parts.ledger();
    this.state = state;
    rounds = parts.rounds();
    int first = resources.first();
    localLinks =
        rounds.stream()
            .mapToInt(links -> links.start()[first + resources.local()] - links.start()[first])
            .toArray();
  }

  /** Whether {@link #move} is one move of the state, after which every x is final. */
  boolean movesOnce() {
    return false;
  }

  void wake(long iteration) {
    oracle.wakeAll();
  }

  abstract void move(long iteration, double step);

  void absorb(long iteration) {
    ledger.commit();
    state.settle(iteration, ledger);
  }

  final Links links(long iteration) {
    return rounds.get((int) (iteration % localLinks.length));
  }

  /** Counts so many whole rows over each link into this process's agents. */
  final void countRows(long iteration, int rows) {
    numbersSent +=
        (double) rows * localLinks[(int) (iteration % localLinks.length)] * resources.features();
  }

  void persist(Archive archive) {
    numbersSent = archive.value(numbersSent);
  }
}
