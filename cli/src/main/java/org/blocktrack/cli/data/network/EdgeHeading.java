package org.blocktrack.cli.data.network;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/**
 * The lines of text above the edges of an edge list.
 *
 * @param lines how many there are
 * @param header the one that names the columns, if any
 */
record EdgeHeading(int lines, @Nullable GraphLine header) {
  static final Pattern SOURCE =
      Pattern.compile("(source|src|from|origin|sender)([ _]?(node)?[ _]?(id)?)|node[ _]?[1a]");
  static final Pattern TARGET =
      Pattern.compile(
          "(target|dst|to|dest|destination|receiver)([ _]?(node)?[ _]?(id)?)|node[ _]?[2b]");

  /** What pandas, R, Spark and people call two columns of nodes. */
  private static final Set<String> USUAL_NAMES =
      Set.of(
          "0 1", "v1 v2", "x1 x2", "var1 var2", "_c0 _c1", "u v", "i j", "start end", "head tail");

  private static final int MOST_LINES = 10;

  static EdgeHeading of(List<GraphLine> all, @Nullable Boolean given) {
    if (Boolean.FALSE.equals(given)) {
      return new EdgeHeading(0, null);
    }
    int reach = Math.min(all.size(), MOST_LINES);
    int skipped = wordsAboveNumbers(all, reach);
    for (int k = 0; k < reach; k++) {
      GraphLine line = all.get(k);
      if (column(line, SOURCE) >= 0
          && column(line, TARGET) >= 0
          && all.subList(skipped, Math.max(skipped, k + 1)).stream()
              .allMatch(words -> isOnlyUse(words, all))) {
        return new EdgeHeading(Math.max(skipped, k + 1), line);
      }
      if (k == skipped
          && line.width() == 1
          && !NumberStyle.isNumber(line.cell(0))
          && isOnlyUse(line, all)) {
        skipped++;
      }
    }
    if (skipped > 0 && all.get(skipped - 1).width() > 1) {
      return new EdgeHeading(skipped, all.get(skipped - 1));
    }
    boolean header =
        skipped < all.size() && (given != null || isHeader(all.subList(skipped, all.size())));
    return header ? new EdgeHeading(skipped + 1, all.get(skipped)) : new EdgeHeading(skipped, null);
  }

  private static int wordsAboveNumbers(List<GraphLine> all, int reach) {
    int above = 0;
    while (above < reach && !joinsNumbers(all.get(above))) {
      above++;
    }
    boolean numbered =
        above < reach
            && all.stream().skip(above).allMatch(EdgeHeading::joinsNumbers)
            && all.stream()
                .limit(above)
                .noneMatch(line -> line.cells().stream().anyMatch(NumberStyle::isNumber));
    return numbered ? above : 0;
  }

  private static boolean joinsNumbers(GraphLine line) {
    return NumberStyle.isNumber(line.cell(0)) && NumberStyle.isNumber(line.cell(1));
  }

  /** An edge has no empty name, and in a connected graph it touches another edge. */
  private static boolean isHeader(List<GraphLine> lines) {
    GraphLine first = lines.getFirst();
    return lines.size() > 1
        && ((first.hasEmptyCorner() && first.width() > 2)
            || (hasUsualNames(first) && standsAlone(lines)));
  }

  static boolean hasUsualNames(GraphLine line) {
    return USUAL_NAMES.contains((line.cell(0) + " " + line.cell(1)).toLowerCase(Locale.ROOT));
  }

  /** Whether no other edge touches the first line's. */
  static boolean standsAlone(List<GraphLine> lines) {
    List<String> ends = List.of(lines.getFirst().cell(0), lines.getFirst().cell(1));
    return lines.stream()
        .skip(1)
        .noneMatch(line -> ends.contains(line.cell(0)) || ends.contains(line.cell(1)));
  }

  /** Words that other lines use too are the names of nodes. */
  private static boolean isOnlyUse(GraphLine words, List<GraphLine> lines) {
    Set<String> names = new HashSet<>(words.cells());
    names.remove("");
    return lines.stream()
        .noneMatch(
            line ->
                line.number() != words.number() && line.cells().stream().anyMatch(names::contains));
  }

  /** The first column with such a name, or −1. */
  static int column(GraphLine header, Pattern name) {
    return IntStream.range(0, header.width())
        .filter(k -> name.matcher(header.cell(k).toLowerCase(Locale.ROOT)).matches())
        .findFirst()
        .orElse(-1);
  }
}
