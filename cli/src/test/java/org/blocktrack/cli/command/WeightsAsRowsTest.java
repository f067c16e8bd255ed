package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.model.ModelFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** A row of weight k is k rows, and one of weight 0 is not there. */
class WeightsAsRowsTest {
  private static final List<String> SCORES =
      List.of(
          "mu",
          "objective",
          "accuracy",
          "testLoss",
          "testAccuracy",
          "testBalancedAccuracy",
          "testMeanSquaredError",
          "testR2",
          "features");

  @TempDir Path folder;

  /** Over the seeds, every pair of options comes up together and apart. */
  @ParameterizedTest
  @MethodSource("org.blocktrack.LossFunction#all")
  @Tag("slow")
  void wholeWeightsGiveTheModelOfRepeatedRows(LossFunction loss) throws IOException {
    for (int seed = 0; seed < 24; seed++) {
      var random = new SplittableRandom(100L * loss.id().length() + seed);
      boolean sparse = seed % 4 == 3;
      List<String> options = options(loss, sparse, random);
      List<String> weighted = new ArrayList<>(sparse ? List.of() : List.of("a,b,kind,n,y"));
      List<String> repeated = new ArrayList<>(sparse ? List.of() : List.of("a,b,kind,y"));
      for (int row = 0; row < 30; row++) {
        int weight = row < 3 ? 2 : random.nextInt(5);
        List<String> cells = cells(loss, row, weight, options.contains("--missing"), random);
        String pairs = " 1:" + cells.get(0) + (row % 3 == 0 ? "" : " 2:" + cells.get(1));
        pairs += weight == 0 ? " 9:1" : "";
        String features = String.join(",", cells.subList(0, 3));
        String label = cells.get(3);
        weighted.add(sparse ? label + ":" + weight + pairs : features + "," + weight + "," + label);
        repeated.addAll(
            Collections.nCopies(weight, sparse ? label + pairs : features + "," + label));
      }
      Run once = fit("weighted", weighted, options, sparse ? "--use-weights" : "--weight-column=n");
      Run often = fit("repeated", repeated, options, "--seed=1");
      String context = loss + " " + seed + " " + options;
      for (String key : SCORES) {
        double expected = often.json().path(key).asDouble(0);
        assertEquals(
            expected,
            once.json().path(key).asDouble(0),
            1e-5 * (1 + Math.abs(expected)),
            key + context);
      }
      assertArrayEquals(weights("repeated"), weights("weighted"), 2e-5, context);
      assertEquals(often.err().contains("no better"), once.err().contains("no better"), context);
    }
  }

  private static List<String> options(LossFunction loss, boolean sparse, SplittableRandom random) {
    List<String> choices =
        List.of(
            "--loss " + loss.id(),
            sparse ? "" : "--one-hot kind|--drop kind",
            "--mu 1/N|--mu 0.05",
            "|--standardize|--standardize --no-center",
            "|--intercept|--free-intercept",
            "|--scale 0.5",
            "|--missing mean",
            "|--l1 0.01|--box -0.3,0.4",
            "|--split by-label|--split shuffled",
            loss.labels() == LossFunction.Labels.NUMBERS ? "" : "|--class-weights balanced");
    return choices.stream()
        .map(choice -> choice.split("\\|", -1))
        .flatMap(ways -> Stream.of(ways[random.nextInt(ways.length)].split(" ")))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** A row that is not there has a wild value, and a level and a class of its own. */
  private static List<String> cells(
      LossFunction loss, int row, int weight, boolean gaps, SplittableRandom random) {
    if (weight == 0) {
      return List.of("-9999", row % 2 == 0 ? "nan" : "1", "ghost", "77");
    }
    double a = random.nextGaussian();
    int classes = loss.labels() == LossFunction.Labels.CLASSES ? 3 : 2;
    double label =
        loss.labels() == LossFunction.Labels.NUMBERS
            ? loss.mean(a + random.nextGaussian())
            : row < 3 ? row % classes : a > 0.7 ? 1 : random.nextInt(classes);
    String b = gaps && row % 5 == 4 ? "nan" : "" + (3 + random.nextGaussian());
    return List.of("" + a, b, "k" + random.nextInt(3), "" + label);
  }

  private Run fit(String name, List<String> lines, List<String> options, String more)
      throws IOException {
    Path data = Files.write(folder.resolve(name), lines);
    // A test file keeps its rows of weight 0, so they must be readable.
    Path test =
        Files.write(
            folder.resolve(name + ".test"),
            lines.stream()
                .map(line -> line.contains("-9999") ? line.replace("nan", "1") : line)
                .toList());
    List<Object> command =
        new ArrayList<>(List.of("fit", data, "--test", test, "--method", "auto", "--json", more));
    Collections.addAll(command, "--tolerance", 1e-13, "--model", folder.resolve(name + ".json"));
    command.addAll(options);
    return Run.of(command.toArray());
  }

  private double[] weights(String name) {
    return ModelFiles.read(folder.resolve(name + ".json")).weights();
  }

  @Test
  void aNewCheckpointOfWeightedRowsResumesAsItBegan() throws IOException {
    Path data =
        Files.writeString(folder.resolve("rows"), "x,n,y\n0,40,0\n1,9,0\n5,0,0\n1,2,1\n2,7,1\n");
    String options =
        " --weight-column n --mu 1/N --standardize --class-weights balanced --agents 2 --json"
            + " --iterations ";
    String saving = "fit " + data + " --resume --checkpoint " + folder.resolve("run") + options;
    Run.of((Object[]) (saving + 5).split(" ")).json();
    Run resumed = Run.of((Object[]) (saving + 20).split(" "));
    JsonNode whole = Run.of((Object[]) ("fit " + data + options + 20).split(" ")).json();
    assertEquals(1 / 58.0, whole.get("mu").asDouble());
    assertEquals(whole.get("objective"), resumed.json().get("objective"));
    assertTrue(!resumed.err().contains("1.1.0"), resumed.err());
  }
}
