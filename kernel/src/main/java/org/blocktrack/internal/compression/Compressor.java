package org.blocktrack.internal.compression;

import java.util.Locale;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.memory.Workspace;

/**
 * How a row is made short for a message.
 *
 * @param amount the entries that are kept, or the bits of each
 */
public record Compressor(Kind kind, int amount) {
  public static final Compressor DEFAULT = new Compressor(Kind.QUANTIZE, 4);

  /** Named as on the command line. */
  public enum Kind {
    TOP,
    RANDOM,
    QUANTIZE
  }

  public Compressor {
    if (kind == Kind.QUANTIZE) {
      Require.that(
          amount >= 2 && amount <= 16,
          "The bits of a quantised number, with its sign, must be from 2 to 16, not "
              + amount
              + ".");
    } else {
      Require.atLeast(1, amount, "The number of entries to keep");
    }
  }

  /** The values in a message about a row of so many. */
  public int numbers(int features) {
    return kind == Kind.QUANTIZE ? features : amount;
  }

  /** The share of a row's squared length that a message can be relied on to get across. */
  public double fidelity(int features) {
    if (kind != Kind.QUANTIZE) {
      return (double) amount / features;
    }
    // Twice the error on normally distributed entries, whose largest has a square of about 2 log n.
    double levels = Quantizer.levels(amount);
    return 1 / (1 + StrictMath.log(1.0 + features) / (3 * levels * levels));
  }

  /** For one thread. */
  public Codec codec(Workspace space, int features) {
    return kind == Kind.QUANTIZE
        ? new Quantizer(space, features, amount)
        : new Sparsifier(space, features, amount, kind == Kind.TOP);
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + ":" + amount;
  }
}
