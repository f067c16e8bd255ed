package org.blocktrack.cli.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scale: logarithmic if no value is negative and they span more than a power of ten, and
 * otherwise linear. A logarithmic scale keeps a place of its own for 0, below a gap.
 */
record Axis(boolean logarithmic, boolean zeroApart, double low, double high) {
  /** A labelled place, from 0 to 1 along the axis. */
  record Tick(double place, Markup label) {}

  private static final double ZERO_PLACE = 0.03;
  private static final double AFTER_ZERO = 0.14;
  private static final double MARGIN = 0.04;
  private static final int MOST_TICKS = 6;

  /** Values beyond these are drawn as 0 or at the edge, so that no arithmetic overflows. */
  private static final double SMALLEST = 1e-300;

  private static final double LARGEST = 1e300;

  static Axis covering(double... values) {
    if (Arrays.stream(values).anyMatch(value -> value < -SMALLEST && Double.isFinite(value))) {
      return linear(values);
    }
    double[] finite =
        Arrays.stream(values)
            .filter(Double::isFinite)
            .map(value -> value < SMALLEST ? 0 : Math.min(value, LARGEST))
            .toArray();
    DoubleSummaryStatistics positive = Arrays.stream(finite).filter(v -> v > 0).summaryStatistics();
    if (positive.getCount() == 0) {
      return padded(false, false, 0, 1);
    }
    boolean zero = positive.getCount() < finite.length;
    double most = positive.getMax();
    if (most > 10 * positive.getMin()) {
      return padded(true, zero, Math.log10(positive.getMin()), Math.log10(most));
    }
    return linear(zero ? 0 : positive.getMin(), most);
  }

  static Axis linear(double[] values) {
    DoubleSummaryStatistics all =
        Arrays.stream(values)
            .filter(Double::isFinite)
            .map(value -> Math.clamp(value, -LARGEST, LARGEST))
            .summaryStatistics();
    return Math.max(-all.getMin(), all.getMax()) > SMALLEST
        ? linear(all.getMin(), all.getMax())
        : linear(0, 1);
  }

  private static Axis linear(double least, double most) {
    // Labels stay short even if the values differ only in their last digits.
    double widening = most - least < 1e-3 * Math.abs(most) ? 1e-3 * Math.abs(most) : 0;
    return padded(false, false, least - widening, most + widening);
  }

  private static Axis padded(boolean logarithmic, boolean zeroApart, double low, double high) {
    double margin = MARGIN * (high - low);
    return new Axis(logarithmic, zeroApart, low - margin, high + margin);
  }

  /** From 0 to 1 along the axis; values beyond it are at its ends. */
  double place(double value) {
    if (logarithmic && value < SMALLEST) {
      return zeroApart ? ZERO_PLACE : 0;
    }
    double start = zeroApart ? AFTER_ZERO : 0;
    double share = ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
    return start + (1 - start) * Math.clamp(share, 0, 1);
  }

  /** Where the scale is broken between 0 and the rest. */
  static double gapPlace() {
    return (ZERO_PLACE + AFTER_ZERO) / 2;
  }

  List<Tick> ticks() {
    List<BigDecimal> values = logarithmic ? powers() : multiples();
    boolean plain =
        values.stream()
            .mapToDouble(value -> Math.abs(value.doubleValue()))
            .allMatch(value -> value == 0 || (value >= 1e-3 && value < 1e5));
    List<Tick> ticks = new ArrayList<>();
    if (zeroApart) {
      ticks.add(new Tick(ZERO_PLACE, label(BigDecimal.ZERO, true)));
    }
    values.forEach(value -> ticks.add(new Tick(place(value.doubleValue()), label(value, plain))));
    return ticks;
  }

  private List<BigDecimal> powers() {
    int stride = (int) Math.ceil((high - low) / MOST_TICKS);
    List<Integer> digits =
        high - low < 1.5 ? List.of(1, 2, 5) : high - low < 2 ? List.of(1, 3) : List.of(1);
    return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
        .filter(exponent -> exponent % stride == 0)
        .boxed()
        .flatMap(exponent -> digits.stream().map(digit -> BigDecimal.valueOf(digit, -exponent)))
        .filter(value -> inside(Math.log10(value.doubleValue())))
        .toList();
  }

  private boolean inside(double position) {
    return position >= low && position <= high;
  }

  private List<BigDecimal> multiples() {
    double least = (high - low) / (MOST_TICKS - 1);
    int exponent = (int) Math.floor(Math.log10(least));
    BigDecimal step =
        IntStream.of(1, 2, 5, 10, 20)
            .mapToObj(digit -> BigDecimal.valueOf(digit, -exponent))
            .filter(candidate -> candidate.doubleValue() >= least)
            .findFirst()
            .orElseThrow();
    int first = (int) Math.ceil(low / step.doubleValue());
    return IntStream.rangeClosed(first, (int) Math.floor(high / step.doubleValue()))
        .mapToObj(count -> step.multiply(BigDecimal.valueOf(count)))
        .toList();
  }

  private static Markup label(BigDecimal value, boolean plain) {
    BigDecimal shortest = value.stripTrailingZeros();
    if (plain || value.signum() == 0) {
      return new Markup().add("%s", shortest.toPlainString());
    }
    int exponent = shortest.precision() - shortest.scale() - 1;
    String mantissa = shortest.scaleByPowerOfTen(-exponent).toPlainString();
    return new Markup()
        .add(
            "%s10<tspan dy=\"-5\" font-size=\"10\">%s</tspan>",
            mantissa.equals("1") ? "" : mantissa + "·",
            Integer.toString(exponent).replace('-', '−'));
  }
}
