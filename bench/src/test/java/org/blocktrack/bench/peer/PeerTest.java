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
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Workload;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PeerTest {
  /** Awkward sizes: no whole vectors, unequal blocks, and a batch that no group of rows divides. */
  private static final Workload DENSE = Workload.dense(5, 203, 60, 3).withBatch(23);

  private static final Workload SPARSE = Workload.sparse(35, 301, 140, 9, 4).withBatch(7);

  private static PeerInput input(Workload workload, DataCache cache, PeerKind kind) {
    assumeTrue(kind.missing().isEmpty(), kind + " is not installed");
    return PeerInput.of(workload, cache);
  }

  static Stream<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    Workload shortBlocks = Workload.dense(3, 32, 30, 11).withBatch(4);
    Workload longRows = Workload.dense(4, 20_001, 32, 2).withBatch(23);
    for (PeerKind kind : PeerKind.values()) {
      for (Workload workload : List.of(DENSE, SPARSE, shortBlocks, longRows)) {
        Stream.of(Precision.values())
            .filter(kind::takes)
            .forEach(precision -> cases.add(Arguments.of(kind, workload.in(precision))));
      }
    }
    return cases.stream();
  }

  @Test
  void plainJavaGivesTheKernelsIterate() {
    givesTheKernelsIterate(PeerKind.JAVA, DENSE);
    givesTheKernelsIterate(PeerKind.JAVA, SPARSE);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("cases")
  void givesTheKernelsIterate(PeerKind kind, Workload workload) {
    try (DataCache cache = new DataCache()) {
      PeerInput input = input(workload, cache, kind);
      try (Peer peer = kind.create(input, cache.arena())) {
        PeerCheck.require(peer, input, cache);
      }
    }
  }

  @Test
  void aPeerWithAnotherStepIsCaught() {
    try (DataCache cache = new DataCache()) {
      PeerInput input = PeerInput.of(DENSE, cache);
      Steps longer = Steps.constant(1.01 * DENSE.step());
      PeerInput other = PeerInput.of(DENSE.with(builder -> builder.steps(longer)), cache);
      assertThrows(
          IllegalStateException.class, () -> PeerCheck.require(new ArrayPeer(input), other, cache));
    }
  }

  @Tag("slow")
  @Test
  void everyVariantOfTheCLoopIsRightAndTheLimitReadsEveryEntry() {
    try (DataCache cache = new DataCache()) {
      PeerInput input = input(DENSE.in(Precision.DOUBLE), cache, PeerKind.C);
      RandomChoices choices = new RandomChoices(input).next();
      double[] ones = new double[input.features()];
      Arrays.fill(ones, 1);
      Samples samples = cache.samples(input.workload().data());
      double sum = Arrays.stream(choices.rows).mapToDouble(row -> samples.margin(row, ones)).sum();
      for (int variant : new FusedC(input, cache.arena()).variants()) {
        FusedC peer = new FusedC(input, cache.arena());
        peer.use(variant);
        assertEquals(sum, peer.read(choices), 1e-10);
        PeerCheck.require(peer, input, cache);
      }
    }
  }
}
