package org.blocktrack.cli.command;

import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.resource;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The trees are made-up rows. The optima are SciPy's, and the scores scikit-learn's. */
class ObjectivesTest {
  static final Path TREES = resource("command/trees.csv");
  static final String EVERYTHING =
      "--loss softmax --drop crop --one-hot all --weight-column count --class-weights balanced"
          + " --free-intercept --standardize";
  static final double OPTIMUM_OF_EVERYTHING = 0.661890023508;

  private static final Path TEST = resource("command/trees-test.csv");

  @TempDir Path folder;

  private static Run run(String command, Object data, String options, Object... more) {
    List<Object> words = Child.join(List.of(command, data), (Object[]) options.split(" "));
    return Run.of(Child.join(words, more).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.707231661778 | 0.8301298 | 0.5277778 | --loss softmax --drop crop,count --intercept --split dirichlet:1
          0.661890023508 | 0.5879421 | 0.8222222 | --loss softmax --drop crop --weight-column count --class-weights balanced --free-intercept --standardize --split by-label
          0.176613046238 | 0.6494395 | 0.6000000 | --loss squared-hinge --positive oak --drop crop --weight-column count --free-intercept --intercept
          0.472455273721 | 0.4201022 | 1.0000000 | --positive oak --drop crop,count --class-weights balanced --intercept --standardize
          0.448453697931 | 0.4931893 | 0.7929532 | --loss huber --huber-delta 0.5 --drop tree --weight-column count --free-intercept --standardize
          0.616635050197 | 0.7260880 | 0.8585812 | --loss squared --drop tree --weight-column count --free-intercept
          """)
  void fitReachesTheOptimumAndPredictRepeatsItsScores(
      double optimum, double loss, double score, String options) {
    Path model = folder.resolve("model");
    JsonNode fit =
        run(
                "fit",
                TREES,
                options + " --one-hot soil --method auto --tolerance 1e-14 --json",
                "--test",
                TEST,
                "--model",
                model)
            .json();
    boolean regression = options.contains("--drop tree");
    assertEquals(optimum, fit.get("objective").asDouble(), 1e-11);
    assertEquals(loss, fit.get("testLoss").asDouble(), 1e-5);
    assertEquals(score, fit.get(regression ? "testR2" : "testBalancedAccuracy").asDouble(), 1e-5);
    assertEquals(0, fit.get("unseenValues").asInt());
    JsonNode predicted = Run.of("predict", model, TEST, "--json").json();
    assertEquals(fit.get("testLoss"), predicted.get("loss"));
    assertEquals(score, predicted.get(regression ? "r2" : "balancedAccuracy").asDouble(), 1e-5);
  }

  @Test
  void aResumedRunEndsWhereAnUnbrokenOneDoes() throws IOException {
    String options = EVERYTHING + " --batch 3 --json --iterations";
    Object[] saving = {"--checkpoint", folder.resolve("run"), "--resume"};
    run("fit", TREES, options + " 20", saving).json();
    JsonNode resumed = run("fit", TREES, options + " 50", saving).json();
    assertEquals(
        run("fit", TREES, options + " 50").json().get("objective"), resumed.get("objective"));
    assertEquals(3, resumed.get("classes").asInt());
    assertEquals("[\"ash\",\"elm\",\"oak\"]", resumed.get("classLabels").toString());
    Path reweighted = file(folder, Files.readString(TREES).replace(",0.5,1", ",0.25,1"));
    assertEquals(2, run("fit", reweighted, options + " 60", saving).status());
  }

  @Test
  void compareScoresEveryMethod() {
    JsonNode json =
        run(
                "compare",
                TREES,
                EVERYTHING + " --methods diging,auto --tolerance 1e-12 --json",
                "--test",
                TEST)
            .json();
    assertEquals(2, json.get("results").size());
    for (JsonNode result : json.get("results")) {
      assertEquals(OPTIMUM_OF_EVERYTHING, result.get("objective").asDouble(), 1e-11);
      assertEquals(0.5879421, result.get("testLoss").asDouble(), 1e-5);
    }
  }

  @Test
  void aClassSeenOnlyAtTestTimeIsWrongAndHasNoLoss() {
    Path train = file(folder, "a 1:1\nb 2:1\nc 3:1\n");
    Path test = file(folder, "a 1:1\na 2:1\nb 2:1\nd 3:1\ne 3:1\n");
    Run run = run("fit", train, "--loss softmax --agents 1 --json --test", test);
    assertEquals(2 / 5.0, run.json().get("testAccuracy").asDouble());
    assertEquals((0.5 + 1) / 4, run.json().get("testBalancedAccuracy").asDouble());
    assertTrue(run.json().get("testLoss").isNull());
    assertTrue(run.err().contains("has the label d, e"), run.err());
    String summary = run("fit", train, "--loss softmax --agents 1 --test", test).out();
    assertTrue(summary.contains("on the 3 rows of known classes"), summary);
  }

  @Test
  void anL1TermCountsTheWeightsThatAreNotZero() {
    // The features are orthogonal, so the lasso keeps those with |u·v| / N above 0.5.
    Path rows = file(folder, "4 1:1\n1 2:1\n-3 3:1\n0.5 4:1\n");
    String options = "--loss squared --l1 0.5 --agents 2 --method auto --tolerance 1e-10";
    assertEquals(2, run("fit", rows, options, "--json").json().get("nonzeroWeights").asInt());
    assertTrue(run("fit", rows, options).out().contains("2 of 4 are not zero"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --loss logistic                           | --loss softmax
          --loss hinge                              | softmax, squared-hinge
          --loss softmax --positive oak             | leave out --positive
          --loss softmax --rows 1                   | has only the label
          --loss softmax --blocks 19                | at most the 18 weights
          --loss softmax --huber-delta 2            | needs --loss huber
          --loss huber --huber-delta 0              | --huber-delta is 0
          --loss huber --class-weights balanced     | needs classes
          --loss softmax --class-weights 1,2,3      | give balanced
          --loss softmax --drop soil --export-liblinear OUT | would lose the labels ash
          --positive oak --export-liblinear OUT     | save the model with --model
          """)
  void whatCannotWorkIsRefusedBeforeTraining(String options, String cause) {
    String export = folder.resolve("export").toString();
    Run run =
        run("fit", TREES, options.replace(" OUT", "=" + export) + " --one-hot all --drop crop");
    run.assertRefused(cause);
    assertEquals("", run.out());
  }

  @Test
  void aFreeInterceptNeedsWeightInEveryClass() {
    Path rows = file(folder, "x,w,c\n1,1,1\n2,0,2\n3,1,3\n");
    String options = "--weight-column w --agents 1 --json --free-intercept";
    run("fit", rows, options, "--positive", "1,3").assertRefused("no row of the class -1 has");
    assertEquals(2, run("fit", rows, options, "--loss", "softmax").json().get("classes").asInt());
  }

  @Test
  void aFreeInterceptFitsLabelsFarFromZero() {
    Path rows = SharedFiles.path("faults/data/offset-y.csv");
    String options =
        "--loss squared --standardize --free-intercept --method auto --tolerance 1e-14";
    Run run = run("fit", rows, options, "--json", "--test", rows);
    assertEquals(0.0333346, run.json().get("testMeanSquaredError").asDouble(), 1e-6);
    assertEquals("", run.err());
  }
}
