package org.blocktrack;

import org.blocktrack.internal.compression.Compressor;

/** How {@link Method#CHOCO} and {@link Method#BEER} shorten each row that they send. */
public final class Compression {
  private final Compressor compressor;

  private Compression(Compressor.Kind kind, int amount) {
    compressor = new Compressor(kind, amount);
  }

  /**
   * {@return the compression that sends the entries largest in size, with their indices}
   *
   * @param entries k, from 1 to n
   */
  public static Compression top(int entries) {
    return new Compression(Compressor.Kind.TOP, entries);
  }

  /**
   * {@return the compression that sends random entries, with their indices}
   *
   * @param entries k, from 1 to n
   */
  public static Compression random(int entries) {
    return new Compression(Compressor.Kind.RANDOM, entries);
  }

  /**
   * {@return the compression that rounds every entry to a few even levels, up to the largest entry}
   *
   * @param bits of each entry with its sign, from 2 to 16
   */
  public static Compression quantize(int bits) {
    return new Compression(Compressor.Kind.QUANTIZE, bits);
  }

  Compressor compressor() {
    return compressor;
  }

  @Override
  public String toString() {
    return compressor.toString();
  }
}
