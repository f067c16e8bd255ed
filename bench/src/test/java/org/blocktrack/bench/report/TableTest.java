package org.blocktrack.bench.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.junit.jupiter.api.Test;

class TableTest {
  private static Timing timing(double memory, double... seconds) {
    List<Timing.Turn> turns =
        Arrays.stream(seconds).mapToObj(each -> new Timing.Turn(each, 100, 7_000)).toList();
    return new Timing(turns, 7_000, new TimedStep.Details(4e6, memory, "", true));
  }

  private static RowSpec spec(String name) {
    return RowSpec.of(name, _ -> TimedStep.untimed("unused"));
  }

  private static Table table(Map<String, Timing> timings, RowSpec... specs) {
    Suite suite =
        new Suite("peers", "Title", "Note.", 1, 3, List.of(RowGroup.of("A float", specs)));
    Map<String, Timing> keyed = new HashMap<>();
    timings.forEach((row, timing) -> keyed.put("A float/" + row, timing));
    return Table.of(suite, keyed, Map.of("A float/absent", "skipped: needs it"));
  }

  @Test
  void theIntervalIsStudentsOnLogarithms() {
    // The logarithms are 0, 1 and 2: mean 1, deviation 1. Tables give t(2) = 4.302653.
    Estimate estimate = Estimate.of(new double[] {1, Math.E, Math.E * Math.E});
    assertEquals(Math.E, estimate.value(), 1e-12);
    assertEquals(1 + 4.302653 / Math.sqrt(3), Math.log(estimate.high()), 1e-6);
    assertEquals(1 - 4.302653 / Math.sqrt(3), Math.log(estimate.low()), 1e-6);
    assertEquals("2.00", Markdown.withError(Estimate.of(new double[] {2}), 1, ""));
  }

  @Test
  void noiseThatHitsBothRowsOfARoundCancels() {
    Estimate ratio = Estimate.ratio(new double[] {3, 30, 6}, new double[] {1, 10, 2});
    assertEquals(3, ratio.value(), 1e-12);
    assertEquals(0, ratio.error(), 1e-12);
  }

  @Test
  void aRowIsComparedWithTheFastestOfItsBaselines() {
    Table table =
        table(
            Map.of("slow", timing(0, 8, 8), "fast", timing(0, 2, 2), "auto", timing(0, 3, 3)),
            spec("auto").over("slow", "fast").withTarget(Target.atMost(1.15)));
    RowResult result = table.results().getFirst();
    assertEquals("fast", result.comparison().baseline());
    assertEquals(1.5, result.comparison().time().value(), 1e-12);
    assertEquals("≤ 1.15 MISSED", Markdown.target(result));
  }

  @Test
  void verdictsHeedTheIntervalTheMemoryAndMissingRows() {
    Table table =
        table(
            Map.of(
                "base", timing(10, 1, 1, 1),
                "close", timing(0, 3, 4, 5),
                "heavy", timing(130, 9, 9, 9),
                "light", timing(110, 9, 9, 9)),
            spec("close").over("base").withTarget(Target.atLeast(3.5)),
            spec("heavy").over("base").withTarget(Target.atMost(12)),
            spec("light").over("base").withTarget(Target.atMost(12)),
            spec("base").over("absent").withTarget(Target.atLeast(1)),
            spec("absent"));
    assertEquals(
        List.of("≥ 3.5 met?", "≤ 12 MISSED", "≤ 12 met", "≥ 1 not measured", ""),
        table.results().stream().map(Markdown::target).toList());
    assertTrue(Markdown.of(table).contains("skipped: needs it"));
    Report report = new Report();
    report.add(table);
    assertTrue(report.summary().contains("2 met, 1 missed, 1 not measured"), report.summary());
  }

  @Test
  void ratesAndAllocationAreByTheStep() {
    assertEquals(2, timing(0, 1e-3, 4e-3).gigabytesASecond(), 1e-12);
    assertEquals(0, timing(0, 1e-3).allocated());
    List<Timing.Turn> turns =
        DoubleStream.of(9_400, 900_000, 9_400)
            .mapToObj(all -> new Timing.Turn(1, 100, all))
            .toList();
    assertEquals(24, new Timing(turns, 7_000, new TimedStep.Details(0, 0, "", true)).allocated());
  }

  @Test
  void theChartIsXmlWithBarsInProportion() throws Exception {
    Table table =
        table(
            Map.of("Blocktrack", timing(0, 1e-4, 1e-4), "NumPy", timing(0, 4e-4, 4e-4)),
            spec("NumPy").over("Blocktrack"),
            spec("Blocktrack"),
            spec("absent"));
    String svg = new PeerChart(table).svg();
    var bars =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)))
            .getElementsByTagName("rect");
    IntFunction<Double> width =
        bar -> Double.valueOf(bars.item(bar).getAttributes().getNamedItem("width").getNodeValue());
    assertEquals(3, bars.getLength());
    assertEquals(4, width.apply(2) / width.apply(1), 0.01);
    assertTrue(svg.contains("400 µs (4.00×)"), svg);
  }
}
