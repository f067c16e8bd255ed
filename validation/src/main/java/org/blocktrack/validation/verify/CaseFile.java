package org.blocktrack.validation.verify;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Graphs;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Mixing;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.Weighting;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A case in the replay format, which docs/verify.md describes. */
final class CaseFile {
  private static final Set<String> KEYS =
      Set.of(
          "version",
          "source",
          "method",
          "loss",
          "classes",
          "huberDelta",
          "rowWeights",
          "balanced",
          "freeIntercept",
          "mu",
          "features",
          "labels",
          "owners",
          "weights",
          "trackerWeights",
          "x0",
          "iterations",
          "steps",
          "blockSizes",
          "blocks",
          "batches",
          "contacts",
          "l1",
          "box",
          "damping",
          "mixingRounds",
          "chebyshevRounds",
          "penalty",
          "relaxation",
          "consensusStep",
          "dualStep",
          "topK",
          "quantizeBits",
          "communicates",
          "downLinks",
          "lostMessages",
          "expected");
  private static final Map<String, String> OF_ONE_LOSS =
      Map.of("classes", "softmax", "huberDelta", "huber");
  private static final List<String> MATRICES = List.of("x", "y");
  private static final int MOST_CLASSES = 10_000;
  private static final int MOST_ITERATIONS = 10_000_000;

  private final CaseField root;
  private final Definition method;
  private final Mixing mixing;
  private final LinearProblem problem;
  private final int agents;
  private final int iterations;

  private CaseFile(CaseField root) {
    this.root = root;
    CaseField version = root.get("version");
    version.require(version.numberOr(1) == 1, "1, the only version that this release reads");
    method = KernelCase.definition(root.get("method").text());
    root.get("method")
        .require(
            method instanceof SteppingMethod,
            "a method whose steps are given, which newton is not");
    mixing = readMixing();
    agents = mixing.x(0).length;
    problem = readProblem();
    iterations = root.get("iterations").whole(0, MOST_ITERATIONS);
  }

  static CaseFile read(Path file) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInputException("There is no such file. Give the path of a case in JSON.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      JsonNode node =
          JsonMapper.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .build()
              .readTree(in);
      if (!node.isObject()) {
        throw new BadInputException(
            "A case must be one JSON object. See 'blocktrack replay --help'.");
      }
      return new CaseFile(new CaseField(node, ""));
    } catch (JacksonException e) {
      String where =
          e.getLocation() == null
              ? ""
              : " at line "
                  + e.getLocation().getLineNr()
                  + ", column "
                  + e.getLocation().getColumnNr();
      throw new BadInputException("Mend the JSON" + where + ": " + e.getOriginalMessage(), e);
    }
  }

  /** Those that are unknown, or belong to another loss. */
  List<String> ignoredKeys() {
    String loss = root.get("loss").text();
    return Stream.concat(
            root.node().propertyNames().stream()
                .filter(
                    key ->
                        !KEYS.contains(key) || !OF_ONE_LOSS.getOrDefault(key, loss).equals(loss)),
            root.get("expected").node().propertyNames().stream()
                .filter(key -> !MATRICES.contains(key) && !key.equals("source"))
                .map(key -> "expected." + key))
        .toList();
  }

  Case run() {
    ParametersReader parameters =
        new ParametersReader(root, method, problem.width(), this::network);
    return new Case(
        method.id(),
        problem,
        mixing,
        perAgent(root.get("x0")),
        parameters.steps(iterations),
        new ChoicesReader(root, method, problem, mixing, iterations).read(),
        new TrafficReader(root, method, mixing, iterations).read(),
        parameters.read());
  }

  Network network() {
    return mixing.period() > 1
        ? Network.varying(mixing.forX())
        : Network.of(mixing.x(0), mixing.y(0));
  }

  /** The matrices given under "expected": x, y, both or neither. */
  Map<String, double[][]> expected() {
    CaseField expected = root.get("expected");
    Map<String, double[][]> matrices = new LinkedHashMap<>();
    for (String key : MATRICES) {
      if (expected.get(key).present()) {
        matrices.put(key, perAgent(expected.get(key)));
      }
    }
    expected.require(!expected.present() || !matrices.isEmpty(), "an object with x, y or both");
    return matrices;
  }

  private double[][] perAgent(CaseField field) {
    return field.matrix(agents, "agent", problem.width(), "feature");
  }

  private Mixing readMixing() {
    CaseField weights = root.get("weights");
    CaseField tracker = root.get("trackerWeights");
    boolean listed = weights.node().path(0).path(0).isArray();
    List<CaseField> matrices = listed ? weights.items(CaseField.ANY, "round") : List.of(weights);
    int size = matrices.getFirst().items(CaseField.ANY, "agent").size();
    List<double[][]> rounds =
        matrices.stream().map(matrix -> matrix.matrix(size, "agent", size, "agent")).toList();
    if (rounds.size() > 1) {
      tracker.require(!tracker.present(), "left out when the weights vary");
      return new Mixing(rounds, rounds);
    }
    double[][] w = rounds.getFirst();
    if (tracker.present()) {
      return Mixing.of(w, tracker.matrix(size, "agent", size, "agent"));
    }
    // Push-sum never reads R, but a network needs one on the same links.
    return Mixing.of(
        method.sendsBlocks() ? Graphs.byDegree(size, (i, j) -> w[j][i] > 0).x(0) : w, w);
  }

  private LinearProblem readProblem() {
    List<CaseField> rows = root.get("features").items(CaseField.ANY, "row");
    int width = rows.getFirst().items(CaseField.ANY, "feature").size();
    CaseField weights = root.get("rowWeights");
    Weighting weighting =
        new Weighting(
            weights.present() ? weights.numbers(rows.size(), "row") : new double[0],
            root.get("balanced").isTrue());
    return LinearProblem.of(
            readLoss(),
            root.get("mu").notNegative(),
            root.get("features").matrix(rows.size(), "row", width, "feature"),
            root.get("labels").numbers(rows.size(), "row"),
            root.get("owners").wholes(rows.size(), "row", 0, agents - 1),
            agents)
        .with(weighting, root.get("freeIntercept").isTrue());
  }

  private RowLoss readLoss() {
    CaseField loss = root.get("loss");
    loss.require(RowLoss.NAMES.contains(loss.text()), "one of " + String.join(", ", RowLoss.NAMES));
    return new RowLoss(
        loss.text(),
        loss.text().equals("softmax") ? root.get("classes").whole(2, MOST_CLASSES) : 1,
        root.get("huberDelta").numberOr(1));
  }
}
