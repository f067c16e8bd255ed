package org.blocktrack.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class AxisTest {
  private static List<String> labels(Axis axis) {
    return axis.ticks().stream()
        .map(tick -> tick.label().toString().replaceAll("<tspan.*?>", "^").replace("</tspan>", ""))
        .toList();
  }

  @Test
  void labelsAreRound() {
    assertEquals(List.of("0.45", "0.5", "0.55", "0.6"), labels(Axis.covering(0.43, 0.62)));
    assertEquals(List.of("0", "1", "10", "100"), labels(Axis.covering(0, 1, 500)));
    assertEquals(List.of("10^−6", "3·10^−6", "10^−5"), labels(Axis.covering(7e-7, 2e-5)));
    assertEquals(List.of("1", "2", "5", "10"), labels(Axis.covering(0.9, 11)));
  }

  @Test
  void zeroLiesApartBelowTheSmallestValue() {
    Axis axis = Axis.covering(0, 1e-12, 1);
    assertTrue(axis.place(0) < Axis.gapPlace() && Axis.gapPlace() < axis.place(1e-12));
  }

  @Property(tries = 500, seed = "1")
  void anyRangeGetsAFewDistinctTicksAndKeepsItsOrder(
      @ForAll @DoubleRange(min = -330, max = 310) double exponent,
      @ForAll @DoubleRange(min = -17, max = 3) double logOfDecades,
      @ForAll boolean withZero) {
    double low = Math.pow(10, exponent);
    double high = Math.pow(10, exponent + Math.pow(10, logOfDecades));
    Axis axis = Axis.covering(low, high, withZero ? 0 : Double.NaN);
    List<String> labels = labels(axis);
    assertTrue(labels.size() >= 2 && labels.size() <= 8, labels::toString);
    assertEquals(labels.size(), labels.stream().distinct().count());
    assertTrue(0 <= axis.place(low) && axis.place(low) <= axis.place(high));
    assertTrue(axis.place(high) <= 1);
  }
}
