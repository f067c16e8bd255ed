package org.blocktrack.internal.simd;

/** The loops that exist in a plain and in a vector form. */
enum Loop {
  COMBINE_TWO(3),
  COMBINE_THREE(4),
  BLEND(6),
  BLEND_TWO(6),
  MULTIPLY(3),
  TRACK(4),
  MIX(10),
  MIX_MORE(10),
  DECAY(4),
  SHRINK(5),
  LARGER(3),
  ROUND(2),
  CLEAR(1),
  MARGINS(1),
  ACCUMULATE(1),
  DOT(2),
  CONVERT(3),
  TILE_MARGINS(1),
  TILE_ACCUMULATE(1),
  SLOPES(10),
  PROBABILITIES(10);

  /** The rough time of the plain form, for each element. */
  final int nanos;

  Loop(int nanos) {
    this.nanos = nanos;
  }

  @SuppressWarnings("EnumOrdinal")
  int bit() {
    return 1 << ordinal();
  }
}
