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
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.params.ParameterizedTest;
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

  static Stream<String> ofRelease11() {
    return runsOfRelease11().keySet().stream();
  }

  @ParameterizedTest
  @MethodSource("ofRelease11")
  void thoseOfRelease11EndWhereItsUnbrokenRunDid(String name) throws IOException {
    Path folder = RESOURCES.resolve("checkpoints-1.1");
    Properties means = new Properties();
    means.load(new StringReader(Files.readString(folder.resolve("means.properties"))));
    double[] expected =
        Stream.of(means.getProperty(name).split(" ")).mapToDouble(Double::parseDouble).toArray();
    try (Solver resumed =
        runsOfRelease11().get(name).resume(folder.resolve(name + ".ckpt")).build()) {
      assertEquals(SAVED_AT, resumed.iteration());
      resumed.run(MORE);
      double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
      assertArrayEquals(expected, resumed.mean(), 1e-10 * size);
    }
  }

  /** Writes the files of a release to a new folder. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectory(Path.of(arguments[0]));
    List<String> means = new ArrayList<>();
    runsOfRelease11()
        .forEach(
            (name, builder) -> {
              try (Solver solver = builder.build()) {
                solver.run(SAVED_AT);
                solver.save(folder.resolve(name + ".ckpt"));
                solver.run(MORE);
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
