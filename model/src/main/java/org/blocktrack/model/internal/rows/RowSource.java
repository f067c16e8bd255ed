package org.blocktrack.model.internal.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can be read more than once: to measure them, and then to store them. */
public interface RowSource {
  RowReader open();

  String name();

  /** The format in words, such as "LIBSVM, gzip". */
  String format();

  /** Whether rows list their indices. */
  default boolean sparse() {
    return false;
  }

  /** Whether the indices are the file's own, which leaves their base and the width open. */
  default boolean indexed() {
    return false;
  }

  /** The names of the files or groups that its rows are in, as far as they have been met. */
  default List<String> parts() {
    return List.of();
  }

  /** Whether those are files, one after another. */
  default boolean isJoined() {
    return false;
  }

  /** Whether reading the rows again takes longer than copying them would. */
  default boolean isDearToRead() {
    return true;
  }

  /** The number of rows where a header gives it, else 0. */
  default long declaredRows() {
    return 0;
  }

  /** The width of an array, else 0. */
  default int declaredWidth() {
    return 0;
  }

  /** For floats of ordinary size that are drawn at random, how many a row has; else 0. */
  default int generatedEntries() {
    return 0;
  }

  default double defaultScale() {
    return 1;
  }

  /** Which columns of a table are used; null for other formats. */
  default @Nullable Columns columns() {
    return null;
  }
}
