package org.blocktrack.validation.reproduce;

import org.blocktrack.Steps;

/** The steps γ/(k + Γ). */
record StepSchedule(double gamma, double offset) {
  static final StepSchedule PAPER = new StepSchedule(10, 10_000);

  Steps schedule() {
    return Steps.diminishing(gamma, offset);
  }

  double first() {
    return gamma / offset;
  }
}
