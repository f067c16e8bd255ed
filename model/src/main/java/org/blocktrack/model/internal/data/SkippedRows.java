package org.blocktrack.model.internal.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.text.MessageText;

/** The bad rows of one pass over a file. */
final class SkippedRows {
  /** More columns with gaps than this are not told apart. */
  private static final int MOST_GAPS = 1000;

  private final Map<BadRowException.Gap, Long> gaps = new LinkedHashMap<>();
  final Map<Integer, Long> byPart = new HashMap<>();
  private long[] numbers = new long[4];
  private int count;
  private long withGaps;
  private String first = "";

  void add(long number, String problem, BadRowException fault) {
    if (count == numbers.length) {
      numbers = Arrays.copyOf(numbers, Math.multiplyExact(2, count));
    }
    first = count == 0 ? problem : first;
    numbers[count++] = number;
    withGaps += fault.gap().isPresent() ? 1 : 0;
    fault
        .gap()
        .filter(gap -> gaps.size() < MOST_GAPS || gaps.containsKey(gap))
        .ifPresent(gap -> gaps.merge(gap, 1L, Long::sum));
  }

  int count() {
    return count;
  }

  /** Among all the rows of the file, from 1. */
  long[] numbers() {
    return Arrays.copyOf(numbers, count);
  }

  String inWords() {
    return MessageText.count(count, "bad row");
  }

  /** Sentences that start with a full stop: the first fault, and how to keep rows with gaps. */
  String details() {
    return ". The first is "
        + first
        + gaps.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .filter(_ -> withGaps > 1)
            .map(worst -> advice(worst.getKey(), worst.getValue()))
            .orElse("");
  }

  private String advice(BadRowException.Gap gap, long rows) {
    return ". A feature is missing in %s, and --missing mean keeps them"
            .formatted(MessageText.count(withGaps, "row"))
        + (gap.column() > 0 && 2 * rows > withGaps
            ? "; or add --drop %s, since %s is missing in %s"
                .formatted(gap.column(), gap.what(), rows == withGaps ? "them all" : "most")
            : "");
  }
}
