package org.blocktrack.internal.rule;

import org.blocktrack.internal.engine.MixingPass;

/** A rule in which all agents draw, and then move by one round of mixing. */
public class MixingRule extends Rule {
  private final MixingPass pass;

  public MixingRule(Parts parts, MixingPass pass) {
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
