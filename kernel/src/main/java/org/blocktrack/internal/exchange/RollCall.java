package org.blocktrack.internal.exchange;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Refuses ranks that are not all in the same kind of collective, which MPI would answer with a hang
 * or with nonsense. A rank that has long waited for a neighbour's rows answers the roll too, as
 * absent, and so learns whether the others are waiting for it.
 */
final class RollCall {
  private static final int PRESENT = 0;
  private static final int KIND = 1;
  private static final int KIND_SQUARED = 2;
  private static final int TRANSFERS = 3;
  private static final int TOTALS = 4;

  private final long world;
  private final int ranks;
  private final MemorySegment totals;
  private final MemorySegment request;
  private final MemorySegment flag;

  /** The transfers that this rank had started when it answered as absent, or −1. */
  private long absentAfter = -1;

  RollCall(Arena arena, long world, int ranks) {
    this.world = world;
    this.ranks = ranks;
    totals = arena.allocate(JAVA_DOUBLE, TOTALS);
    request = arena.allocate(JAVA_LONG);
    flag = arena.allocate(JAVA_LONG);
  }

  /** Returns once all ranks are present. Their kinds are equal if two moments say so. */
  void answer(int kind, long transfers) {
    if (absentAfter >= 0) {
      Mpi.await(1, request, flag);
      review();
    }
    do {
      post(1, kind, transfers);
      Mpi.await(1, request, flag);
    } while (total(PRESENT) < ranks);
    if (total(KIND) != (double) ranks * kind
        || total(KIND_SQUARED) != (double) ranks * kind * kind
        || total(TRANSFERS) != (double) ranks * transfers) {
      throw differentCalls();
    }
  }

  /** Does not wait. */
  void answerAbsent(long transfers) {
    if (absentAfter >= 0 && Mpi.test(1, request, flag)) {
      review();
    }
    if (absentAfter < 0) {
      post(0, 0, 0);
      absentAfter = transfers;
    }
  }

  /** A rank that is merely late has started no more transfers than those who wait for it. */
  private void review() {
    if (total(TRANSFERS) < total(PRESENT) * absentAfter) {
      throw differentCalls();
    }
    absentAfter = -1;
  }

  private void post(int present, double kind, long transfers) {
    totals.setAtIndex(JAVA_DOUBLE, PRESENT, present);
    totals.setAtIndex(JAVA_DOUBLE, KIND, kind);
    totals.setAtIndex(JAVA_DOUBLE, KIND_SQUARED, kind * kind);
    totals.setAtIndex(JAVA_DOUBLE, TRANSFERS, (double) transfers);
    Mpi.startSum(totals.address(), TOTALS, world, request.address());
  }

  private double total(int which) {
    return totals.getAtIndex(JAVA_DOUBLE, which);
  }

  private static IllegalStateException differentCalls() {
    return new IllegalStateException(
        "The ranks have made different calls. Every rank must step, run, measure, take the mean and"
            + " save, even if only one uses the result.");
  }
}
