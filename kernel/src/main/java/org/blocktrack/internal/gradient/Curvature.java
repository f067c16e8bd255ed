package org.blocktrack.internal.gradient;

/**
 * What default steps need to know of the local objectives, after any scaling.
 *
 * @param convexity the strong convexity of each f_i
 * @param smoothness the largest smoothness of any f_i
 * @param ofOneRow the largest smoothness of an estimate from a single row
 * @param ofOneBlock the largest smoothness of any f_i along one block
 * @param ofOneRowAndBlock the same for an estimate from a single row
 */
public record Curvature(
    double convexity,
    double smoothness,
    double ofOneRow,
    double ofOneBlock,
    double ofOneRowAndBlock) {
  /** As a host states it, with its sampling included. */
  public static Curvature stated(double convexity, double smoothness, double ofOneBlock) {
    return new Curvature(convexity, smoothness, 0, ofOneBlock, 0);
  }
}
