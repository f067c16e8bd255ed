package org.blocktrack.bench;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.blocktrack.Engine;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.report.Table;
import org.blocktrack.bench.suite.Suites;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.PublicSet;
import org.blocktrack.bench.workload.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BenchCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int run(String... arguments) {
    return BenchCommand.run(new PrintWriter(out, true), new PrintWriter(err, true), arguments);
  }

  @Test
  void everyRowHasANameOfItsOwnAndItsBaselinesExist() {
    for (Suite suite : Suites.suites(Path.of(""))) {
      List<String> rows = new ArrayList<>();
      List<String> baselines = new ArrayList<>();
      for (RowGroup group : suite.groups()) {
        for (RowSpec spec : group.specs()) {
          assertFalse((group.name() + spec.name()).contains("/"), spec.name());
          assertTrue(spec.target() == null || !spec.baselines().isEmpty(), spec.name());
          rows.add(Table.key(group, spec.name()));
          spec.baselines().forEach(name -> baselines.add(Table.key(group, name)));
        }
      }
      assertEquals(rows.size(), Set.copyOf(rows).size(), suite.name());
      assertTrue(rows.containsAll(baselines), suite.name());
    }
  }

  @Test
  void aRowKeepsItsOwnNeedsBesideItsGroups() {
    RowSpec row =
        RowSpec.of("row", _ -> TimedStep.of(() -> {})).unless(() -> Optional.of("a tool"));
    RowGroup group = RowGroup.of("group", row).unless(Optional::empty);
    assertEquals(Optional.of("a tool"), group.specs().getFirst().missing().get());
  }

  @Test
  void softmaxIsSkippedWithoutTheTestImages(@TempDir Path data) throws IOException {
    PublicSet mnist = PublicSet.mnist(data);
    Files.createDirectory(data.resolve("mnist"));
    Files.createFile(mnist.path());
    Files.createFile(data.resolve(PublicSet.DIGIT_LABELS));
    RowGroup softmax =
        Suites.named("processes", data).groups().stream()
            .filter(group -> group.name().equals("MNIST, softmax"))
            .findFirst()
            .orElseThrow();
    for (RowSpec spec : softmax.specs()) {
      assertTrue(spec.missing().get().orElseThrow().contains("t10k-images"), spec.name());
    }
  }

  @Test
  void iterationsAreDealtOutInTurn() {
    assertEquals(List.of(1, 4), GroupRunner.turnsOf(List.of(0, 1, 2, 3, 4, 5), 1, 3));
  }

  @Test
  void patternsPickRows() {
    assertEquals(0, run("--list", "--suite", "steps,threads", "A float", "-e", "DSGT", "-i", "2"));
    assertEquals(
        List.of("steps/A float/DRBSGT", "threads/A float/1 thread", "threads/A float/2 threads"),
        out.toString().lines().toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--suite nope",
        "--suite",
        "--data no-such",
        "--nope",
        "-f 0",
        "-t 2",
        "-i x",
        "(",
        "nope"
      })
  void badInputGetsOneLine(String arguments) {
    assertEquals(2, run(("--list " + arguments).split(" ", -1)));
    assertEquals(1, err.toString().lines().count(), err.toString());
    assertEquals("", out.toString());
  }

  @Test
  void everyPhaseRunsOnTheKernelAsItIs() {
    try (DataCache cache = new DataCache();
        Solver phased = Workload.C.on(Engine.EAGER).build(cache);
        Solver whole = Workload.C.on(Engine.EAGER).build(cache)) {
      Internals.mixing(phased).run();
      Internals.gradient(phased).run();
      Internals.tracking(phased).run();
      whole.step();
      assertArrayEquals(whole.x(2), phased.x(2));
      assertArrayEquals(whole.y(2), phased.y(2));
    }
  }

  @Test
  void patternsForRowsDoNotExcludeTheBenchmarkItself() {
    assertEquals(
        List.of(), new JmhArguments(List.of("-e", "step"), false, "").options().getExcludes());
  }
}
