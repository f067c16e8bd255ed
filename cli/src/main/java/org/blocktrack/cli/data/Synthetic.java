package org.blocktrack.cli.data;

import java.lang.foreign.Arena;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.data.SampleLayout;
import org.blocktrack.model.internal.data.SampleWriter;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;

/**
 * A generated problem: Gaussian entries, and labels of +1 and -1 from a planted logistic model.
 * Each row depends only on the seed and its number. Entries are floats, so that every storage and
 * precision sees the same problem.
 *
 * @param entries the entries in each sparse row, or 0 for dense rows
 */
public record Synthetic(int rows, int features, int entries, double mean, double deviation) {
  /** What is solved when no data is given. */
  public static final Synthetic DEFAULT = dense(10_000, 100);

  private static final Pattern SHAPE =
      Pattern.compile("(\\d{1,10})[xX](\\d{1,10})(?::(0*[1-9]\\d{0,9}))?");

  public Synthetic {
    if (rows < 1 || features < 1 || entries < 0 || entries > features) {
      throw new BadInputException(
          "--synthetic needs at least 1 row and 1 column, and no more entries a row than columns");
    }
  }

  public static Synthetic dense(int rows, int features) {
    return gaussian(rows, features, 0, 1);
  }

  /** Rows whose entries lie in columns drawn uniformly, without repeats. */
  public static Synthetic sparse(int rows, int features, int entries) {
    return new Synthetic(rows, features, entries, 0, 1);
  }

  /** Dense rows. The planted model sees the entries without their mean, so the classes balance. */
  public static Synthetic gaussian(int rows, int features, double mean, double deviation) {
    return new Synthetic(rows, features, 0, mean, deviation);
  }

  /** Reads {@code RxC} or {@code RxC:Z}. */
  public static Synthetic parse(String text) {
    Matcher shape = SHAPE.matcher(text);
    if (!shape.matches()) {
      throw new BadInputException(
          "--synthetic %s is not RxC or RxC:Z; write, for example, 10000x100 or 10000x1000000:64"
              .formatted(MessageText.quote(text)));
    }
    int entries = shape.group(3) == null ? 0 : size(shape.group(3));
    return sparse(size(shape.group(1)), size(shape.group(2)), entries);
  }

  private static int size(String digits) {
    long size = Long.parseLong(digits);
    if (size > Limits.ROWS) {
      throw new BadInputException(
          "--synthetic: %s is over the limit of %s; give less".formatted(size, Limits.ROWS));
    }
    return (int) size;
  }

  /** Generates the samples into the arena, as floats or doubles. */
  public Samples generate(Arena arena, Storage storage, long seed) {
    if (storage == Storage.UNSIGNED_BYTE) {
      throw new IllegalArgumentException("Gaussian entries cannot be kept as bytes");
    }
    var source = new GeneratedRows(this, seed);
    var layout =
        new SampleLayout(rows, (long) rows * entriesARow(), features, source.sparse(), storage);
    var writer = new SampleWriter(arena, layout, source.name(), "generate less");
    var row = new Row();
    for (int number = 0; number < rows; number++) {
      source.fill(number, row);
      writer.append(row, source.sparse(), row.label.value());
    }
    return writer.finish();
  }

  int entriesARow() {
    return entries == 0 ? features : entries;
  }
}
