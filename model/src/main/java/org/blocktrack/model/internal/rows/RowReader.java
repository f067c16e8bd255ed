package org.blocktrack.model.internal.rows;

/** One pass over the rows of a source. */
public interface RowReader extends AutoCloseable {
  /** Fills the row, or returns false at the end. */
  boolean next(Row row) throws BadRowException;

  /** Moves past a row that is not wanted; it may be left unread. */
  default boolean skip(Row scratch) throws BadRowException {
    return next(scratch);
  }

  /** The lines of empty cells just before the row last read. */
  default int emptyRowsBefore() {
    return 0;
  }

  /** Another mend for the row last read, if it was bad: nothing, or a clause after a comma. */
  default String advice() {
    return "";
  }

  /**
   * The name of the row last read, in a first column with no heading or this one, or else nothing.
   */
  default String rowName(String heading) {
    return "";
  }

  /** The file and the line or row last read, for a message. */
  String place();

  @Override
  void close();
}
