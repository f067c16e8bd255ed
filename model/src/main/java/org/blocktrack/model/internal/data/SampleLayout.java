package org.blocktrack.model.internal.data;

import java.util.Locale;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.text.MessageText;

/**
 * The size and form of samples in memory.
 *
 * @param entries the most values that the rows hold if they are sparse
 */
public record SampleLayout(long rows, long entries, int features, boolean sparse, Storage storage) {
  /** Sparse only where that is smaller: dense rows are also faster. */
  public SampleLayout smallest() {
    var dense = new SampleLayout(rows, entries, features, false, storage);
    return dense.bytes() <= bytes() ? dense : this;
  }

  public SampleLayout forShare(long shareOfRows, long shareOfEntries) {
    return new SampleLayout(shareOfRows, shareOfEntries, features, sparse, storage);
  }

  long values() {
    return sparse ? entries : rows * features;
  }

  /** As a double, since a size that will be refused can overflow a long. */
  double bytes() {
    return sparse
        ? (double) entries * (storage.bytes() + Integer.BYTES) + 2.0 * Long.BYTES * rows
        : (double) values() * storage.bytes() + (double) Double.BYTES * rows;
  }

  String describe() {
    String type =
        storage == Storage.UNSIGNED_BYTE ? "byte" : storage.name().toLowerCase(Locale.ROOT);
    return "%s of %s, as %s %ss"
        .formatted(
            MessageText.count(rows, "row"),
            MessageText.count(features, "feature"),
            sparse ? "sparse" : "dense",
            type);
  }

  public static Storage narrowestFor(double value) {
    if (((int) value & 0xff) == value) {
      return Storage.UNSIGNED_BYTE;
    }
    return (float) value == value ? Storage.FLOAT : Storage.DOUBLE;
  }
}
