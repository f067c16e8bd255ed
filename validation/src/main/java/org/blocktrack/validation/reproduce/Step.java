package org.blocktrack.validation.reproduce;

import org.blocktrack.Steps;

/** The steps γ/(k + Γ). */
record Step(double gamma, double offset) {
  static final Step PAPER = new Step(10, 10_000);

  Steps schedule() {
    return Steps.diminishing(gamma, offset);
  }

  double first() {
    return gamma / offset;
  }
}
