package org.blocktrack.internal.rule;

/**
 * What a method chooses when the host does not, as docs/contributing/default-steps.md explains.
 *
 * @param gamma the constant step, or γ in γ/(k + Γ)
 * @param offset Γ, or 0 for a constant step
 * @param damping 0 for a method without one
 */
public record DefaultSteps(double gamma, double offset, double damping) {
  public static DefaultSteps constant(double gamma) {
    return new DefaultSteps(gamma, 0, 0);
  }

  public StepSchedule schedule() {
    return offset == 0 ? StepSchedule.constant(gamma) : StepSchedule.diminishing(gamma, offset);
  }
}
