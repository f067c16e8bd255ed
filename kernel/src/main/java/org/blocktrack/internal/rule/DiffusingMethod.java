package org.blocktrack.internal.rule;

import org.blocktrack.internal.engine.Sending;

/** A method whose rule sends a matrix of its own, so that X and Y never travel. */
public abstract class DiffusingMethod extends SteppingMethod {
  protected DiffusingMethod(String id, Scope scope) {
    super(id, scope);
  }

  @Override
  public abstract DiffusionRule rule(Rule.Parts parts);

  @Override
  public final Sending sending() {
    return Sending.NEVER;
  }
}
