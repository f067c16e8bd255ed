package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.jspecify.annotations.Nullable;

/** One agent's point and the block that is wanted, behind the exported {@code GradientRequest}. */
public final class HostRequest {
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

  HostRequest(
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

  public int agent() {
    return resources.first() + local;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  public int batch() {
    return oracle.batch();
  }

  public RandomGenerator random() {
    return random;
  }

  public double x(int coordinate) {
    return coordinate >= from && coordinate < to
        ? resources.element().get(pointBlock(), coordinate - from)
        : points.coordinate(local, Objects.checkIndex(coordinate, resources.features()));
  }

  public MemorySegment pointBlock() {
    if (!blockCopied) {
      points.block(local, oracle.block(local), 1, block);
      blockCopied = true;
    }
    return readOnlyBlock;
  }

  public MemorySegment point() {
    MemorySegment row = points.row(local);
    if (readOnlyPoint == null) {
      readOnlyPoint = row.asReadOnly();
    }
    return readOnlyPoint;
  }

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

  public MemorySegment gradient() {
    return oracle.fresh(local);
  }
}
