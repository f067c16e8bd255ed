package org.blocktrack.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceTest {
  private static final List<Long> MARKS = List.of(0L, 1L, 2L, 3L, 5L, 7L, 10L, 15L, 20L, 30L, 33L);

  private static Solver solver(double step) {
    Samples samples =
        Samples.dense(new double[][] {{1, 2}, {3, -1}, {0, 1}}, new double[] {1, -1, 2});
    return Solver.builder(Objective.squared(samples, 0.1), Network.path(3))
        .steps(Steps.constant(step))
        .build();
  }

  private static List<Long> iterations(Trace trace) {
    return trace.points().stream().map(Trace.Point::iteration).toList();
  }

  @Test
  void recordsTheMarksAndTheEndOnce() {
    Trace trace = new Trace();
    try (Solver solver = solver(0.05)) {
      solver.run(33, 0, trace);
      trace.record(solver);
      trace.record(solver);
      assertEquals(MARKS, iterations(trace));
      assertEquals(solver.metrics().objective(), trace.points().getLast().objective());
      assertEquals(solver.numbersSent(), trace.points().getLast().numbersSent());
      assertEquals(solver.bytesSent(), trace.points().getLast().bytesSent());
      assertEquals(solver.rounds(), trace.points().getLast().rounds());
      assertFalse(trace.blewUp());
    }
  }

  @Test
  void extraCallsAddNoPoints() {
    Trace trace = new Trace();
    try (Solver solver = solver(0.05)) {
      solver.run(33, 0, running -> Math.min(1, trace.observe(running)));
      trace.record(solver);
    }
    assertEquals(MARKS, iterations(trace));
    assertEquals(Long.MAX_VALUE, Trace.markAfter(Long.MAX_VALUE - 1));
  }

  @Test
  void noticesDivergence() {
    Trace trace = new Trace();
    try (Solver solver = solver(50)) {
      solver.run(1000, 0, trace);
      trace.record(solver);
    }
    assertTrue(trace.blewUp());
  }

  @Test
  void csvKeepsEveryDigitAndDefusesFormulas(@TempDir Path folder) throws IOException {
    Trace trace = new Trace();
    trace.add(new Trace.Point(7, 1.5, 2, 0.25, 0.1 + 0.2, 1e-9, Double.NaN, 0, 16, 3));
    String header =
        "iteration,gradientWork,numbersSent,seconds,objective,gradientNorm,gapBound,consensus,bytesSent,rounds";
    String row = "7,1.5,2.0,0.25,0.30000000000000004,1.0E-9,NaN,0.0,16.0,3";
    Path file = folder.resolve("trace.csv");
    trace.writeCsv(file, Map.of());
    assertEquals(List.of(header, row), Files.readAllLines(file));
    Csv.write(file, List.of(Map.of("method", "=SUM(1,2)")));
    assertEquals(List.of("method", "\"'=SUM(1,2)\""), Files.readAllLines(file));
  }
}
