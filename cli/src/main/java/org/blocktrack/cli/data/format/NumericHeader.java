package org.blocktrack.cli.data.format;

import java.util.List;

/**
 * Whether a first line of numbers names the columns. Data frames without names count them from 0.
 */
enum NumericHeader {
  UNLIKELY,
  POSSIBLE,
  LIKELY;

  private static final int CONVINCING_COUNT = 4;
  private static final double RARE = 0.03;
  private static final int FEWEST_ROWS_TO_COMPARE = 3;

  static NumericHeader of(TableLine first, List<TableLine> rest) {
    List<String> numbers = first.values().stream().mapToObj(first.cells()::get).toList();
    int count = firstCount(numbers);
    boolean corner = first.cell(0).isEmpty();
    boolean named = numbers.size() < first.cells().size();
    if (count + (named ? 1 : 0) >= CONVINCING_COUNT || (corner && count > 0)) {
      return LIKELY;
    }
    if (rest.size() < FEWEST_ROWS_TO_COMPARE || !first.values().stream().allMatch(first::isCount)) {
      return count > 2 ? POSSIBLE : UNLIKELY;
    }
    long unlike = first.values().stream().filter(k -> holdsOnlyFractions(rest, k)).count();
    if (count > 2) {
      return unlike > 0 ? LIKELY : POSSIBLE;
    }
    return 2 * unlike >= numbers.size() || (count > 0 && chanceOf(first, rest) < RARE)
        ? POSSIBLE
        : UNLIKELY;
  }

  /** That a row has just these numbers, if its columns are drawn like those of the others. */
  private static double chanceOf(TableLine first, List<TableLine> rest) {
    return first.values().stream()
        .mapToDouble(
            k ->
                (1.0 + rest.stream().filter(row -> row.cell(k).equals(first.cell(k))).count())
                    / (1 + rest.size()))
        .reduce(1, (a, b) -> a * b);
  }

  /**
   * How far the numbers count from 0, or 0 if they do anything else. They may start again once,
   * where a frame of labels was joined on at either end.
   */
  private static int firstCount(List<String> numbers) {
    int length = counted(numbers);
    List<String> tail = numbers.subList(length, numbers.size());
    return counted(tail) == tail.size() ? Math.max(length, tail.size()) : 0;
  }

  private static int counted(List<String> numbers) {
    int length = 0;
    while (length < numbers.size() && numbers.get(length).equals(Integer.toString(length))) {
      length++;
    }
    return length;
  }

  /** All but the few that a writer may have printed without their ".0". */
  private static boolean holdsOnlyFractions(List<TableLine> rows, int column) {
    return 20 * rows.stream().filter(row -> row.isCount(column)).count() <= rows.size();
  }
}
