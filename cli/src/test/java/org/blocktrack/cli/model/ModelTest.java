package org.blocktrack.cli.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.LabelMapping;
import org.blocktrack.cli.data.Preprocessing;
import org.blocktrack.cli.data.TargetRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

public class ModelTest {
  private static final String TRAINING = "id,x,y,class\n1,0,10,no\n2,4,30,yes\n";

  @TempDir Path folder;

  public static String versionOne() throws IOException {
    try (InputStream stream = ModelTest.class.getResourceAsStream("model-v1.json")) {
      return new String(stream.readAllBytes(), UTF_8);
    }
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
      new Model("logistic", 0.1, data.preprocessing(), new double[] {1, -0.5, 0.25}).write(saved);
    }
    assertEquals(JsonMapper.shared().readTree(versionOne()), JsonMapper.shared().readTree(saved));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version" : 1     | "version" : 2    | upgrade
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
    assertRefused(cause, () -> Model.read(damaged));
  }

  @Test
  void aWideModelKeepsEveryBit() {
    double[] weights = new Random(1).doubles(200_000).toArray();
    var steps = new Preprocessing(weights.length, 0, null, 1, null, false, null);
    new Model("squared", 0, steps, weights).write(folder.resolve("wide"));
    Model read = Model.read(folder.resolve("wide"));
    assertArrayEquals(weights, read.weights());
    assertEquals(steps, read.preprocessing());
  }

  @Test
  void aFailedWriteLeavesTheLastFile() throws IOException {
    Path saved = file(folder, "good");
    assertRefused(
        "disk full",
        () ->
            AtomicFile.write(
                saved,
                out -> {
                  out.write(new byte[1 << 17]);
                  throw new IOException("disk full");
                }));
    assertEquals("good", Files.readString(saved));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(saved), files.toList());
    }
  }

  @Test
  void theNpyExportHoldsTheWeightsOnRawFeatures() throws IOException {
    Path npy = folder.resolve("weights.npy");
    Model.read(file(folder, versionOne())).writeNpy(npy);
    assertTable(
        new double[][] {{0.5, 0}, {-0.05, 0}, {0.25, 0}},
        load(REGRESS, npy, "--labels", file(folder, "0\n0\n0\n")));
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, --scale=0.5",
    "logistic, --intercept",
    "logistic, --standardize",
    "squared, --intercept",
    "squared, --positive=2"
  })
  void liblinearPredictsTheSameFromTheExport(String loss, String option) throws IOException {
    var random = new Random(2);
    double[][] rows = new double[60][];
    var text = new StringBuilder("4 3:0\n");
    rows[0] = new double[3];
    for (int row = 1; row < rows.length; row++) {
      double[] x = random.doubles(3, -2, 3).toArray();
      rows[row] = x;
      text.append("%s 1:%s 2:%s 3:%s\n".formatted(row % 2 * 2 + 2, x[0], x[1], x[2]));
    }
    TargetRun target = loss.equals("logistic") ? CLASSIFY : REGRESS;
    try (Dataset data = load(target, file(folder, text.toString()), option)) {
      double[] weights = random.doubles(data.samples().features(), -1, 1).toArray();
      Path export = folder.resolve("export");
      new Model(loss, 0.1, data.preprocessing(), weights).writeLiblinear(export);
      var peer = Linear.loadModel(export);
      LabelMapping labels = data.preprocessing().labels();
      for (int row = 0; row < rows.length; row++) {
        double[] x = rows[row];
        Feature[] features =
            IntStream.range(0, peer.getBias() < 0 ? 3 : 4)
                .mapToObj(k -> new FeatureNode(k + 1, k < 3 ? x[k] : peer.getBias()))
                .toArray(Feature[]::new);
        double[] decision = new double[1];
        double predicted = Linear.predictValues(peer, features, decision);
        double margin = data.samples().margin(row, weights);
        assertEquals(margin, decision[0], 1e-13);
        assertEquals(labels == null ? margin : labels.nameOf(margin > 0).value(), predicted, 1e-13);
      }
    }
  }
}
