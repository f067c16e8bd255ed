package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.io.StringReader;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that releases wrote. They must never be written again, and must always resume. */
class ReleasedCheckpointsTest {
  private static final Path RESOURCES = Path.of("src/test/resources");
  private static final int SAVED_AT = 7;
  private static final int MORE = 13;

  static Stream<Path> ofRelease10() throws IOException {
    try (Stream<Path> files = Files.list(RESOURCES.resolve("checkpoints-1.0"))) {
      return files.sorted().toList().stream();
    }
  }

  @ParameterizedTest
  @MethodSource("ofRelease10")
  void thoseOfRelease10KeepTheirSteps(Path fixture) {
    String name = fixture.getFileName().toString();
    Method method = Method.of(name.substring(0, name.lastIndexOf('-')));
    Engine engine = name.endsWith("-deferred.ckpt") ? Engine.DEFERRED : Engine.EAGER;
    Supplier<SolverBuilder> builder = () -> CheckpointTest.builder().method(method).engine(engine);
    try (Solver resumed = builder.get().resume(fixture).build()) {
      // The defaults have changed since, so the unbroken run is given those that were saved.
      SolverBuilder given = builder.get().blocks(resumed.blocks());
      if (method.definition().takes(Feature.STEPS)) {
        given.steps(resumed.steps());
      }
      if (method.definition().takes(Feature.DAMPING)) {
        given.damping(resumed.damping());
      }
      assertEquals(method.usesBlocks() ? 3 : 1, resumed.blocks());
      resumed.run(MORE);
      // Not to the bit, as this machine's vectors may have another width.
      assertArrayEquals(
          Problems.stateAfter(given, SAVED_AT + MORE), Problems.state(resumed, 4), 1e-5);
    }
  }

  private static SolverBuilder on(Objective objective, Method method) {
    return Solver.builder(objective, Network.ring(4)).method(method);
  }

  /** Every method and every stored setting that release 1.0 lacks. */
  private static Map<String, SolverBuilder> runsOfRelease11() {
    Objective logistic = Problems.sparseLogistic(80, 6, 0.5);
    Objective inUnits = Problems.inUnits(80, 0.1, 1, 30, 1e3, 0.01, 5);
    Samples samples =
        Problems.samples(Arena.ofAuto(), Problems.rows(80, 6, 0.5), Storage.FLOAT, false);
    Map<String, SolverBuilder> runs = new TreeMap<>();
    for (String id :
        List.of(
            "extra",
            "acc-vr",
            "nids",
            "exact-diffusion",
            "r-fast",
            "admm",
            "choco",
            "beer",
            "proxskip")) {
      runs.put(id, on(logistic, Method.of(id)));
    }
    runs.put("given-steps", on(logistic, Method.ACC_VR).steps(Steps.constant(0.5)).batch(4));
    runs.put("scaling", on(inUnits, Method.AUTO));
    runs.put("even-blocks", on(inUnits, Method.DRBSGT).blocks(2).evenBlocks());
    runs.put("chebyshev", on(logistic, Method.DIGING).chebyshev(3));
    runs.put(
        "softmax", on(Problems.softmax(80, 4, 3, Storage.FLOAT, false).withL1(0.01), Method.AUTO));
    Objective sparseSoftmax = Problems.softmax(80, 4, 3, Storage.FLOAT, true);
    runs.put("sparse-softmax", on(sparseSoftmax.withL1(0.01), Method.ACC_VR));
    runs.put("sparse-softmax-saga", on(sparseSoftmax, Method.S_DIGING).batch(3));
    runs.put("huber", on(Objective.huber(samples, 0.5, 0.1), Method.S_DIGING).batch(3));
    runs.put(
        "balanced", on(Objective.squaredHinge(samples, 0.1).withBalancedClasses(), Method.DSGT));
    runs.put("hosts-loss", on(Problems.hostsLogistic(samples, 0.1), Method.NIDS));
    runs.put("link-failures", on(logistic, Method.DRBSGT).linkFailures(0.3));
    runs.put("message-loss", on(logistic, Method.R_FAST).messageLoss(0.3));
    runs.put("top", on(logistic, Method.BEER).compression(Compression.top(2)).consensusStep(0.2));
    runs.put("random", on(logistic, Method.CHOCO).compression(Compression.random(2)));
    runs.put("local-steps", on(logistic, Method.PROXSKIP).localSteps(3));
    return runs;
  }

