package org.blocktrack;

import java.util.Objects;
import java.util.function.LongToDoubleFunction;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.rule.StepSchedule;

/** The step sizes γ_k, for k from 0. */
public final class Steps {
  private final StepSchedule schedule;

  Steps(StepSchedule schedule) {
    this.schedule = schedule;
  }

  /**
   * {@return γ_k = γ}
   *
   * @param gamma positive
   */
  public static Steps constant(double gamma) {
    return new Steps(StepSchedule.constant(gamma));
  }

  /**
   * {@return γ_k = γ / (k + Γ), the paper's schedule}
   *
   * @param gamma γ, positive
   * @param offset Γ, positive
   */
  public static Steps diminishing(double gamma, double offset) {
    return new Steps(StepSchedule.diminishing(gamma, offset));
  }

  /**
   * {@return the host's own schedule}
   *
   * @param schedule gives γ_k, finite and not negative, and the same whenever it is asked for a k
   */
  public static Steps of(LongToDoubleFunction schedule) {
    Objects.requireNonNull(schedule, "schedule");
    return new Steps(
        new StepSchedule(
            k -> Require.notNegative(schedule.applyAsDouble(k), "Every step"), "custom"));
  }

  /**
   * {@return γ_k}
   *
   * @param iteration k
   */
  public double at(long iteration) {
    return schedule.at(iteration);
  }

  StepSchedule schedule() {
    return schedule;
  }

  /** {@return the schedule, rounded, for people} */
  @Override
  public String toString() {
    return schedule.description();
  }
}
