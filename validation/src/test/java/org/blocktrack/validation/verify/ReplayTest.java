package org.blocktrack.validation.verify;

import static org.blocktrack.validation.ValidationMain.COMMANDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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

  /** What each of these methods needs to run the small case for three iterations. */
  private static final Map<String, String> OWN_KEYS =
      Map.of(
          "diging", "",
          "r-fast", "",
          "extra", "",
          "admm", ", 'steps': null, 'penalty': 1, 'relaxation': 0.5",
          "choco", ", 'consensusStep': 0.5, 'topK': 1",
          "beer", ", 'consensusStep': 0.5, 'quantizeBits': 3",
          "proxskip", ", 'dualStep': 0.5, 'communicates': [true, false, true]");

  @TempDir Path folder;

  /** The small case with some keys replaced; single quotes stand for double ones. */
  private Path small(String changes) throws IOException {
    ObjectNode node = (ObjectNode) JsonMapper.shared().readTree(SMALL);
    node.setAll((ObjectNode) JsonMapper.shared().readTree("{" + changes.replace('\'', '"') + "}"));
    return Files.writeString(folder.resolve("case.json"), node.toString());
  }

  private Path threeIterations(String method, String changes) throws IOException {
    return small(
        "'method': '"
            + method
            + "', 'blockSizes': null, 'blocks': null, 'iterations': 3, 'steps': [0.3, 0.2, 0.4]"
            + OWN_KEYS.get(method)
            + (changes.isEmpty() ? "" : ", " + changes));
  }

  @Test
  void everySharedCaseReplaysOnTheKernelAndOnTheReference() throws IOException {
    try (Stream<Path> files = Files.list(SharedFiles.path("cases"));
        Stream<Path> baselines = Files.list(SharedFiles.path("baseline-cases"))) {
      List<Path> cases = Stream.concat(files, baselines).toList();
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
        assertEquals(List.of(), given.ignoredKeys(), file.toString());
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
          diging | 'downLinks': [[], [[1, 0]], []]
          diging | 'downLinks': [[[0, 1], [1, 0]], [], []]
          r-fast | 'lostMessages': [[[0, 1]], [[1, 0]], []]
          r-fast | 'downLinks': [[[0, 1]], [], []]
          admm | 'lostMessages': [[[0, 1]], [], []]
          admm | 'penalty': 2
          admm | 'relaxation': 0.9
          choco | 'topK': 2
          choco | 'consensusStep': 1
          beer | 'quantizeBits': 5
          proxskip | 'dualStep': 1
          proxskip | 'communicates': [false, true, true]
          """)
  void keysForMessagesReachTheKernel(String method, String changes) throws IOException {
    Path file = threeIterations(method, changes);
    State state = printed(Run.with(COMMANDS, "replay", file));
    CaseFile given = CaseFile.read(file);
    assertEquals(List.of(), given.ignoredKeys());
    assertEquals(0, state.differenceFrom(Reference.run(given.run())), 1e-11);
    State unchanged = printed(Run.with(COMMANDS, "replay", threeIterations(method, "")));
    assertTrue(state.differenceFrom(unchanged) > 1e-3);
  }

  /** The random cases stop before ties. With no step, the first row to be sent is x0 itself. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "'topK': 1, 'x0': [[2, -2], [-1, 1]]",
        "'topK': null, 'quantizeBits': 3, 'x0': [[3, 0.5], [-1.5, 3]]"
      })
  void exactTiesFallAsInTheReference(String changes) throws IOException {
    Path file = threeIterations("choco", "'iterations': 1, 'steps': [0], " + changes);
    State expected = Reference.run(CaseFile.read(file).run());
    assertEquals(0, printed(Run.with(COMMANDS, "replay", file)).differenceFrom(expected), 1e-11);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          admm | 'penalty': null | 'penalty' is missing
          admm | 'penalty': 0 | penalty
          admm | 'damping': 1 | admm takes 'penalty' instead
          admm | 'steps': [1, 1, 1] | admm takes 'penalty' instead
          admm | 'relaxation': 1.5 | 'relaxation' is 1.5
          proxskip | 'consensusStep': 0.5 | proxskip takes 'dualStep' instead
          proxskip | 'communicates': null | 'communicates' is missing
          proxskip | 'communicates': [true, null, true] | 'communicates[1]' is missing
          choco | 'consensusStep': null | 'consensusStep' is missing
          choco | 'topK': null | unless 'quantizeBits' is
          choco | 'topK': 3 | from 1 to 2
          beer | 'topK': 1 | as 'quantizeBits' is given
          beer | 'quantizeBits': 1 | from 2 to 16
          diging | 'penalty': 1 | diging does not take it
          diging | 'topK': 1 | diging cannot compress
          diging | 'quantizeBits': 4 | diging cannot compress
          diging | 'communicates': [true, true, true] | diging cannot take local steps
          diging | 'lostMessages': [[], [], []] | diging cannot bear lost messages
          diging | 'downLinks': [[]] | for each iteration
          diging | 'downLinks': [[0, 1], [], []] | 'downLinks[0][0]' is 0
          diging | 'downLinks': [[[1, 1]], [], []] | two neighbours
          extra | 'downLinks': [[], [], []] | extra cannot bear links that fail
          r-fast | 'lostMessages': [[[0, 0]], [], []] | one that it sends to
          """)
  void badKeysForMessagesAreRefused(String method, String changes, String words)
      throws IOException {
    Run.with(COMMANDS, "replay", threeIterations(method, changes)).assertRefused(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'version': 2 | 'version' is 2
          'method': 'sgd' | no method 'sgd'
          'method': 'newton' | which newton is not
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

  @Test
  void keysThatDoNothingAreNamed() throws IOException {
    Run run =
        Run.with(
            COMMANDS,
            "replay",
            small("'classes': 3, 'expected': {'x': [[1.875, 0.125], [0.625, 0.375]], 'Y': 0}"));
    assertTrue(run.json().get("passed").asBoolean());
    assertTrue(run.err().contains("'classes'") && run.err().contains("'expected.Y'"), run.err());
  }

  @Test
  void aLoneGossipIsNotBlamedForTheWeights() throws IOException {
    Path file =
        small(
            "'method': 'gsgt', 'blockSizes': null, 'blocks': null, 'contacts': [[0, 0]], 'weights':"
                + " [[0, 1], [1, 0]]");
    Run.with(COMMANDS, "replay", file).assertRefused("positive on the diagonal");
  }
}
