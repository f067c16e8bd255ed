package org.blocktrack.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;
import org.blocktrack.model.internal.text.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunReportTest {
  private static final String AWKWARD = "<b>\"R&D\" 100%s $1\u0001";

  private static Trace trace(double... values) {
    Trace trace = new Trace();
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      trace.add(new Trace.Point(k, k + 1, 2 * k, 0.1 * k, value, value, value, value, 0, k / 2));
    }
    return trace;
  }

  private static String page(Path folder, Map<String, Trace> traces) throws IOException {
    Path html = folder.resolve("report.html");
    List<Curve> curves = new ArrayList<>();
    traces.forEach(
        (label, trace) ->
            curves.add(
                new Curve(
                    Style.numbered(label, curves.size()),
                    List.of(trace),
                    Optional.of(new Optimum(0, 1e-9)),
                    0,
                    _ -> 0)));
    Page page =
        new Page(AWKWARD)
            .facts(Map.of(AWKWARD, AWKWARD))
            .table(List.of(List.of(AWKWARD), List.of(AWKWARD)));
    new RunReport(curves, false).addTo(page, "").write(html);
    return Files.readString(html);
  }

  @Test
  void usersTextStaysText(@TempDir Path folder) throws IOException {
    String page = page(folder, Map.of(AWKWARD, trace(1, 0.5)));
    assertFalse(page.contains("<b>"));
    assertTrue(page.contains("<h1>&lt;b&gt;&quot;R&amp;D&quot; 100%s $1\uFFFD</h1>"));
  }

  @Test
  void noOddValueReachesACoordinate(@TempDir Path folder) throws IOException {
    double infinity = Double.POSITIVE_INFINITY;
    for (Trace odd :
        List.of(trace(), trace(1), trace(0, 0), trace(Double.NaN), trace(1, 1e308, infinity))) {
      String page = page(folder, Map.of("odd", odd));
      assertFalse(page.contains("NaN") || page.contains("Infinity"), page);
      assertEquals(3, page.split("aria-label=\"[^\"]* against seconds", -1).length - 1);
    }
  }

  @Test
  void aChartThatRepeatsAnotherIsLeftOut(@TempDir Path folder) throws IOException {
    String page = page(folder, Map.of("one", trace(8, 4, 2, 1)));
    assertEquals(
        List.of("iterations", "seconds in steps", "bytes sent", "rounds"),
        Pattern.compile("aria-label=\"gap against ([^\"]*)")
            .matcher(page)
            .results()
            .map(match -> match.group(1))
            .toList());
    assertTrue(page.contains("against numbers sent as against iterations"), page);
  }

  @Test
  void aDivergedRunIsMarkedAndDoesNotSetTheScale(@TempDir Path folder) throws IOException {
    String page = page(folder, Map.of("good", trace(1, 0.1), "bad", trace(1, 1e50, 1e200)));
    assertTrue(page.contains("bad (× blew up)"));
    assertFalse(page.contains("good (×") || page.contains("<tspan"));
  }

  @Test
  void aGapEndsAtTheAccuracyOfTheOptimum(@TempDir Path folder) throws IOException {
    assertFalse(page(folder, Map.of("above", trace(1, 1e-3))).contains(">accuracy of f*<"));
    String page = page(folder, Map.of("below", trace(1, 1e-3, 1e-12, -1e-12, 0)));
    assertTrue(page.contains(">accuracy of f*<"));
    String firstLine = page.split("<polyline points=\"", -1)[1].split("\"", -1)[0];
    assertEquals(3, firstLine.split(" ", -1).length);
  }

  @Test
  void aTrialThatHasStoppedStaysInTheMean() {
    List<Sample> samples =
        new Curve(Style.numbered("", 0), List.of(trace(8, 2), trace(8, 6, 4, 1)))
            .series(Clock.of(Quantity.ITERATION), Trace.Point::objective)
            .samples();
    assertEquals(List.of(0.0, 1.0, 1.5, 2.0), samples.stream().map(Sample::x).toList());
    assertEquals(List.of(8.0, 4.0, 3.0, 1.5), samples.stream().map(Sample::y).toList());
  }

  @Test
  void aBandStaysAboveZeroWhereStudentsIntervalDoesNot() {
    Sample last =
        new Curve(Style.numbered("", 0), List.of(trace(1), trace(2), trace(9)))
            .series(Clock.of(Quantity.ITERATION), Trace.Point::objective)
            .samples()
            .getLast();
    // The tabulated 97.5% point for 2 degrees of freedom is 4.302653.
    double half = 4.302653 * Math.sqrt(19 / 3.0);
    assertEquals(4 - half, Interval.of(Interval.USUAL_LEVEL, new double[] {1, 2, 9}).low(), 1e-5);
    assertEquals(4 * Math.exp(-half / 4), last.low(), 1e-5);
    assertEquals(4 * Math.exp(half / 4), last.high(), 1e-4);
  }

  @Test
  void theLinesOfAFactStayApart(@TempDir Path folder) throws IOException {
    Path html = folder.resolve("page.html");
    new Page("").facts(Map.of("Data", "one\ntwo")).write(html);
    assertTrue(Files.readString(html).matches("(?s).*dd \\{[^}]*pre-line.*<dd>one\ntwo</dd>.*"));
  }

  @Test
  void aLineEndsWhereItLeavesTheChart() {
    List<Sample> samples =
        List.of(new Sample(1, 0), new Sample(2, 1), new Sample(3, 1e9), new Sample(4, 1e12));
    Style style = Style.numbered("bad", 0);
    Chart chart = new Chart("", "x", "y", List.of(new Series(style, samples, true)));
    assertTrue(chart.draw(List.of(style)).toString().matches("(?s).*points=\"\\S+ \\S+\" fill.*"));
  }

  @Test
  void aFigureIsWellFormedAndItsLinesDiffer(@TempDir Path folder) throws Exception {
    List<Sample> samples = List.of(new Sample(0, 1), new Sample(1, 0.5, -0.1, 1.1));
    List<Series> lines =
        IntStream.range(0, 24)
            .mapToObj(place -> new Series(Style.numbered(AWKWARD, place), samples, false))
            .toList();
    Path svg = folder.resolve("figure.svg");
    new Figure(AWKWARD, 1, List.of(new Chart(AWKWARD, "x", "y", lines))).write(svg);
    var image = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(svg.toFile());
    assertEquals(24, image.getElementsByTagName("polygon").getLength());
    assertEquals(
        24,
        lines.stream()
            .map(
                s ->
                    s.style().marker(0, 0).toString().replace(s.style().paint(), "")
                        + s.style().pattern())
            .distinct()
            .count());
  }

  @Test
  void aMissingFolderIsBadInput(@TempDir Path folder) {
    assertThrows(BadInputException.class, () -> page(folder.resolve("absent"), Map.of()));
  }
}
