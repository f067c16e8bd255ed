package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.cli.Child;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.text.Limits;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OneHotTest {
  private static final String MIXED = "colour,x,size,c~red,1,10,yes~blue,3,9,no~red,2,,no";
  private static final String ARFF =
      "@relation r~@attribute colour {red,blue,green}~@attribute x numeric~@attribute c"
          + " {no,yes}~@data~";

  @TempDir Path folder;

  private Path save(String lines) {
    return file(folder, lines.replace('~', '\n'));
  }

  private Dataset read(String lines, String options) {
    return load(
        CLASSIFY, Child.join(List.of(save(lines)), (Object[]) options.split(" ")).toArray());
  }

  private Preprocessing stepsOf(String lines, String options) {
    try (Dataset data = read(lines, options)) {
      return data.preprocessing();
    }
  }

  @Test
  void valuesFollowTheNumbersInTheOrderOfLabelsAndAnEmptyCellIsOne() {
    assertEquals(
        List.of(List.of("blue", "red"), List.of("9", "10", "")),
        stepsOf(MIXED, "--one-hot size,all").oneHot().values());
    assertTable(
        new double[][] {
          {1, 0, 1, 0, 1, 0, 1, 1}, {3, 1, 0, 1, 0, 0, 1, -1}, {2, 0, 1, 0, 0, 1, 1, -1}
        },
        read(MIXED, "--one-hot 3,colour --intercept"));
  }

  @Test
  void scalingLeavesTheOnesAlone() {
    String lines = "red,1,yes~blue,3,no";
    assertTable(
        new double[][] {{0.25, 0, 1, 1}, {0.75, 1, 0, -1}}, read(lines, "--one-hot 1 --scale 1/4"));
    assertTable(
        new double[][] {{-1, 0, 1, 1}, {1, 1, 0, -1}},
        read(lines, "--one-hot 1 --scale 4 --standardize"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"red,0,yes~blue,4,no", "{2 yes}~{0 blue,1 4}"})
  void arffsNominalFeaturesAreEncoded(String rows) {
    assertTable(new double[][] {{0, 0, 1, 1}, {4, 1, 0, -1}}, read(ARFF + rows, "--one-hot all"));
    assertTable(
        new double[][] {{-1, 0, 1, 1}, {1, 1, 0, -1}},
        read(ARFF + rows, "--one-hot all --standardize"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flat 1,x,yes~flat 2,x,no~flat 1,y,no",
        "home,kind,c~flat 1,x,yes~flat 2,x,no~flat 1,y,no",
        "Survey;;~home;kind;c~flat 1;x;yes~flat 2;x;no~flat 1;y;no",
        "# note~home\tkind\tc~a, b\tx\tyes~c, d\tx\tno~a, b\ty\tno",
        "home kind c~a x yes~b x no~a y no",
        "0,1,2~a,x,yes~b,x,no~a,y,no",
        "a,2,yes~b,2,no~a,more,no"
      })
  void aTableOfTextsKeepsEveryRow(String lines) {
    assertTable(
        new double[][] {{1, 0, 1, 0, 1}, {0, 1, 1, 0, -1}, {1, 0, 0, 1, -1}},
        read(lines, "--one-hot all"));
  }

  @Test
  void manyValuesStaySparseUnderStandardizeAndGetAWarning() {
    String lines =
        IntStream.range(0, 100)
            .mapToObj(row -> "n%s,%s,%s".formatted(row, row % 7, row % 2))
            .collect(Collectors.joining("~"));
    try (Dataset data = read(lines, "--one-hot all --standardize")) {
      assertMentions("101 features, as sparse", data.summary().lines());
      assertMentions("add --drop 1", data.summary().warnings());
    }
    assertEquals(1, stepsOf(lines, "--one-hot all --drop 1").width());
    assertRefused("line 101: column 2 is '1O'", () -> read(lines + "~n,1O,1", "--one-hot all"));
  }

  @Test
  void valuesThatMayBeMisspeltAreReported() {
    String lines =
        IntStream.range(0, 60)
            .mapToObj(row -> (row % 4 == 0 ? "(5),Red," : row % 16 + ",red,") + row % 2)
            .collect(Collectors.joining("~"));
    try (Dataset data = read(lines, "--one-hot all")) {
      assertEquals(60, data.samples().rows());
      assertMentions("texts such as '(5)' among many numbers", data.summary().warnings());
      assertMentions("'Red' and 'red'", data.summary().warnings());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "size,note,c,x,colour~10.0,a,yes,5,teal~8,b,no,6,blue",
        "teal,5,10,yes~blue,6,8,no"
      })
  void anUnseenValueIsCountedAndSetsNoFeature(String lines) {
    Preprocessing steps = stepsOf(MIXED, "--one-hot colour,size");
    Dataset.Summary summary =
        assertTable(
            new double[][] {{5, 0, 0, 0, 1, 0, 1}, {6, 1, 0, 0, 0, 0, -1}},
            Fixtures.testFile(save(lines)).loadLabelled(steps));
    assertEquals(2, summary.unseenValues());
    assertMentions("has 1 unseen value, first 'teal'", summary.warnings());
  }

  @Test
  void aFileToPredictMayHoldOnlyTheInputsOrOneRow() {
    Preprocessing mixed = stepsOf(MIXED, "--one-hot colour --drop size");
    assertTable(
        new double[][] {{5, 0, 1, 0}}, Fixtures.testFile(save("red,5")).loadToPredict(mixed));
    assertRefused(
        "has one-hot columns", () -> Fixtures.testFile(save("1 1:5")).loadToPredict(mixed));
    Preprocessing texts = stepsOf("town,c~New York,yes~Oslo,no", "--one-hot town");
    for (String lines : List.of("town~Oslo", "Oslo", "note,town~x,Oslo")) {
      assertTable(new double[][] {{0, 1, 0}}, Fixtures.testFile(save(lines)).loadToPredict(texts));
    }
    assertTable(
        new double[][] {{1, 0, 0}}, Fixtures.testFile(save("New York")).loadToPredict(texts));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MIXED           | --drop size                   | name the column in --drop, --one-hot
          a,x~b,y         | --intercept                   | needs --one-hot all
          MIXED           | --one-hot c                   | is the label
          MIXED           | --one-hot all,x --drop x      | is left out
          MIXED           | --one-hot x --weight-column x | is the weight
          MIXED           | --one-hot shade               | matches no column
          1 1:1~0 2:1     | --one-hot all                 | apply to tables
          """)
  void whatCannotBeEncodedIsRefused(String lines, String options, String cause) {
    assertRefused(cause, () -> read(lines.replace("MIXED", MIXED), options));
  }

  @Test
  @Tag("slow")
  void aColumnOfTooManyValuesIsRefused() {
    String lines =
        IntStream.rangeClosed(0, Limits.VALUES_IN_A_COLUMN)
            .mapToObj(row -> "n" + row + "," + row % 2)
            .collect(Collectors.joining("~"));
    assertRefused("name it in --drop", () -> read(lines, "--one-hot all"));
  }
}
