package org.blocktrack.cli.data.format;

/** One pass over the rows of a source. */
public interface RowReader extends AutoCloseable {
  /** Fills the row, or returns false at the end. */
  boolean next(Row row) throws BadRowException;

  /** Moves past a row that is not wanted; it may be left unread. */
  default boolean skip(Row scratch) throws BadRowException {
    return next(scratch);
  }

  /** The file and the line or row last read, for a message. */
  String place();

  @Override
  void close();
}
