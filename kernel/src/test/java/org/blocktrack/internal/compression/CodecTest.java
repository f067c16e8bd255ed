package org.blocktrack.internal.compression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodecTest {
  private final Random random = new Random(1);
  private final UniformRandomProvider stream = new SplitMix64(1L);

  /** What the sender adds to an estimate of 0, once the receiver has been seen to add the same. */
  private double[] compressed(Element type, Compressor.Kind kind, int amount, double[] values) {
    try (Workspace space = new Workspace(type)) {
      MemorySegment[] rows = space.rows(3, values.length);
      IntStream.range(0, values.length).forEach(j -> type.set(rows[0], j, values[j]));
      Compressor compressor = new Compressor(kind, amount);
      Codec sender = compressor.codec(space, values.length);
      MemorySegment packet = space.rows(1, sender.packetBytes(), Element.UNSIGNED_BYTE)[0];
      sender.encode(rows[0], rows[1], packet, true, stream);
      compressor.codec(space, values.length).decode(packet, rows[2]);
      assertEquals(-1, rows[1].mismatch(rows[2]));
      return IntStream.range(0, values.length).mapToDouble(j -> type.get(rows[1], j)).toArray();
    }
  }

  private int length(int turn) {
    return turn < 70 ? turn + 1 : List.of(255, 256, 257, 1000, 65_537).get(turn % 5);
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT", "DOUBLE"})
  void topKeepsTheLargestAndOfEqualsTheFirst(Element type) {
    for (int turn = 0; turn < 85; turn++) {
      int range = List.of(1, 3, 100_000).get(turn % 3);
      double[] values = random.ints(length(turn), -range, range + 1).asDoubleStream().toArray();
      int kept = 1 + random.nextInt(1 + random.nextInt(values.length));
      double[] expected = new double[values.length];
      IntStream.range(0, values.length)
          .boxed()
          .sorted(Comparator.comparingDouble(j -> -Math.abs(values[j])))
          .limit(kept)
          .forEach(j -> expected[j] = values[j]);
      assertArrayEquals(expected, compressed(type, Compressor.Kind.TOP, kept, values));
    }
  }

  @Test
  void topSurvivesValuesThatAreNotNumbers() {
    for (int turn = 0; turn < 300; turn++) {
      double[] values =
          random.doubles(1 + turn % 60).map(value -> value < 0.3 ? Double.NaN : value).toArray();
      int kept = 1 + random.nextInt(values.length);
      assertTrue(
          Arrays.stream(compressed(Element.DOUBLE, Compressor.Kind.TOP, kept, values))
                  .filter(value -> value != 0)
                  .count()
              <= kept);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT", "DOUBLE"})
  void quantisingRoundsToTheNearestLevel(Element type) {
    for (int turn = 0; turn < 75; turn++) {
      int bits = 2 + turn % 15;
      int levels = (1 << (bits - 1)) - 1;
      double[] expected = random.ints(length(turn), -levels + 1, levels).asDoubleStream().toArray();
      double[] values =
          Arrays.stream(expected).map(level -> level + random.nextDouble(-0.45, 0.45)).toArray();
      int largest = random.nextInt(values.length);
      expected[largest] = turn % 2 == 0 ? levels : -levels;
      values[largest] = expected[largest];
      assertArrayEquals(expected, compressed(type, Compressor.Kind.QUANTIZE, bits, values), 0);
    }
    assertArrayEquals(
        new double[2],
        compressed(type, Compressor.Kind.QUANTIZE, 4, new double[] {0, Double.MIN_VALUE}));
  }

  @Test
  void everySetOfRandomEntriesIsAsLikelyAsAnyOther() {
    Map<Double, Long> sets =
        Stream.generate(
                () ->
                    Arrays.stream(
                            compressed(
                                Element.FLOAT,
                                Compressor.Kind.RANDOM,
                                2,
                                new double[] {1, 2, 4, 8}))
                        .sum())
            .limit(1200)
            .collect(Collectors.groupingBy(sum -> sum, Collectors.counting()));
    assertEquals(Set.of(3.0, 5.0, 6.0, 9.0, 10.0, 12.0), sets.keySet());
    sets.values().forEach(count -> assertEquals(200, (double) count, 45));
  }
}
