package org.blocktrack.cli.data;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The processes that load one data set together. Each holds a run of the agents. */
public interface Ranks {
  Ranks SINGLE =
      new Ranks() {
        @Override
        public int rank() {
          return 0;
        }

        @Override
        public int size() {
          return 1;
        }

        @Override
        public List<byte[]> allGather(byte[] own) {
          return List.of(own);
        }
      };

  int rank();

  int size();

  /** Every rank's bytes, in the order of the ranks. All ranks call this together. */
  List<byte[]> allGather(byte[] own);

  /** Every rank's numbers, in the order of the ranks. */
  default List<double[]> allGather(double[] own) {
    if (size() == 1) {
      return List.of(own);
    }
    ByteBuffer bytes = ByteBuffer.allocate(own.length * Double.BYTES);
    bytes.asDoubleBuffer().put(own);
    List<double[]> all = new ArrayList<>();
    for (byte[] part : allGather(bytes.array())) {
      all.add(new double[part.length / Double.BYTES]);
      ByteBuffer.wrap(part).asDoubleBuffer().get(all.getLast());
    }
    return all;
  }

  /** The sum of the ranks' arrays, with the same bits on each. */
  default double[] sum(double... own) {
    double[] sum = new double[own.length];
    for (double[] part : allGather(own)) {
      for (int k = 0; k < sum.length; k++) {
        sum[k] += part[k];
      }
    }
    return sum;
  }

  /** The first rank whose text is not that of rank 0. All ranks call this together. */
  default Optional<Difference> firstDifference(String own) {
    List<String> all =
        allGather(own.getBytes(StandardCharsets.UTF_8)).stream()
            .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
            .toList();
    return IntStream.range(1, all.size())
        .filter(rank -> !all.get(rank).equals(all.getFirst()))
        .mapToObj(rank -> new Difference(rank, all.getFirst(), all.get(rank)))
        .findFirst();
  }

  record Difference(int rank, String first, String other) {}
}
