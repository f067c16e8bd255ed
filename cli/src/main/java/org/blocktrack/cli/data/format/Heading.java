package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.function.IntPredicate;
import org.blocktrack.model.internal.rows.Columns;

/**
 * What a file says of its own columns.
 *
 * @param names one a column, or empty
 * @param label the column in which the format keeps the label, or {@link Columns#NO_LABEL}
 * @param holdsText whether a column is nominal or holds words
 */
record Heading(
    int count, List<String> names, RowNames rowNames, int label, IntPredicate holdsText) {}
