package org.blocktrack.validation.verify;

import static org.blocktrack.validation.ValidationMain.COMMANDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class ReplayTest {
  /** Two agents with one row each, on the squared loss. */
  private static final String SMALL =
      """
      {"method": "drbsgt", "loss": "squared", "mu": 0, "features": [[1, 0], [0, 2]],
       "labels": [1, 1], "owners": [0, 1], "weights": [[0.75, 0.25], [0.25, 0.75]],
       "x0": [[3, 0], [0, 2]], "iterations": 1, "steps": [0.5],
       "blockSizes": [1, 1], "blocks": [[0, 1], [0, 0]]}
      """;

  @TempDir Path folder;

  /** The small case with some keys replaced; single quotes stand for double ones. */
  private Path small(String changes) throws IOException {
    ObjectNode node = (ObjectNode) JsonMapper.shared().readTree(SMALL);
    node.setAll((ObjectNode) JsonMapper.shared().readTree("{" + changes.replace('\'', '"') + "}"));
    return Files.writeString(folder.resolve("case.json"), node.toString());
  }

  /** The folder of baselines also has methods and settings that Blocktrack lacks. */
  private static boolean isSupported(Path file) {
    JsonNode given = JsonMapper.shared().readTree(file);
    return Stream.of(Method.values())
        .anyMatch(method -> method.id().equals(given.get("method").asString()));
  }

  @Test
  void everySharedCaseReplaysOnTheKernelAndOnTheReference() throws IOException {
    try (Stream<Path> files = Files.list(SharedFiles.path("cases"));
        Stream<Path> baselines = Files.list(SharedFiles.path("baseline-cases"))) {
      List<Path> cases = Stream.concat(files, baselines.filter(ReplayTest::isSupported)).toList();
      assertFalse(cases.isEmpty());
      for (Path file : cases) {
        for (String storage : List.of("dense", "sparse")) {
          assertTrue(
              Run.with(COMMANDS, "replay", file, "--storage", storage)
                      .json()
                      .get("difference")
                      .asDouble()
                  <= 1e-11);
        }
        assertTrue(
            Run.with(COMMANDS, "replay", file, "--precision", "float", "--threads", 2)
                    .json()
                    .get("difference")
                    .asDouble()
                > 0);
        CaseFile given = CaseFile.read(file);
        State end = Reference.run(given.run());
        State expected =
            new State(given.expected().get("x"), given.expected().getOrDefault("y", end.y()));
        assertEquals(0, end.differenceFrom(expected), 1e-11, file.toString());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "eager", "deferred"})
  void printsTheStateWorkedOnPaper(String engine) throws IOException {
    State paper =
        new State(
            new double[][] {{1.875, 0.125}, {0.625, 0.375}},
            new double[][] {{0.1875, 0.75}, {0.25, -0.75}});
    assertEquals(
        0,
        printed(Run.with(COMMANDS, "replay", small(""), "--engine", engine)).differenceFrom(paper),
        1e-14);
  }

  private static State printed(Run run) {
    return JsonMapper.shared().treeToValue(run.json(), State.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'iterations': 0, 'steps': [], 'blocks': [[0, 1]]",
        "'batches': [[[0, 0], [1]], [[0], [1, 1, 1]]], 'version': 1",
        "'owners': [0, 0], 'batches': [[[0], []], [[1], []]]",
        "'method': 'dsgt', 'blockSizes': [2], 'blocks': [[0, 0], [0, 0]]",
        "'method': 'atc', 'weights': [[0.5, 0.25], [0.5, 0.75]]",
        "'method': 'atc', 'blocks': [[1, 1]]",
        "'method': 'block-sonata', 'blocks': null, 'damping': 2, 'l1': 0.1, 'box': [null, 1]",
        "'method': 'gsgt', 'blockSizes': null, 'blocks': null, 'contacts': [[1, 0]]",
        "'method': 'g-push-pull', 'blockSizes': null, 'blocks': null, 'contacts': [[1, -1, 0]]",
        "'method': 'network-dane', 'blockSizes': null, 'blocks': null, 'steps': null, 'damping': 1,"
            + " 'mixingRounds': 2",
        "'method': 'diging', 'blockSizes': null, 'blocks': null, 'iterations': 3, 'steps': [1, 0,"
            + " 0.5], 'weights': [[[1, 0], [0, 1]], [[0.5, 0.5], [0.5, 0.5]]]"
      })
  void optionalKeysReachTheKernel(String changes) throws IOException {
    Path file = small(changes);
    State state = printed(Run.with(COMMANDS, "replay", file));
    assertEquals(0, state.differenceFrom(Reference.run(CaseFile.read(file).run())), 1e-11);
    assertTrue(
        state.differenceFrom(printed(Run.with(COMMANDS, "replay", small("")))) > 0.01
            || changes.contains("version"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'version': 2 | 'version' is 2
          'method': 'sgd' | no method 'sgd'
          'loss': 'hinge' | one of logistic, squared, huber
          'loss': 'softmax' | 'classes' is missing
          'rowWeights': [1, -1] | weight of row 1
          'balanced': 1 | true or false
          'freeIntercept': true | no intercept
          'mu': null | 'mu' is missing
          'mu': '0.1' | a finite number
          'features': [[1, 0], [0]] | 'features[1]' is [0]. It must be a list of 2
          'loss': 'logistic', 'labels': [0, 1] | Map the labels
          'owners': [0, 2] | 'owners[1]' is 2
          'weights': [[0.5, 0.25], [0.5, 0.75]] | sum
          'x0': [[1, 2]] | for each agent
          'iterations': 1.5 | a whole number
          'steps': [0.5, 0.5] | for each iteration
          'steps': [-1] | 'steps[0]' is -1
          'blockSizes': [1, 2] | sum to the 2 features
          'blocks': null | 'blocks' is missing
          'blocks': [[0, 1], [0, 2]] | 'blocks[1][1]' is 2
          'batches': [[[0], [1]], [[0], [0]]] | a row that agent 1 owns
          'batches': [[[0], [1]], [[0], []]] | one or more of agent 1's rows
          'method': 'dsgt' | dsgt has no blocks
          'method': 'gsgt', 'blockSizes': null, 'blocks': null | 'contacts' is missing
          'contacts': [[0, 1]] | does not gossip
          'method': 'block-sonata' | 'damping' is missing
          'l1': 0.1 | block-sonata
          'expected': {'X': []} | x, y or both
          'expected': {'y': [[1, 2]]} | 'expected.y'
          """)
  void badCasesAreRefusedByKey(String changes, String words) throws IOException {
    Run run = Run.with(COMMANDS, "replay", small(changes));
    run.assertRefused(words);
    run.assertRefused("case.json");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "[]", "{\"mu\": 1,", "{\"mu\": NaN}", "{\"mu\": 1, \"mu\": 2}", "{} {}"})
  void aFileThatIsNotOneJsonObjectIsRefused(String text) throws IOException {
    Run.with(COMMANDS, "replay", Files.writeString(folder.resolve("bad.json"), text))
        .assertRefused("JSON");
  }

  @Test
  void aMissingFileIsRefused() {
    Run.with(COMMANDS, "replay", folder.resolve("none.json")).assertRefused("no such file");
  }

  @Test
  void aMisspeltKeyDrawsAWarning() throws IOException {
    assertTrue(Run.with(COMMANDS, "replay", small("'batchs': []")).err().contains("'batchs'"));
  }

  @Test
  void aDifferencePastThePrecisionsToleranceFails() throws IOException {
    Path file = small("'expected': {'x': [[1.875, 0.125], [0.625, 0.375000001]]}");
    Run run = Run.with(COMMANDS, "replay", file);
    assertEquals(1, run.status());
    assertEquals(1e-9, JsonMapper.shared().readTree(run.out()).get("difference").asDouble(), 1e-14);
    assertEquals(0, Run.with(COMMANDS, "replay", file, "--precision", "float").status());
  }

  @Test
  void divergenceFailsWithoutATrace() throws IOException {
    Run run = Run.with(COMMANDS, "replay", small("'steps': [1e308]"));
    assertEquals(1, run.status());
    assertTrue(run.err().contains("iverged") && !run.err().contains("\tat "), run.err());
  }
}
