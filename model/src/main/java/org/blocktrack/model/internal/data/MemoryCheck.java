package org.blocktrack.model.internal.data;

import java.util.function.Supplier;
import org.blocktrack.OffHeap;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;

/** Refusals for want of memory, with the figures. */
public final class MemoryCheck {
  static final String FEWER_ROWS = "use fewer with --rows, or spread them over machines with --mpi";

  private MemoryCheck() {}

  public static void require(double bytes, String need, String mend) {
    long available = OffHeap.availableBytes();
    if (bytes > available) {
      throw new BadInputException(
          "%s %s of memory, and %s is available to this process; %s"
              .formatted(
                  need, MessageText.size(bytes), MessageText.size((double) available), mend));
    }
  }

  /** Runs a reading whose few large arrays (one line, one value a feature) may not fit the heap. */
  public static <T> T onHeap(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(lackOfMemory(name, e), e);
    }
  }

  /** Tells the heap from the rest, since a larger heap only takes memory from that. */
  public static String lackOfMemory(String name, OutOfMemoryError error) {
    String cause = String.valueOf(error.getMessage());
    return cause.matches("(?s).*(heap|GC overhead|array).*")
        ? "%s needs more than the Java heap of %s; raise it with -Xmx in BLOCKTRACK_JAVA_OPTS"
            .formatted(name, (Runtime.getRuntime().maxMemory() >> 20) + " MiB")
        : "%s needs more memory outside the Java heap than the system gives (%s); raise any limit such as ulimit -v, or use fewer rows"
            .formatted(name, cause);
  }
}
