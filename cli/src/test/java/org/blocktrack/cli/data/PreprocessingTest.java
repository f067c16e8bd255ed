package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Scores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreprocessingTest {
  @TempDir Path folder;

  private Preprocessing trainedOn(String text, String... options) {
    Object[] arguments = Stream.concat(Stream.of(file(folder, text)), Stream.of(options)).toArray();
    try (Dataset data = load(CLASSIFY, arguments)) {
      return data.preprocessing();
    }
  }

  private TestFile test(String text) {
    return Fixtures.testFile(file(folder, text));
  }

  @ParameterizedTest
  @CsvSource({
    "255, false, byte",
    "256, false, float",
    "-0.5, false, float",
    "0.1, false, double",
    "0.1, true, float",
    "1e300, true, double",
    "1e-300, true, double"
  })
  void valuesAreKeptInTheNarrowestType(String value, boolean floatRun, String type) {
    try (Dataset data =
        load(new TargetRun(false, floatRun, 1, 0), file(folder, value + ",1\n0,2"))) {
      assertMentions("dense " + type, data.summary().lines());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,7,0,a\n4,7,0,b\n", "a 2:7 3:0\nb 1:4 2:7\n"})
  void standardizingMeansTheSameForEveryFormat(String text) {
    Path file = file(folder, text);
    assertTable(
        new double[][] {{-1, 0, 0, 1, -1}, {1, 0, 0, 1, 1}},
        load(CLASSIFY, file, "--standardize", "--intercept", "--scale", "3"));
    assertTable(
        new double[][] {{0, 7, 0, -1}, {2, 7, 0, 1}},
        load(CLASSIFY, file, "--standardize", "--no-center"));
  }

  @Test
  void aLargeMeanDoesNotSwampTheDeviation() {
    assertTable(
        new double[][] {{-1, -1}, {1, 1}},
        load(CLASSIFY, file(folder, "1000000000001,a\n1000000000003,b"), "--standardize"));
  }

  @Test
  void sparseRowsGetTheInterceptUnscaled() {
    try (Dataset data =
        load(CLASSIFY, file(folder, "1 90:3\n0\n"), "--intercept", "--scale", "1/4")) {
      assertMentions("sparse", data.summary().lines());
      assertArrayEquals(new double[] {0.75, 1, 1}, Arrays.copyOfRange(table(data)[0], 89, 92));
      assertArrayEquals(new double[] {0, 1, -1}, Arrays.copyOfRange(table(data)[1], 89, 92));
    }
  }

  @Test
  void labelsAreKeptForTheSquaredLossUnlessAClassIsNamed() {
    Path file = file(folder, "1,2.5\n2,10\n3,9\n");
    assertTable(new double[][] {{1, 2.5}, {2, 10}, {3, 9}}, load(REGRESS, file));
    assertTable(
        new double[][] {{1, 1}, {2, 1}, {3, -1}}, load(REGRESS, file, "--positive", "2.50,+10"));
    assertRefused("has no label 4", () -> load(CLASSIFY, file, "--positive", "4"));
    assertRefused("--positive", () -> load(REGRESS, file(folder, "1,a\n2,b")));
  }

  @Test
  void aTestFileTakesTheTrainingBaseWidthAndMapping() {
    Preprocessing steps = trainedOn("4 0:1\n2 2:1\n", "--scale", "2");
    Dataset.Summary summary =
        assertTable(new double[][] {{0, 10, 0, -1}}, test("2 1:5 3:1 9:1\n").loadLabelled(steps));
    assertMentions("ignored 2 values", summary.warnings());
    assertMentions("never uses the index 0", summary.warnings());
    assertTable(new double[][] {{0, 0, 0, 1}}, test("4\n").loadLabelled(steps));
    assertRefused("has the label 1", () -> test("1 0:1\n").loadLabelled(steps));
    assertRefused("index 0", () -> test("1 0:1\n").loadLabelled(trainedOn("1 1:1\n0 2:1")));
  }

  @Test
  void aTestTableIsMatchedByNameAndScaledLikeTraining() {
    Preprocessing steps =
        trainedOn("id,x,y,c\n1,0,10,a\n2,4,30,b\n", "--drop", "id", "--standardize");
    assertTable(new double[][] {{2, 3, 1}}, test("C,note,Y,x\nb,hi,50,6\n").loadLabelled(steps));
    assertTable(new double[][] {{2, 3, 1}}, test("9,6,50,b\n").loadLabelled(steps));
    assertTable(new double[][] {{2, 3, 0}}, test("y,x\n50,6\n").loadToPredict(steps));
    assertTable(new double[][] {{2, 3, 0}}, test("9,6,50\n").loadToPredict(steps));
    assertRefused("no labels", () -> test("y,x\n50,6\n").loadLabelled(steps));
    assertRefused("named 'y'", () -> test("x,z,c\n1,2,a\n").loadToPredict(steps));
    assertRefused("5 columns", () -> test("1,2,3,4,5\n").loadToPredict(steps));
  }

  @Test
  void aMarginOfZeroPredictsTheNegativeClass() {
    try (Dataset data = load(CLASSIFY, file(folder, "1 1:1\n1\n0\n0\n"))) {
      var model =
          new FittedModel(LossFunction.of("logistic"), 0, data.preprocessing(), new double[] {1});
      assertEquals(0.75, new Scores(model, data).byKey().get("accuracy"));
    }
  }
}
