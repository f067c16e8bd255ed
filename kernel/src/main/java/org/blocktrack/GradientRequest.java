package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.jspecify.annotations.Nullable;

/**
 * One agent's point, and the block of its gradient that is wanted. The solver owns and reuses the
 * request and its segments, so keep neither. Segments hold the solver's {@link Precision}. One
 * thread at a time may use a request.
 */
public final class GradientRequest {
  private final HostOracle oracle;
  private final Resources resources;
  private final Points points;
  private final int local;
  private final RandomGenerator random;
  private final MemorySegment block;
  private final MemorySegment readOnlyBlock;
  private boolean blockCopied;
  private int from;
  private int to;
  private @Nullable MemorySegment readOnlyPoint;

  GradientRequest(
      HostOracle oracle,
      Resources resources,
      Points points,
      int local,
      MemorySegment block,
      RandomGenerator random) {
    this.oracle = oracle;
    this.resources = resources;
    this.points = points;
    this.local = local;
    this.block = block;
    readOnlyBlock = block.asReadOnly();
    this.random = random;
  }

  void open(int first, int length) {
    from = first;
    to = first + length;
    blockCopied = false;
    resources.ops().clear(gradient(), 0, length);
  }

  /** {@return i, the agent's number in the network} */
  public int agent() {
    return resources.first() + local;
  }

  /** {@return the block's first coordinate} */
  public int from() {
    return from;
  }

  /** {@return one past the block's last coordinate} */
  public int to() {
    return to;
  }

  /** {@return how many samples to average, or 0 when the exact gradient is wanted} */
  public int batch() {
    return oracle.batch();
  }

  /** {@return the agent's own random stream, which the seed fixes and checkpoints keep} */
  public RandomGenerator random() {
    return random;
  }

  /**
   * {@return x_i[coordinate]} It costs O(m) at most, on either engine.
   *
   * @param coordinate any from 0 to n − 1
   */
  public double x(int coordinate) {
    return coordinate >= from && coordinate < to
        ? resources.element().get(pointBlock(), coordinate - from)
        : points.coordinate(local, Objects.checkIndex(coordinate, resources.features()));
  }

  /**
   * {@return the block of x_i, read-only; element 0 is coordinate {@link #from}} It may be longer
   * than the block; ignore the rest.
   */
  public MemorySegment pointBlock() {
    if (!blockCopied) {
      points.block(local, oracle.block(local), 1, block);
      blockCopied = true;
    }
    return readOnlyBlock;
  }

  /** {@return all of x_i, read-only} It is free on the eager engine, and O(mn) on the deferred. */
  public MemorySegment point() {
    MemorySegment row = points.row(local);
    if (readOnlyPoint == null) {
      readOnlyPoint = row.asReadOnly();
    }
    return readOnlyPoint;
  }

  /**
   * Sets one coordinate of the gradient. Those that are not set are 0.
   *
   * @param coordinate from {@link #from} and below {@link #to}
   * @param value the partial derivative
   */
  public void set(int coordinate, double value) {
    if (coordinate < from || coordinate >= to) {
      throw new IllegalArgumentException(
          "Coordinate "
              + coordinate
              + " is outside the block. Set only "
              + from
              + " to "
              + (to - 1)
              + ".");
    }
    resources.element().set(gradient(), coordinate - from, value);
  }

  /**
   * {@return the zeroed gradient, to write in bulk; element 0 is coordinate {@link #from}} It may
   * be longer than the block; the rest is ignored.
   */
  public MemorySegment gradient() {
    return oracle.fresh(local);
  }
}
