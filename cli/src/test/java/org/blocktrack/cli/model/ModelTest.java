package org.blocktrack.cli.model;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.Ranks;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.data.Fixtures;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.OneHot;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.fit.FittedModel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

public class ModelTest {
  private static final String TRAINING = "id,x,y,class\n1,0,10,no\n2,4,30,yes\n";

  @TempDir Path folder;

  public static String versionOne() throws IOException {
    return stored("model-v1.json");
  }

  public static String stored(String name) throws IOException {
    return Files.readString(Fixtures.resource("model/" + name));
  }

  private JsonNode written(FittedModel model) {
    ModelFiles.write(model, folder.resolve("written"));
    return JsonMapper.shared().readTree(folder.resolve("written"));
  }

  @Test
  void whatVersionOneCannotExpressIsWrittenAsVersionTwo() throws IOException {
    Path rows =
        file(folder, "colour,x,w,class\nred,0,2,c\nblue,4,2,7\nred,0,1,\"a,b\"\nred,4,1,c\n");
    try (Dataset data =
        load(
            Fixtures.SOFTMAX,
            rows,
            "--one-hot=all",
            "--weight-column=w",
            "--standardize",
            "--intercept")) {
      double[] weights = {1, 0, 0, 0, 0, 2, 0, 0, -1, 0, 0.5, 0.25};
      assertEquals(
          JsonMapper.shared().readTree(stored("model-v2-softmax.json")),
          written(new FittedModel(LossFunction.of("softmax"), 0.1, data.preprocessing(), weights)));
    }
    String huber = stored("model-v2-huber.json");
    assertEquals(
        JsonMapper.shared().readTree(huber), written(ModelFiles.read(file(folder, huber))));
  }

