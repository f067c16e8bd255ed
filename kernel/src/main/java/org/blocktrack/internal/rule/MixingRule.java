package org.blocktrack.internal.rule;

import org.blocktrack.internal.engine.MixingOrder;

/** A rule in which all agents draw, and then move by one round of mixing. */
public class MixingRule extends Rule {
  private final MixingOrder pass;

  public MixingRule(Parts parts, MixingOrder pass) {
    super(parts);
    this.pass = pass;
  }

  @Override
  public final void move(long k, double step) {
    drawAll(k + 1);
    mix(k, pass, step);
  }

  @Override
  public final boolean endsWithMixing() {
    return true;
  }
}
