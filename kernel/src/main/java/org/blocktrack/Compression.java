package org.blocktrack;

import org.blocktrack.internal.compression.Compressor;

/** How {@link Method#CHOCO} and {@link Method#BEER} shorten each row that they send. */
public final class Compression {
  /** What a method uses unless it is given another. */
  public static final Compression DEFAULT = new Compression(Compressor.DEFAULT);

  private final Compressor compressor;

  private Compression(Compressor compressor) {
    this.compressor = compressor;
  }

  /**
   * {@return the compression that sends the entries largest in size, with their indices}
   *
   * @param entries k, from 1 to n
   */
  public static Compression top(int entries) {
    return new Compression(new Compressor(Compressor.Kind.TOP, entries));
  }

  /**
   * {@return the compression that sends random entries, with their indices}
   *
   * @param entries k, from 1 to n
   */
  public static Compression random(int entries) {
    return new Compression(new Compressor(Compressor.Kind.RANDOM, entries));
  }

  /**
   * {@return the compression that rounds every entry to a few even levels, up to the largest entry}
   *
   * @param bits of each entry with its sign, from 2 to 16
   */
  public static Compression quantize(int bits) {
    return new Compression(new Compressor(Compressor.Kind.QUANTIZE, bits));
  }

  Compressor compressor() {
    return compressor;
  }

  @Override
  public String toString() {
    return compressor.toString();
  }
}
