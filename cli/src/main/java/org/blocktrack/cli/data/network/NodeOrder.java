package org.blocktrack.cli.data.network;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.Lookalikes;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * The nodes as agents: whole numbers by value, and other names in the file's order.
 *
 * @param names of each agent
 * @param agents of each node as it was written, since 1 and 1.0 are one
 */
record NodeOrder(List<String> names, int[] agents) {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d{1,40}(\\.\\d{0,40})?([eE][-+]?\\d{1,2})?");

  static NodeOrder of(GraphDraft draft, ReadLog log) {
    List<String> written = draft.names();
    String file = draft.input().name();
    if (written.stream().allMatch(NodeOrder::isWhole)) {
      BigInteger[] values = written.stream().map(NodeOrder::valueOf).toArray(BigInteger[]::new);
      BigInteger[] sorted = Stream.of(values).sorted().distinct().toArray(BigInteger[]::new);
      boolean fromEdges = draft.format() == GraphFormat.EDGELIST;
      if (fromEdges && gapsIn(List.of(sorted)).signum() > 0) {
        log.warn(
            "%s: %s of the ids from %s to %s do not occur; a node without edges is not an agent"
                .formatted(file, gapsIn(List.of(sorted)), sorted[0], sorted[sorted.length - 1]));
      }
      // Where nodes are declared, two spellings of a number are two nodes.
      if (sorted.length == values.length || fromEdges || draft.format() == GraphFormat.ADJLIST) {
        return new NodeOrder(
            Stream.of(sorted).map(BigInteger::toString).toList(),
            Stream.of(values).mapToInt(value -> Arrays.binarySearch(sorted, value)).toArray());
      }
    }
    List<String> texts = written.stream().filter(name -> !isWhole(name)).toList();
    if (!texts.isEmpty() && texts.stream().allMatch(NonNumericCells::isGap)) {
      throw draft
          .input()
          .refuse(
              "%s stands where the number of a node is missing; fill it in, or remove the edge"
                  .formatted(MessageText.quote(texts.getFirst())));
    }
    List<String> alike = Lookalikes.pairsIn(written);
    if (!alike.isEmpty()) {
      log.warn(
          "%s: %s are different nodes; spell them alike if they are one"
              .formatted(file, MessageText.list(alike)));
    }
    return new NodeOrder(written, IntStream.range(0, written.size()).toArray());
  }

  static boolean isWhole(String name) {
    return DECIMAL.matcher(name).matches()
        && new BigDecimal(name).stripTrailingZeros().scale() <= 0;
  }

  static BigInteger valueOf(String whole) {
    return new BigDecimal(whole).toBigInteger();
  }

  /** How many whole numbers are missing among these distinct ones. */
  static BigInteger gapsIn(Collection<BigInteger> values) {
    return Collections.max(values)
        .subtract(Collections.min(values))
        .subtract(BigInteger.valueOf(values.size() - 1L));
  }
}
