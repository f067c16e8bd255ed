package org.blocktrack.cli.data;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of features with a last label of 0 or 1, and how tools save them. */
record RandomTable(double[][] rows) {
  /** A tool and its options. */
  enum Layout {
    PANDAS,
    PANDAS_WITH_INDEX,
    PANDAS_WITHOUT_NAMES,
    PANDAS_JOINED_WITH_INDEX,
    R_CSV,
    R_TABLE,
    WEKA,
    WEKA_SPARSE,
    SPARK_CSV,
    SPARK_TEXT,
    XGBOOST,
    XGBOOST_WEIGHTED,
    FORTRAN,
    NUMPY_WITH_LABELS_APART,
    PANDAS_WITH_LABELS_APART,
    R_WITH_LABELS_APART
  }

  /** The first row is full and no whole number, so that every format shows its width. */
  static RandomTable of(Random random, int count, int features) {
    double[][] rows = new double[count][features + 1];
    for (int r = 0; r < count; r++) {
      for (int j = 0; j < features; j++) {
        rows[r][j] =
            r > 0 && random.nextInt(3) == 0 ? 0 : (2 * random.nextInt(-400, 400) + 1) / 16.0;
      }
      rows[r][features] = random.nextInt(2);
    }
    return new RandomTable(rows);
  }

  /** The command-line arguments that read the files, which are passed through a change first. */
  Object[] save(Layout layout, Path folder, UnaryOperator<byte[]> change) {
    List<Object> arguments = new ArrayList<>();
    arguments.add(
        Fixtures.file(folder, change.apply(write(layout).getBytes(StandardCharsets.UTF_8))));
    if (layout.name().endsWith("APART")) {
      String labels =
          switch (layout) {
            case PANDAS_WITH_LABELS_APART -> ",0\n" + eachRow(r -> r + "," + label(r));
            case R_WITH_LABELS_APART -> "\"x\"\n" + eachRow(r -> "\"" + (r + 1) + "\" " + label(r));
            default -> eachRow(r -> label(r) + ".000e+00");
          };
      arguments.addAll(
          List.of(
              "--labels",
              Fixtures.file(folder, change.apply(labels.getBytes(StandardCharsets.UTF_8)))));
    }
    if (layout == Layout.XGBOOST_WEIGHTED) {
      arguments.add("--ignore-weights");
    }
    return arguments.toArray();
  }

  private String write(Layout layout) {
    String csv = eachRow(r -> values(r, ",") + "," + label(r));
    String indexed = eachRow(r -> 7 * r % 100_003 + "," + values(r, ",") + "," + label(r));
    String arff =
        "% made, by, Weka\n@relation 'a b'\n\n"
            + eachFeature("", j -> "@attribute 'it\\'s " + j + "' numeric\n")
            + "@ATTRIBUTE class {0,1}\n\n@data\n";
    return switch (layout) {
      case PANDAS -> eachFeature(",", j -> "x" + j) + ",y\n" + csv;
      case PANDAS_WITH_INDEX -> "," + eachFeature(",", j -> "x" + j) + ",y\n" + indexed;
      case PANDAS_WITHOUT_NAMES -> eachFeature(",", j -> "" + j) + "," + width() + "\n" + csv;
      case PANDAS_JOINED_WITH_INDEX -> "," + eachFeature(",", j -> "" + j) + ",0\n" + indexed;
      case R_CSV ->
          "\"\","
              + eachFeature(",", j -> "\"V" + j + "\"")
              + ",\"y\"\n"
              + eachRow(r -> "\"" + (r + 1) + "\"," + values(r, ",") + "," + label(r));
      case R_TABLE ->
          eachFeature(" ", j -> "\"V" + j + "\"")
              + " \"y\"\n"
              + eachRow(r -> "\"" + (r + 1) + "\" " + values(r, " ") + " " + label(r));
      case WEKA -> arff + csv;
      case WEKA_SPARSE ->
          arff
              + eachRow(
                  r ->
                      "{"
                          + (pairs(r, 0, " ", ",") + (label(r) == 0 ? "" : "," + width() + " 1"))
                              .replaceFirst("^,", "")
                          + "}");
      case SPARK_CSV -> eachFeature(",", j -> "_c" + j) + ",label\n" + csv;
      case SPARK_TEXT -> eachRow(r -> label(r) + "," + values(r, " "));
      case XGBOOST -> eachRow(r -> label(r) + " qid:" + r / 3 + " " + pairs(r, 0, ":", " "));
      case XGBOOST_WEIGHTED ->
          eachRow(r -> label(r) + ":" + (1 + r % 3) + " " + pairs(r, 0, ":", " "));
      case FORTRAN -> eachRow(r -> label(r) + " " + pairs(r, 1, ": ", "  ").replace(" 0.", "  ."));
      case NUMPY_WITH_LABELS_APART -> eachRow(r -> values(r, " "));
      case PANDAS_WITH_LABELS_APART ->
          "," + eachFeature(",", j -> "" + j) + "\n" + eachRow(r -> r + "," + values(r, ","));
      case R_WITH_LABELS_APART ->
          eachFeature(" ", j -> "\"V" + j + "\"")
              + "\n"
              + eachRow(r -> "\"" + (r + 1) + "\" " + values(r, " "));
    };
  }

  private int width() {
    return rows[0].length - 1;
  }

  private int label(int row) {
    return (int) rows[row][width()];
  }

  private String values(int row, String delimiter) {
    return eachFeature(delimiter, j -> "" + rows[row][j]);
  }

  private String pairs(int row, int base, String joint, String delimiter) {
    return IntStream.range(0, width())
        .filter(j -> rows[row][j] != 0)
        .mapToObj(j -> (j + base) + joint + rows[row][j])
        .collect(Collectors.joining(delimiter));
  }

  private String eachFeature(String delimiter, IntFunction<String> text) {
    return IntStream.range(0, width()).mapToObj(text).collect(Collectors.joining(delimiter));
  }

  private String eachRow(IntFunction<String> line) {
    return IntStream.range(0, rows.length)
        .mapToObj(line)
        .collect(Collectors.joining("\n", "", "\n"));
  }
}