  @ParameterizedTest
  @CsvSource({"--header, 1", "--no-header, 2"})
  void onlyAWeightColumnWithoutANameNeedsVersionTwo(String header, int version) {
    Path rows = file(folder, "5,2,1\n1,2,0\n3,1,1\n");
    try (Dataset data = load(CLASSIFY, rows, header, "--weight-column=2")) {
      JsonNode json =
          written(
              new FittedModel(
                  LossFunction.of("logistic"), 0.1, data.preprocessing(), new double[1]));
      assertEquals(version, json.get("version").asInt());
      assertTrue(json.has("weightColumn"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          softmax | "7", "a,b"     | "a,b", "7"     | do not ascend
          softmax | "7", "a,b"     | "7"            | 12 weights for 4 features and 2 classes
          softmax | "blue"         | "red"          | oneHot
          softmax | "column" : 0   | "column" : 1   | oneHot
          softmax | "column" : 0   | "column" : 4   | columns
          softmax | "softmax"      | "squared"      | do not suit
          huber   | "huber"        | "gamma"        | not known
          huber   | 0.5            | null           | huberDelta
          huber   | "means" : null, | ''            | key is missing
          huber   | "weights"      | "other"        | weights
          huber   | "loss"         | "other"        | key is missing
          """)
  void aDamagedModelOfVersionTwoIsRefused(
      String loss, String part, String replacement, String cause) throws IOException {
    Path damaged = file(folder, stored("model-v2-" + loss + ".json").replace(part, replacement));
    assertRefused(cause, () -> ModelFiles.read(damaged));
  }

  @Test
  void theNpyExportOfSoftmaxHasARowForEachClass() throws IOException {
    Path npy = folder.resolve("weights.npy");
    ModelFiles.writeNpy(ModelFiles.read(file(folder, stored("model-v2-softmax.json"))), npy);
    assertTable(
        new double[][] {{0.5, 0, 0, -1, 0}, {0, 2, 0, 0, 0}, {-0.5, 0, 0.5, 1.25, 0}},
        load(REGRESS, npy, "--labels", file(folder, "0\n0\n0\n")));
  }

  @Test
  void aModelIsWrittenAsVersionOne() throws IOException {
    Path saved = folder.resolve("model.json");
    try (Dataset data =
        load(
            CLASSIFY,
            file(folder, TRAINING),
            "--drop",
            "id",
            "--scale",
            2,
            "--standardize",
            "--intercept")) {
      ModelFiles.write(
          new FittedModel(
              LossFunction.of("logistic"), 0.1, data.preprocessing(), new double[] {1, -0.5, 0.25}),
          saved);
    }
    assertEquals(JsonMapper.shared().readTree(versionOne()), JsonMapper.shared().readTree(saved));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version" : 1     | "version" : 4    | upgrade
          blocktrack-model  | other            | not a Blocktrack model
          1.0, -0.5,        | 1.0,             | 2 weights for 3
          1.0, -0.5,        | 1.0, "NaN",      | not finite
          1.0, -0.5,        | 1.0, null,       | damaged
          "scale" : 2.0,    | ''               | damaged
          "logistic"        | null             | damaged
          [ "yes" ]         | [ null ]         | damaged
          4.0, 20.0         | 0, 20.0          | deviations
          [ 1, 2 ]          | [ 1, 9 ]         | columns
          0.25 ]            | 0.2              | cut short
          """)
  void aDamagedModelIsRefused(String part, String replacement, String cause) throws IOException {
    Path damaged = file(folder, versionOne().replace(part, replacement));
    assertRefused(cause, () -> ModelFiles.read(damaged));
  }

  @Test
  @Tag("slow")
  void aWideModelKeepsEveryBit() {
    double[] weights = new Random(1).doubles(200_000).toArray();
    var steps =
        new Preprocessing(weights.length, 0, null, OneHot.NONE, 1, null, false, null, null, null);
    ModelFiles.write(
        new FittedModel(LossFunction.of("squared"), 0, steps, weights), folder.resolve("wide"));
    FittedModel read = ModelFiles.read(folder.resolve("wide"));
    assertArrayEquals(weights, read.weights());
    assertEquals(steps, read.preprocessing());
  }

  @Test
  void aFailedWriteLeavesTheLastFile() throws IOException {
    Path saved = file(folder, "good");
    var failure =
        assertThrows(
            OutputFile.Unwritten.class,
            () ->
                OutputFile.write(
                    saved,
                    out -> {
                      out.write(new byte[1 << 17]);
                      throw new IOException("disk full");
                    }));
    assertTrue(failure.getMessage().contains("disk full"), failure.getMessage());
    assertEquals("good", Files.readString(saved));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(saved), files.toList());
    }
  }

  @Test
  void theNpyExportHoldsTheWeightsOnRawFeatures() throws IOException {
    Path npy = folder.resolve("weights.npy");
    ModelFiles.writeNpy(ModelFiles.read(file(folder, versionOne())), npy);
    assertTable(
        new double[][] {{0.5, 0}, {-0.05, 0}, {0.25, 0}},
        load(REGRESS, npy, "--labels", file(folder, "0\n0\n0\n")));
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, 2, --scale=0.5",
    "logistic, 2, --intercept",
    "logistic, 2, --standardize",
    "squared, 2, --intercept",
    "squared, 2, --positive=2",
    "squared-hinge, 2, --intercept",
    "huber, 2, --standardize",
    "softmax, 2, --standardize",
    "softmax, 4, --scale=0.5",
    "softmax, 4, --standardize"
  })
  void liblinearPredictsTheSameFromTheExport(String id, int classes, String option)
      throws IOException {
    var random = new Random(2);
    double[][] rows = new double[60][];
    var text = new StringBuilder("4 3:0\n");
    rows[0] = new double[3];
    for (int row = 1; row < rows.length; row++) {
      double[] x = random.doubles(3, -2, 3).toArray();
      rows[row] = x;
      text.append("%s 1:%s 2:%s 3:%s\n".formatted(row % classes * 2 + 2, x[0], x[1], x[2]));
    }
    var target = new TargetRun(LossFunction.of(id).labels(), false, 1, 0, Ranks.alone());
    try (Dataset data = load(target, file(folder, text.toString()), option)) {
      Preprocessing steps = data.preprocessing();
      double[] weights = random.doubles((long) steps.outputs() * steps.width(), -1, 1).toArray();
      Path export = folder.resolve("export");
      var model = new FittedModel(LossFunction.of(id), 0.1, steps, weights);
      ModelFiles.writeLiblinear(model, export);
      var peer = Linear.loadModel(export);
      ClassLabels labels = steps.labels();
      for (int row = 0; row < rows.length; row++) {
        double[] x = rows[row];
        Feature[] features =
            IntStream.range(0, peer.getBias() < 0 ? 3 : 4)
                .mapToObj(k -> new FeatureNode(k + 1, k < 3 ? x[k] : peer.getBias()))
                .toArray(Feature[]::new);
        double[] margins = model.margins(data.samples(), row);
        double[] expected = margins.length == 2 ? new double[] {margins[1] - margins[0]} : margins;
        double[] decision = new double[expected.length];
        double predicted = Linear.predictValues(peer, features, decision);
        assertArrayEquals(expected, decision, 1e-13);
        assertEquals(
            labels == null
                ? margins[0]
                : labels.names().get(FittedModel.predictedClass(margins)).value(),
            predicted,
            1e-13);
      }
    }
  }
}
