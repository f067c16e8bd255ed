package org.blocktrack.bench.peer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Steps;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PeerTest {
  /** Awkward sizes: no whole vectors, unequal blocks, and a batch that no group of rows divides. */
  private static final Workload DENSE = Workload.dense(5, 203, 60, 3).withBatch(23);

  private static final Workload SPARSE = Workload.sparse(35, 301, 140, 9, 4).withBatch(7);

  private static Task task(Workload workload, DataStore store, Rival rival) {
    assumeTrue(rival.missing().isEmpty(), rival + " is not installed");
    return Task.of(workload, store);
  }

  static Stream<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    Workload shortBlocks = Workload.dense(3, 32, 30, 11).withBatch(4);
    Workload longRows = Workload.dense(4, 20_001, 32, 2).withBatch(23);
    for (Rival rival : Rival.values()) {
      for (Workload workload : List.of(DENSE, SPARSE, shortBlocks, longRows)) {
        Stream.of(Precision.values())
            .filter(rival::takes)
            .forEach(precision -> cases.add(Arguments.of(rival, workload.in(precision))));
      }
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheKernelsIterate(Rival rival, Workload workload) {
    try (DataStore store = new DataStore()) {
      Task task = task(workload, store, rival);
      try (Peer peer = rival.create(task, store.arena())) {
        Agreement.require(peer, task, store);
      }
    }
  }

  @Test
  void aPeerWithAnotherStepIsCaught() {
    try (DataStore store = new DataStore()) {
      Task task = Task.of(DENSE, store);
      Steps longer = Steps.constant(1.01 * DENSE.step());
      Task other = Task.of(DENSE.with(builder -> builder.steps(longer)), store);
      assertThrows(
          IllegalStateException.class, () -> Agreement.require(new ArrayPeer(task), other, store));
    }
  }

  @Test
  void everyVariantOfTheCLoopIsRightAndTheLimitReadsEveryEntry() {
    try (DataStore store = new DataStore()) {
      Task task = task(DENSE.in(Precision.DOUBLE), store, Rival.C);
      Draw draw = new Draw(task).next();
      double[] ones = new double[task.features()];
      Arrays.fill(ones, 1);
      Samples samples = store.samples(task.workload().data());
      double sum = Arrays.stream(draw.rows).mapToDouble(row -> samples.margin(row, ones)).sum();
      for (int variant : new FusedC(task, store.arena()).variants()) {
        FusedC peer = new FusedC(task, store.arena());
        peer.use(variant);
        assertEquals(sum, peer.read(draw), 1e-10);
        Agreement.require(peer, task, store);
      }
    }
  }
}
