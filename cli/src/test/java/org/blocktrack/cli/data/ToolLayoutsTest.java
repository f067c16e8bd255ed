package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.join;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.pack;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.model.internal.data.Dataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as pandas, R, Weka, Spark and XGBoost save them. */
class ToolLayoutsTest {
  private static final String ARFF =
      "@relation r~@attribute a numeric~@attribute b real~@attribute c {no,yes}~@data~";
  private static final double[][] ROWS = {{1.5, 0, 1}, {0, 13, -1}};

  @TempDir Path folder;

  private Path save(String lines) {
    return file(folder, lines.replace('~', '\n'));
  }

  private Dataset read(String lines, Object... options) {
    return load(CLASSIFY, Child.join(List.of(save(lines)), options).toArray());
  }

  private Path modelOf(String lines, Object... options) {
    Path model = save("");
    Run.of(
            Child.join(
                    List.of("fit", save(lines), "--agents", 1, "--model", model, "--json"), options)
                .toArray())
        .json();
    return model;
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void aRandomTableComesBack(RandomTable.Layout layout) {
    var random = new Random(layout.name().hashCode());
    for (int trial = 0; trial < 25; trial++) {
      RandomTable table = RandomTable.of(random, 4 + random.nextInt(20), 2 + random.nextInt(6));
      assertTable(table.rows(), load(REGRESS, table.save(layout, folder, bytes -> bytes)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ARFF + "1.5, 0, 'yes' % first~% between~0\t13\t\"no\"",
        ARFF + "{2 yes, 0 1.5}~0,13,no",
        ARFF + "1.5,0,yes,{1}~{1 13}",
        "@attribute a {0,1.5}~@attribute b {13,~0}~@attribute c{no,yes}~@data~{0 1.5,1 0,2 yes}~{}",
        "@relation keel~@attribute c {no, yes}~@attribute a real[0, 2]~@attribute b integer [0,"
            + " 13]~@inputs a, b~@outputs c~@data~yes, 1.5, 0~no, 0, 13",
        "Unnamed: 0,a,b,c~7,1.5,0,yes~3,0,13,no",
        "a b c~Oslo 1.5 0 yes~Rome 0 13 no",
        "1,1.5 0~0,0 13",
        "1 1:  1.5~0 2: 13"
      })
  void everyDialectGivesTheSameRows(String lines) {
    assertTable(ROWS, read(lines));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ARFF 1,?,yes                          | line 6: column 2 ('b') is missing
          ARFF 1,2,?                            | has no label
          ARFF 1,2                              | it has 2 values for 3 attributes
          ARFF 1,2,'yes                         | a quote is not closed
          ARFF {0 1,0 2}                        | exactly one value
          ARFF {3 1}                            | not an index from 0 to 2
          ARFF {0 1                             | lacks its }
          ARFF 1,2,yes,{2.5} 1                  | only a {weight}
          @relation r~@attribute a numeric      | no @data
          @relation r~@attribute a relational   | has the type 'relational'
          @attribute a {x,y}~@attribute c {0,1}~@data~{1 1} | column 1 ('a') is 'x'
          1,3 2 1~0,2 2 1                       | --decimal point for the first reading
          1:2 3:5~0:1 2:4                       | add --use-weights or --ignore-weights
          1 1: 2:3~0 1:1                        | the value at index 1 is missing
          400,450,c~1.5,2,a~2.5,3,b~3.5,3,a~1,3,b | add --header
          (1.0,[0.5,2.0])                       | Spark's LabeledPoint
          graph [ node [ id 1 ] ]               | give it to --graph
          <?xml version="1.0"?><dataset name="a"> | XRFF
          """)
  void whatIsDoubtfulOrDamagedIsRefusedWithItsCause(String lines, String cause) {
    assertRefused(cause, () -> read(lines.replace("ARFF ", ARFF)));
  }

  @Test
  void arffNamesItsColumnsAfterAnyNumberOfComments() {
    try (Dataset data = read("% one, two, three~".repeat(2000) + ARFF + "{0 1.5,2 yes}~{}")) {
      assertEquals(List.of("a", "b", "c"), data.preprocessing().columns().names());
      assertEquals(2, data.samples().features());
    }
    try (Dataset data = read("@attribute c {0,1}~@attribute word numeric~@data~{0 1,1 1}~{}")) {
      assertMentions("--label-column", data.summary().warnings());
    }
  }

  @Test
  void theDecimalMarkSettlesSparksLines() {
    assertTable(new double[][] {{3, 2, 1}, {2, 1, -1}}, read("1,3 2~0,2 1", "--decimal", "point"));
    assertTable(new double[][] {{1.3, 1}, {0.2, -1}}, read("1,3 2~0,2 1", "--decimal", "comma"));
  }

  @Test
  void aFirstLineOrColumnThatMayBeNoDataIsReported() {
    assertMentions("--header", warnings("2019,2020,2021~1.5,2.5,0.5~2.5,1.5,0.1~1.1,1.2,0.3"));
    assertMentions("--header", warnings("0,1,2~3,4,5~1,1,0~7,1,2"));
    assertMentions("--drop 1", warnings("0,7.5,1~1,2.5,0~2,3.5,1~3,1.5,1~4,0.5,0"));
    assertMentions("--header", warnings("0,1,0~3,4,1~5,2,0~7,3,1~2,2,1~4,6,1~9,9,1"));
    assertMentions("--no-header reads", warnings("0,0,1,2,3~1,4,5,6,7~0,1,1,1,1"));
    assertMentions("--drop 2", warnings(",n,a,y~0,3,.5,1~1,0,.5,0~2,1,.1,1~3,4,.2,1~4,2,.5,0"));
    assertEquals(List.of(), warnings("0,1,0~3,4,5~1,1,0~7,1,2"));
    assertEquals(List.of(), warnings("4,2.5,1~3,1.5,0~1,1.5,0~7,1.1,1"));
    assertRefused("add --header", () -> warnings("400,450,fat~1.5,2.5,0.5~2.5,1.5,0.1"));
  }

  private List<String> warnings(String lines) {
    try (Dataset data = load(REGRESS, save(lines))) {
      return data.summary().warnings();
    }
  }

  @Test
  void aShortHeaderAloneDropsNoFeature() {
    assertTable(
        new double[][] {{41, 0.5, 1}, {27, 1.5, -1}}, read("Patient data~41 0.5 1~27 1.5 0"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y~1~0",
        ",0~1,1~2,0",
        "\t0~1\t1~2\t0",
        "\"\";\"x\"~\"1\";1~\"2\";0",
        "id,y~1,1~2,0",
        "x~1 1~2 0"
      })
  void labelsMayHaveAHeaderAndRowNames(String labels) {
    assertTable(ROWS, read(",a,b~1,1.5,0~2,0,13", "--labels", save(labels)));
  }

  @Test
  void labelsThatMayBelongToOtherRowsAreRefused() {
    String rows = ",a,b~1,1.5,0~2,0,13";
    assertRefused("3 labels for 2 rows", () -> read(rows, "--labels", save("0~1~0")));
    assertRefused("named '1', but its label '2'", () -> read(rows, "--labels", save(",y~2,0~1,1")));
  }

  @Test
  void rowNamesAreNeverShiftedOntoTheFeatures() {
    Path plain = save("1.5,0,1~0,13,0");
    for (Path model :
        List.of(
            modelOf(",a,b,c~0,1.5,0,1~1,0,13,0"),
            modelOf(",a,b~0,1.5,0~1,0,13", "--labels", save("1~0")))) {
      assertEquals(1, Run.of("predict", model, plain, "--json").json().get("accuracy").asDouble());
    }
    // As release 1.0.0 read R's tables.
    Path numbersAsAFeature = modelOf("1 1.5 0 1~2 0 13 0");
    Run run = Run.of("predict", numbersAsAFeature, save("a b c~1 1.5 0 1~2 0 13 0"), "--json");
    assertEquals(1, run.json().get("accuracy").asDouble());
    assertTrue(run.err().contains("seems to name the rows"), run.err());
  }

  @Test
  void labelsStayWithTheirRowsWhenOneIsSkipped() {
    Path labels = save("yes~maybe~no");
    assertTable(ROWS, read("1.5 0~NA 1~0 13", "--labels", labels, "--skip-bad-rows"));
    assertRefused("3 labels for 2 rows", () -> read("1.5 0~0 13", "--labels", save("1~0~1")));
    assertRefused("holds its own labels", () -> read("1 1:1~0 1:2~1 2:1", "--labels", labels));
  }

  @Test
  void aModelReadsItsFeaturesFromAnyOtherLayout() {
    String rows = "1.5,0,1~0,13,0";
    Path sparse = save(ARFF.replace("no,yes", "0,1") + "{0 1.5,2 1}~{1 13}");
    for (Path model :
        List.of(
            modelOf(rows),
            modelOf("1 1:1.5~0 2:13"),
            modelOf(",b,a,c~5,0,1.5,1~9,13,0,0"),
            modelOf("1.5 0~0 13", "--labels", save("1~0")))) {
      for (Path data :
          List.of(sparse, save(",a,b,c~0,1.5,0,1~1,0,13,0"), save(",a,b~0,1.5,0~1,0,13"))) {
        assertEquals("1\n0\n", Run.of("predict", model, data).out());
      }
    }
    assertEquals(
        1,
        Run.of("predict", modelOf(rows), save("1,1.5 0~0,0 13"), "--json")
            .json()
            .get("accuracy")
            .asDouble());
    assertEquals("1\n0\n", Run.of("predict", modelOf(rows), save(ARFF + "1.5,0,?~0,13,?")).out());
  }

  @Test
  void aWeightIsNeverTakenForAFeatureUnasked() {
    Path model = modelOf("1 0:-1 1:-1 2:1~0 0:1 1:1 2:-1");
    Path either = save("1:2 2:0.8~0:2 2:-0.8");
    Run.of("predict", model, either).assertRefused("weight");
    assertEquals("1\n0\n", Run.of("predict", model, either, "--ignore-weights").out());
    assertEquals("0\n0\n", Run.of("predict", model, either, "--unlabelled").out());
    assertEquals("1\n0\n", Run.of("predict", model, save("1.0:2 2:0.8~0.0:2 2:-0.8")).out());
    Path regression = modelOf("1 1:1 2:1~3 2:2", "--loss", "squared");
    assertTrue(Run.of("predict", regression, save("1:5 2:1")).err().contains("--ignore-weights"));
    Run oneClass = Run.of("predict", model, save("1:2 2:0.8"));
    assertTrue(
        oneClass.status() == 0 && oneClass.err().contains("--ignore-weights"), oneClass.err());
    assertFalse(Run.of("predict", model, save("0:-2 2:0.8~1:1")).err().contains("weight"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz"})
  void zerosAfterACompressedStreamArePadding(String compressor) throws IOException {
    byte[] packed = pack(compressor, "1.5,0,1\n0,13,0\n".getBytes(StandardCharsets.UTF_8));
    assertTable(ROWS, load(CLASSIFY, file(folder, Arrays.copyOf(packed, packed.length + 70_001))));
    assertRefused(
        "damaged", () -> load(CLASSIFY, file(folder, join(packed, new byte[] {0, 0, 7}))));
  }

  @ParameterizedTest
  @CsvSource({
    "0.3, 0.30000000000000004, 1",
    "1, 1.00000000000001, 1",
    "0.25, 0.2500000298023224, 1",
    "0, 5.55111512312578e-17, 1",
    "-7.275957614183426e-12, 1.4551915228366852e-11, 1",
    "0, 2.9802322e-08, 1",
    "1000000, 1000000.375, 0.1875",
    "1.6e-19, 3.2e-19, 0.8e-19",
    "1e15, 1000000000000001, 0.5",
    "16000000, 16000001, 0.5",
    "1700000000.25, 1700000000.75, 0.25"
  })
  void onlyAColumnThatVariesByMoreThanRoundingIsMagnified(
      String one, String other, double deviation) {
    try (Dataset data = read(one + ",1~" + other + ",0", "--standardize", "--no-header")) {
      assertEquals(
          deviation, data.preprocessing().standardization().deviations()[0], 1e-12 * deviation);
    }
  }

  @Test
  void roundingThatMayBeSignalAndLabelsThatLookAlikeAreReported() {
    try (Dataset data =
        read("0.3,yes~0.30000001,Yes~0.3,no", "--standardize", "--positive", "yes")) {
      assertMentions("seventh digit", data.summary().warnings());
      assertMentions("'Yes' and 'yes'", data.summary().warnings());
    }
  }

  @Test
  void aFloatRunSaysWhenItRoundsTheData() {
    assertTrue(
        Run.of("fit", save("0.1,1~0.7,0"), "--precision", "float").err().contains("rounded data"));
    assertEquals("", Run.of("fit", save("0.5,1~-0.25,0"), "--precision", "float").err());
  }
}
