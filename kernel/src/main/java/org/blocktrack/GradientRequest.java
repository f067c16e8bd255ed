package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.random.RandomGenerator;
import org.blocktrack.internal.objective.HostRequest;

/**
 * One agent's point, and the block of its gradient that is wanted. The solver owns and reuses the
 * request and its segments, so keep neither. Segments hold the solver's {@link Precision}. One
 * thread at a time may use a request.
 */
public final class GradientRequest {
  private final HostRequest request;

  GradientRequest(HostRequest request) {
    this.request = request;
  }

  /** {@return i, the agent's number in the network} */
  public int agent() {
    return request.agent();
  }

  /** {@return the block's first coordinate} */
  public int from() {
    return request.from();
  }

  /** {@return one past the block's last coordinate} */
  public int to() {
    return request.to();
  }

  /** {@return how many samples to average, or 0 when the exact gradient is wanted} */
  public int batch() {
    return request.batch();
  }

  /** {@return the agent's own random stream, which the seed fixes and checkpoints keep} */
  public RandomGenerator random() {
    return request.random();
  }

  /**
   * {@return x_i[coordinate]} It costs O(m) at most, on either engine.
   *
   * @param coordinate any from 0 to n − 1
   */
  public double x(int coordinate) {
    return request.x(coordinate);
  }

  /**
   * {@return the block of x_i, read-only; element 0 is coordinate {@link #from}} It may be longer
   * than the block; ignore the rest.
   */
  public MemorySegment pointBlock() {
    return request.pointBlock();
  }

  /** {@return all of x_i, read-only} It is free on the eager engine, and O(mn) on the deferred. */
  public MemorySegment point() {
    return request.point();
  }

  /**
   * Sets one coordinate of the gradient. Those that are not set are 0.
   *
   * @param coordinate from {@link #from} and below {@link #to}
   * @param value the partial derivative
   */
  public void set(int coordinate, double value) {
    request.set(coordinate, value);
  }

  /**
   * {@return the zeroed gradient, to write in bulk; element 0 is coordinate {@link #from}} It may
   * be longer than the block; the rest is ignored.
   */
  public MemorySegment gradient() {
    return request.gradient();
  }
}
