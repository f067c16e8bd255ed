package org.blocktrack.internal.rule;

/** A method whose agents each hold their own rows of X and Y, which a rule moves by steps. */
public abstract class SteppingMethod extends Definition {
  protected SteppingMethod(String id, Scope scope) {
    super(id, scope);
  }

  /** The update rule, on one solver's state. */
  public abstract Rule rule(Rule.Parts parts);

  public abstract DefaultSteps defaultSteps(Conditioning problem);
}
