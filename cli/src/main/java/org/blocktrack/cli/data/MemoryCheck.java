package org.blocktrack.cli.data;

import java.util.function.Supplier;
import org.blocktrack.OffHeap;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.data.input.MessageText;

/** Refusals for want of memory, with the figures. */
public final class MemoryCheck {
  static final String FEWER_ROWS = "use fewer with --rows, or spread them over machines with --mpi";

  private MemoryCheck() {}

  static void require(double bytes, String need, String mend) {
    long available = OffHeap.availableBytes();
    if (bytes > available) {
      throw new BadInputException(
          "%s %s of memory, and %s is available%s; %s"
              .formatted(
                  need,
                  MessageText.size(bytes),
                  MessageText.size((double) available),
                  OffHeap.isShared() ? " to each rank on this machine" : "",
                  mend));
    }
  }

  /** Runs a reading whose few large arrays (one line, one value a feature) may not fit the heap. */
  public static <T> T onHeap(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(Failures.lackOfMemory(name, e), e);
    }
  }
}
