package org.blocktrack.internal.simd;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * Says for each loop of one variant whether its vector form is ready. Until C2 has compiled that
 * form it is about a hundred times slower than the plain one, which gives the same bits.
 */
@SuppressWarnings("EnumOrdinal")
final class Handover {
  private static final List<Handover> ALL = new CopyOnWriteArrayList<>();

  private final Variant variant;

  /** By loop. Threads may lose each other's updates, which only delays the warm-up. */
  private final long[] plainNanos = new long[Loop.values().length];

  /** A bit for each loop. Only the warm-up writes them. */
  private volatile int ready;

  private int tried;

  private Handover(Variant variant) {
    this.variant = variant;
  }

  /** Compares by hand, since a record's own equals takes a cold JVM long to link. */
  static synchronized Handover of(Variant variant) {
    for (Handover known : ALL) {
      if (known.variant.precision() == variant.precision()
          && known.variant.stored() == variant.stored()
          && known.variant.direct() == variant.direct()) {
        return known;
      }
    }
    ALL.add(new Handover(variant));
    return ALL.getLast();
  }

  static List<Handover> all() {
    return ALL;
  }

  /** Whether to use the vector form on so many elements. */
  boolean vectors(Loop loop, long elements) {
    if (!Platform.WARMS_UP) {
      return Platform.VECTORS_AT_ONCE;
    }
    boolean vectors = (ready & loop.bit()) != 0;
    long nanos = vectors || (tried & loop.bit()) != 0 ? 0 : elements * loop.nanos;
    if (nanos > 0) {
      plainNanos[loop.ordinal()] += nanos;
    }
    WarmUp.note(nanos);
    return vectors;
  }

  /** The time that the loop has spent in its plain form, or 0 once it has had its warm-up. */
  long waitingNanos(Loop loop) {
    return (tried & loop.bit()) != 0 ? 0 : plainNanos[loop.ordinal()];
  }

  /**
   * One that hands over to the vector form once that is compiled. If it never is, the plain form
   * stays.
   */
  Exercise exercise(Loop loop) {
    tried |= loop.bit();
    SampleCalls samples = new SampleCalls(variant);
    return new Exercise(number -> samples.call(loop, number), () -> handOver(loop));
  }

  /** The loops that have had their warm-up, and keep their plain form. */
  Stream<String> uncompiled() {
    return Stream.of(Loop.values())
        .filter(loop -> (tried & ~ready & loop.bit()) != 0)
        .map(loop -> loop + " of " + variant);
  }

  private void handOver(Loop loop) {
    int before = ready;
    ready = before | loop.bit();
  }
}
