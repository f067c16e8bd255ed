package org.blocktrack.cli.data.format;

import java.nio.charset.Charset;
import org.blocktrack.cli.data.input.DecimalMark;
import org.blocktrack.cli.data.input.Delimiter;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file's form. Whatever is null is worked out from the file.
 *
 * @param ignoreWeights whether rows may have weights, which a LIBSVM line then has after its label
 * @param unlabelled whether a LIBSVM line that starts with a pair starts with a feature
 */
public record ReadSettings(
    @Nullable Charset encoding,
    @Nullable Delimiter delimiter,
    @Nullable DecimalMark decimal,
    @Nullable Boolean header,
    @Nullable Integer indexBase,
    boolean skipBadRows,
    boolean ignoreWeights,
    boolean unlabelled) {
  public static final ReadSettings DETECT =
      new ReadSettings(null, null, null, null, null, false, false, false);
}
