package org.blocktrack.model.internal.data;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/** Random numbers that can be had for any row or feature without drawing those before it. */
public enum RandomStreams {
  ROWS(0x726f7773L),
  PLANTED_WEIGHTS(0x706c616eL),
  SPLIT(0x73706c69L);

  private final long salt;

  RandomStreams(long salt) {
    this.salt = salt;
  }

  public long bits(long seed, long index) {
    return mix(mix(mix(seed) ^ salt) + mix(index));
  }

  public UniformRandomProvider generator(long seed, long index) {
    long first = bits(seed, index);
    return new XoRoShiRo128PlusPlus(first, mix(first));
  }

  private static long mix(long value) {
    return new SplitMix64(value).nextLong();
  }
}
