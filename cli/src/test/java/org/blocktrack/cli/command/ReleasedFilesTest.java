package org.blocktrack.cli.command;

import static org.blocktrack.cli.data.Fixtures.resource;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.model.ModelFiles;
import org.blocktrack.cli.site.Study;
import org.blocktrack.model.internal.rows.Label;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Files that each release wrote from made-up rows, with the results that it gave. Every later
 * release must read them, so they are never written again.
 */
class ReleasedFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1.0/logistic, 1, command/trees-test.csv",
    "1.0/squared, 1, command/trees-test.csv",
    "1.0/sparse, 1, released/rows.svm",
    "1.1/weighted, 1, command/trees-test.csv",
    "1.1/softmax, 2, command/trees-test.csv",
    "1.1/huber, 2, command/trees-test.csv",
    "1.1/squared-hinge, 2, released/rows.svm",
    "1.2/poisson, 3, command/trees-test.csv",
    "1.2/missing, 3, command/trees-test.csv",
    "1.2/lasso, 3, released/rows.svm",
    "1.2/spelled, 3, released/spelled.arff"
  })
  void aModelPredictsWhatItDidAndKeepsItsKeys(String name, int version, String data)
      throws IOException {
    Path model = resource("released/" + name + ".json");
    Run run = Run.of("predict", model, resource(data), "--scores");
    assertEquals(0, run.status(), run.err());
    List<String> expected = Files.readAllLines(resource("released/" + name + ".csv"));
    List<String> found = run.out().lines().toList();
    assertEquals(expected.size(), found.size());
    for (int line = 0; line < expected.size(); line++) {
      assertSameCells(expected.get(line).split(",", -1), found.get(line).split(",", -1));
    }

    JsonNode stored = JsonMapper.shared().readTree(model);
    assertEquals(version, stored.get("version").asInt());
    ModelFiles.write(ModelFiles.read(model), folder.resolve("copy"));
    assertEquals(stored, JsonMapper.shared().readTree(folder.resolve("copy")));
  }

  private static void assertSameCells(String[] expected, String[] found) {
    assertEquals(expected.length, found.length);
    for (int k = 0; k < expected.length; k++) {
      if (Label.parse(expected[k]).isNumber()) {
        assertEquals(Double.parseDouble(expected[k]), Double.parseDouble(found[k]), 1e-12);
      } else {
        assertEquals(expected[k], found[k]);
      }
    }
  }

  /**
   * A checkpoint holds checksums of the rows and their split, so the readers must give the same
   * bits for good. Each was saved after 10 iterations, and the objective is that after 30.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
          1.0/sparse  | 0.596207393502466  | released/rows.svm | --positive 2 --batch 2 --split shuffled
          1.0/table   | 0.4334951902420737 | command/trees.csv | --drop soil,count,crop --positive oak --standardize --intercept --split by-label --method s-diging --batch 2
          1.1/softmax | 0.653075363598712  | command/trees.csv | --loss softmax --drop crop --one-hot all --weight-column count --class-weights balanced --free-intercept --standardize --method auto
          1.1/links   | 98.60117481629125  | command/trees.csv | --loss huber --drop soil,count,tree --intercept --method beer --compress top:2
1.2/missing | 390.7164113173767 | command/trees.csv | --loss squared --drop soil,tree --na-values 0.0 --missing mean --split by-label --method extra
1.2/weighted | 0.47424151665160363 | command/trees.csv | --loss softmax --drop crop --one-hot all --weight-column count --class-weights balanced --mu 1/N --free-intercept --standardize --method acc-vr
""")
  void aCheckpointResumes(String name, double objective, String data, String options)
      throws IOException {
    Path copy = Files.copy(resource("released/" + name + ".ckpt"), folder.resolve("run"));
    List<Object> fit =
        Child.join(
            List.of("fit", resource(data), "--agents", 3, "--checkpoint", copy, "--resume"),
            (Object[]) options.split(" "));
    Run resumed = Run.of(Child.join(fit, "--iterations", 20).toArray());
    assertTrue(resumed.out().contains("from iteration 10"), resumed.out() + resumed.err());
    JsonNode ended = Run.of(Child.join(fit, "--iterations", 30, "--json").toArray()).json();
    assertEquals(objective, ended.get("objective").asDouble(), 1e-12 * objective);
  }

  /** It has every key, and every option that a study may give. */
  @Test
  void aStudyIsRead() {
    Study study = Study.read(resource("released/1.2/study.json"));
    StudyOptions.check(study.fit());
    assertEquals(List.of("north", "south", "west"), study.topology().names());
    assertEquals(
        Arrays.asList(
            InetSocketAddress.createUnresolved("127.0.0.1", 7001),
            InetSocketAddress.createUnresolved("::1", 7002),
            null),
        study.sites().stream().map(Study.Site::address).toList());
    assertEquals("ab".repeat(32), study.sites().getFirst().key());
    assertArrayEquals(new int[][] {{1}, {0, 2}, {1}}, study.topology().network().listeners(0));
  }
}
