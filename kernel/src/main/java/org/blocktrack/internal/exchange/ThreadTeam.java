package org.blocktrack.internal.exchange;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.blocktrack.internal.simd.WarmUp;
import org.jspecify.annotations.Nullable;

/**
 * Persistent worker threads that allocate nothing. The caller works too, and takes over the share
 * of any worker that is slow to arrive, so a busy machine degrades to one thread instead of
 * stalling.
 */
public final class ThreadTeam implements AutoCloseable {
  /** Less work than this does not repay the hand-over. */
  private static final double WORTH_SHARING_NANOS = 12_000;

  private static final long SPIN_NANOS = 200_000;
  private static final long NAP_NANOS = 20_000;

  /** Longs between two cursors: two cache lines. */
  private static final int SPACING = 16;

  private final int size;
  private final long spinNanos;

  /**
   * Whether the workers would take the cores that the warm-up and the JIT need to end the slow
   * start.
   */
  private final boolean crowded;

  private final List<Thread> workers = new ArrayList<>();

  /** For each member, the next and the last task of its share, packed. */
  private final AtomicLongArray cursors;

  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final AtomicInteger sleepers = new AtomicInteger();
  private final AtomicLong round = new AtomicLong();
  private volatile boolean closed;
  private Task task = (_, _) -> {};

  /** A numbered piece of work. Its result must not depend on which member runs it. */
  @FunctionalInterface
  public interface Task {
    void run(int index, int member);
  }

  public ThreadTeam(int size) {
    this.size = size;
    spinNanos = size <= Runtime.getRuntime().availableProcessors() ? SPIN_NANOS : 0;
    crowded = Runtime.getRuntime().availableProcessors() <= 3;
    cursors = new AtomicLongArray((size + 1) * SPACING);
  }

  /** How many of the allowed threads pay on a step of this cost. */
  public static int sizeFor(int allowed, double stepNanos) {
    return (int) Math.clamp(stepNanos / WORTH_SHARING_NANOS, 1, allowed);
  }

  public int size() {
    return size;
  }

  /** Runs tasks 0 to count − 1, which together take about {@code nanos} on one thread. */
  public void run(Task work, int count, double nanos) {
    if (size == 1 || count == 1 || nanos < WORTH_SHARING_NANOS || (crowded && WarmUp.running())) {
      for (int index = 0; index < count; index++) {
        work.run(index, 0);
      }
      return;
    }
    publish(work, count);
    drain(0);
    long since = System.nanoTime();
    while (unfinished.get() > 0) {
      if (System.nanoTime() - since < spinNanos) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(NAP_NANOS);
      }
    }
    switch (failure.getAndSet(null)) {
      case null -> {}
      case RuntimeException unchecked -> throw unchecked;
      case Error error -> throw error;
      case Throwable checked -> throw new IllegalStateException(checked);
    }
  }

  private void publish(Task work, int count) {
    while (workers.size() < size - 1) {
      int member = workers.size() + 1;
      workers.add(
          Thread.ofPlatform().daemon().name("blocktrack-" + member).start(() -> serve(member)));
    }
    task = work;
    unfinished.set(count);
    for (int member = 0; member < size; member++) {
      long first = (long) count * member / size;
      cursors.set((member + 1) * SPACING, first << 32 | (long) count * (member + 1) / size);
    }
    round.incrementAndGet();
    for (int i = 0; i < size - 1 && sleepers.get() > 0; i++) {
      LockSupport.unpark(workers.get(i));
    }
  }

  private void serve(int member) {
    long seen = 0;
    long since = System.nanoTime();
    while (!closed) {
      if (round.get() != seen) {
        seen = round.get();
        drain(member);
        since = System.nanoTime();
      } else if (System.nanoTime() - since < spinNanos) {
        Thread.onSpinWait();
      } else {
        sleepers.incrementAndGet();
        // With the flag that a host's callback may have left set, parking would return at once.
        if (!Thread.interrupted() && round.get() == seen) {
          LockSupport.park();
        }
        sleepers.decrementAndGet();
      }
    }
  }

  /** Own share first, which is warm in this core's cache, then whatever the others have left. */
  private void drain(int member) {
    int done = 0;
    for (int turn = 0; turn < size; turn++) {
      int slot = ((member + turn) % size + 1) * SPACING;
      for (long cursor = cursors.get(slot);
          (int) (cursor >>> 32) < (int) cursor;
          cursor = cursors.get(slot)) {
        int next = (int) (cursor >>> 32);
        int claimed = Math.max(1, ((int) cursor - next) / 8);
        if (cursors.compareAndSet(slot, cursor, cursor + ((long) claimed << 32))) {
          // The round cannot end while a claim is open, so `task` is the claimed round's.
          perform(next, claimed, member);
          done += claimed;
        }
      }
    }
    if (done > 0) {
      unfinished.addAndGet(-done);
    }
  }

  private void perform(int first, int count, int member) {
    try {
      for (int index = first; index < first + count; index++) {
        task.run(index, member);
      }
    } catch (Throwable thrown) {
      failure.compareAndSet(null, thrown);
    }
  }

  @Override
  public void close() {
    closed = true;
    workers.forEach(LockSupport::unpark);
    try {
      for (Thread worker : workers) {
        worker.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
