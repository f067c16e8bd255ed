package org.blocktrack.cli.report;

import java.util.function.Function;
import org.blocktrack.cli.report.Trace.Point;

/** What a trace records, with its name in files and on axes. Columns are in this order. */
public enum Quantity {
  ITERATION("iteration", "iterations", Point::iteration),
  GRADIENT_WORK("gradientWork", "gradient work (rows)", Point::gradientWork),
  NUMBERS_SENT("numbersSent", "numbers sent", Point::numbersSent),
  SECONDS("seconds", "seconds in steps", Point::seconds),
  OBJECTIVE("objective", "objective", Point::objective),
  GRADIENT_NORM("gradientNorm", "gradient norm", Point::gradientNorm),
  GAP_BOUND("gapBound", "bound on the gap", Point::gapBound),
  CONSENSUS("consensus", "consensus error", Point::consensus),
  BYTES_SENT("bytesSent", "bytes sent", Point::bytesSent),
  ROUNDS("rounds", "rounds", Point::rounds);

  private final String key;
  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // An accessor has no state.
  private final Function<Point, Number> accessor;

  Quantity(String key, String label, Function<Point, Number> accessor) {
    this.key = key;
    this.label = label;
    this.accessor = accessor;
  }

  public String key() {
    return key;
  }

  public String label() {
    return label;
  }

  public double of(Point point) {
    return cell(point).doubleValue();
  }

  public Number cell(Point point) {
    return accessor.apply(point);
  }
}
