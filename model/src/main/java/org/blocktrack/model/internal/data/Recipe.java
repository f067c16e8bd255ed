package org.blocktrack.model.internal.data;

import java.util.List;
import org.blocktrack.model.internal.rows.MissingValues;
import org.jspecify.annotations.Nullable;

/**
 * How rows are to be prepared for training. Whatever is null is worked out from them.
 *
 * @param rows the most to take
 * @param positive the labels that count as +1, or none
 * @param features the width of indexed rows
 * @param center whether standardized features lose their mean too
 * @param eachRowOnce whether a weighted row counts once in the means and classes, as in release
 *     1.1.0
 */
public record Recipe(
    int rows,
    List<String> positive,
    @Nullable Double scale,
    @Nullable Integer features,
    @Nullable Integer indexBase,
    boolean skipBadRows,
    MissingValues missing,
    boolean intercept,
    boolean standardize,
    boolean center,
    boolean eachRowOnce,
    Split split) {
  public static final int ALL_ROWS = Integer.MAX_VALUE;
}
