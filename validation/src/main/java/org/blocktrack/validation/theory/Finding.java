package org.blocktrack.validation.theory;

import java.util.Locale;

/**
 * How one claim fared in one setting.
 *
 * @param measured the figure that decided it, which the detail explains
 */
public record Finding(String claim, String setting, Status status, double measured, String detail) {
  /** A claim that fails is laid at the paper's door only when the kernel is cleared. */
  public enum Status {
    HOLDS,
    PAPER_FAILS,
    KERNEL_FAULT;

    public String id() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** For a claim that is known to be true, so that only the kernel can break it. */
  static Finding ofKernel(
      String claim, String setting, boolean held, double measured, String detail) {
    return new Finding(claim, setting, held ? Status.HOLDS : Status.KERNEL_FAULT, measured, detail);
  }
}
