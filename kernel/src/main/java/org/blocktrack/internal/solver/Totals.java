package org.blocktrack.internal.solver;

import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.rule.Rule;

/** What all ranks have done so far. */
public record Totals(double work, double numbers, double bytes) {
  /** Collective. All three are summed, so that ranks may ask for them in any order. */
  public static Totals of(Iteration iteration, Exchange exchange) {
    Rule rule = iteration.rule();
    return new Totals(
        exchange.sum(iteration.oracle().work()),
        exchange.sum(rule.numbersSent()),
        exchange.sum(rule.bytesSent()));
  }
}