  /** Every method, objective and stored state that release 1.1 lacks. */
  private static Map<String, SolverBuilder> runsOfRelease12() {
    Objective logistic = Problems.sparseLogistic(80, 6, 0.5);
    Samples samples =
        Problems.samples(Arena.ofAuto(), Problems.rows(80, 6, 0.5), Storage.FLOAT, false);
    double[] counts = IntStream.range(0, 80).mapToDouble(row -> row * row % 7).toArray();
    double[] eighths = Arrays.stream(counts).map(count -> count / 8).toArray();
    Objective quadratic =
        Objective.quadratic(
            IntStream.range(0, 4)
                .mapToObj(
                    agent ->
                        Samples.dense(
                            new double[][] {{2 + agent, 1, 0}, {1, 3, 1}, {0, 1, 2}},
                            new double[] {agent, -1, 2}))
                .toList(),
            0);
    Objective softmax = Problems.softmax(80, 4, 3, Storage.FLOAT, true);
    Map<String, SolverBuilder> runs = new TreeMap<>();
    runs.put("newton", on(logistic, Method.NEWTON));
    runs.put("newton-wide", on(Problems.sparseLogistic(80, 1100, 0.01), Method.NEWTON));
    runs.put("newton-lasso", on(logistic.withMu(0).withL1(0.01), Method.NEWTON));
    runs.put("newton-huber", on(Objective.huber(samples, 0.5, 0), Method.NEWTON));
    runs.put("newton-softmax", on(softmax, Method.NEWTON));
    runs.put(
        "newton-poisson",
        on(Objective.poisson(samples.withLabels(counts).withOffsets(eighths), 0), Method.NEWTON));
    runs.put("acc-vr", on(logistic, Method.ACC_VR));
    runs.put("auto", on(Problems.sparseLogistic(80, 150, 0.5), Method.AUTO));
    runs.put("sparse-softmax", on(softmax, Method.DSGT));
    runs.put("weighted", on(logistic.withRowWeights(counts).withBalancedClasses(), Method.EXTRA));
    runs.put("formed", on(Objective.squared(samples, 0.1), Method.EXTRA));
    runs.put("quadratic", on(quadratic, Method.DRBSGT_MEMORY).blocks(3));
    runs.put(
        "bounds",
        on(quadratic.withBounds(new double[] {0, 0, 0}, new double[] {1, 1, 0.5}), Method.NIDS));
    runs.put(
        "projection", on(quadratic.withProjection(x -> x[2] = Math.min(x[2], 0.5)), Method.NIDS));
    return runs;
  }

  private static Map<String, SolverBuilder> runsOf(String release) {
    return release.equals("1.1") ? runsOfRelease11() : runsOfRelease12();
  }

  /** Newton's method would be over by then, whatever it had read. */
  private static int orOneStep(int iterations, Solver solver) {
    return solver.method() == Method.NEWTON ? 1 : iterations;
  }

  static Stream<Arguments> ofLaterReleases() {
    return Stream.of("1.1", "1.2")
        .flatMap(
            release -> runsOf(release).keySet().stream().map(name -> Arguments.of(release, name)));
  }

  @ParameterizedTest
  @MethodSource("ofLaterReleases")
  void laterOnesEndWhereTheUnbrokenRunDid(String release, String name) throws IOException {
    Path folder = RESOURCES.resolve("checkpoints-" + release);
    Properties means = new Properties();
    means.load(new StringReader(Files.readString(folder.resolve("means.properties"))));
    double[] expected =
        Stream.of(means.getProperty(name).split(" ")).mapToDouble(Double::parseDouble).toArray();
    try (Solver resumed =
        runsOf(release).get(name).resume(folder.resolve(name + ".ckpt")).build()) {
      assertEquals(orOneStep(SAVED_AT, resumed), resumed.iteration());
      resumed.run(orOneStep(MORE, resumed));
      double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
      assertArrayEquals(expected, resumed.mean(), 1e-10 * size);
    }
  }

  /** Writes the files of the latest release to a new folder. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectory(Path.of(arguments[0]));
    List<String> means = new ArrayList<>();
    runsOfRelease12()
        .forEach(
            (name, builder) -> {
              try (Solver solver = builder.build()) {
                solver.run(orOneStep(SAVED_AT, solver));
                solver.save(folder.resolve(name + ".ckpt"));
                solver.run(orOneStep(MORE, solver));
                means.add(
                    name
                        + "="
                        + Arrays.stream(solver.mean())
                            .mapToObj(Double::toString)
                            .collect(Collectors.joining(" ")));
              }
            });
    Files.write(folder.resolve("means.properties"), means);
  }
}
