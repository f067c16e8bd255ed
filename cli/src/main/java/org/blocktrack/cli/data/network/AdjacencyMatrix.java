package org.blocktrack.cli.data.network;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.DecimalMark;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/** A square matrix whose entry in row i and column j is not 0 if i sends to j. */
record AdjacencyMatrix(List<String> names, double[][] values) {
  private static final NumberStyle COMMAS = new NumberStyle(DecimalMark.COMMA, false);

  /** The sums of mixing weights that were written with two digits are this near to 1. */
  private static final double NEAR_ONE = 0.05;

  static AdjacencyMatrix unnamed(double[][] values) {
    return new AdjacencyMatrix(
        IntStream.range(0, values.length).mapToObj(Integer::toString).toList(), values);
  }

  /** The matrix, with or without a header and names for its rows, if the lines are one. */
  static Optional<AdjacencyMatrix> find(List<GraphLine> lines, GraphLayout layout) {
    int titles = 0;
    while (titles < lines.size() - 1
        && lines.get(titles).width() == 1
        && !NumberStyle.isNumber(lines.get(titles).cell(0))) {
      titles++;
    }
    List<GraphLine> table = lines.subList(titles, lines.size());
    return Stream.of(false, true)
        .filter(header -> layout.header() == null || layout.header().equals(header))
        .flatMap(header -> read(table, header, layout.format() != null).stream())
        .findFirst();
  }

  private static Optional<AdjacencyMatrix> read(
      List<GraphLine> lines, boolean header, boolean askedFor) {
    List<GraphLine> rows = lines.subList(header ? 1 : 0, lines.size());
    int size = rows.size();
    int skipped = lines.getLast().width() - size;
    int corner = lines.getFirst().width() - size;
    if (size == 0
        || (skipped != 0 && skipped != 1)
        || corner < 0
        || corner > skipped
        || rows.stream().anyMatch(row -> row.width() != size + skipped || row.attributes())) {
      return Optional.empty();
    }
    List<String> rowNames =
        skipped == 0 ? List.of() : rows.stream().map(row -> row.cell(0)).toList();
    List<String> columnNames =
        header ? lines.getFirst().cells().subList(corner, corner + size) : List.of();
    if (!areNames(rowNames) || !areNames(columnNames)) {
      return Optional.empty();
    }
    boolean sameNames = header && new HashSet<>(rowNames).equals(new HashSet<>(columnNames));
    Map<String, Integer> columnOf = new HashMap<>();
    columnNames.forEach(name -> columnOf.put(name, columnOf.size()));
    int[] columns = new int[size];
    Arrays.setAll(
        columns, k -> skipped + (sameNames ? columnOf.getOrDefault(rowNames.get(k), k) : k));
    double[][] values = new double[size][];
    Arrays.setAll(
        values,
        i -> IntStream.of(columns).mapToDouble(k -> valueOf(rows.get(i).cell(k))).toArray());
    List<String> names = sameNames || !header ? rowNames : columnNames;
    var matrix = names.isEmpty() ? unnamed(values) : new AdjacencyMatrix(names, values);
    // A few edges with numbered rows and columns have the same names on both sides too.
    boolean provenByNames =
        sameNames && (size > 3 || (size > 1 && !names.stream().allMatch(NodeOrder::isWhole)));
    long gaps = Stream.of(values).flatMapToDouble(DoubleStream::of).filter(Double::isNaN).count();
    boolean found =
        provenByNames
            ? 2 * gaps <= (long) size * size
            : gaps == 0
                && (askedFor || ((size > 2 || (sameNames && size > 1)) && matrix.isUnlikeEdges()));
    return found ? Optional.of(matrix) : Optional.empty();
  }

  private static boolean areNames(List<String> names) {
    return !names.contains("") && new HashSet<>(names).size() == names.size();
  }

  private static double valueOf(String cell) {
    double value = NumberStyle.PLAIN.parseFraction(cell);
    if (!Double.isNaN(value)) {
      return value;
    }
    double truth = NonNumericCells.truthValue(cell);
    return Double.isNaN(truth) ? COMMAS.parse(cell) : truth;
  }

  private interface EntryTest {
    boolean holds(int row, int column);
  }

  private boolean all(EntryTest test) {
    return IntStream.range(0, values.length)
        .allMatch(i -> IntStream.range(0, values.length).allMatch(j -> test.holds(i, j)));
  }

  private boolean isUnlikeEdges() {
    boolean hollow = all((i, j) -> i != j || values[i][j] == 0);
    boolean symmetric = all((i, j) -> values[i][j] == values[j][i]);
    return all((i, j) -> values[i][j] <= 1)
        || (values.length > 3
            ? hollow || symmetric
            : symmetric && (hollow || !all((i, j) -> values[i][j] >= 0)));
  }

  /** Unless the user asked for a matrix, one that looks like mixing weights is refused. */
  GraphDraft draft(Input input, boolean askedFor, ReadLog log) {
    if (!askedFor
        && all((i, j) -> i != j || values[i][j] > 0)
        && Stream.of(values).allMatch(row -> Math.abs(DoubleStream.of(row).sum() - 1) < NEAR_ONE)) {
      throw input.refuse(
          "this looks like a mixing matrix; give it with --weights, or add --graph-format matrix to"
              + " take only its edges");
    }
    var draft = new GraphDraft(input, GraphFormat.MATRIX);
    names.forEach(draft::declare);
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values.length; j++) {
        draft.entry(i, j, values[i][j], Way.ONE);
      }
    }
    draft.mirrorIfTriangular(log);
    return draft;
  }
}
