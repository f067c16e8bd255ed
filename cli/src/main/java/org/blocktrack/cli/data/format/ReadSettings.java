package org.blocktrack.cli.data.format;

import java.nio.charset.Charset;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/** What the user says about a file's form. Whatever is null is worked out from the file. */
public record ReadSettings(
    @Nullable Charset encoding,
    @Nullable Delimiter delimiter,
    @Nullable DecimalMark decimal,
    @Nullable Boolean header,
    @Nullable Integer indexBase,
    boolean skipBadRows,
    @Nullable Weights weights,
    MissingValues missing) {
  public static final ReadSettings DETECT =
      new ReadSettings(null, null, null, null, null, false, null, MissingValues.USUAL);

  public ReadSettings with(MissingValues other) {
    return new ReadSettings(
        encoding, delimiter, decimal, header, indexBase, skipBadRows, weights, other);
  }

  /** The weights that a file itself gives its rows, as a LIBSVM line does after its label. */
  public enum Weights {
    USED,
    IGNORED,
    /** A LIBSVM line that starts with a pair starts with a feature. */
    ABSENT
  }
}
