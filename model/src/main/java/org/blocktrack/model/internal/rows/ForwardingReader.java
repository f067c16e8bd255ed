package org.blocktrack.model.internal.rows;

/** Changes the rows of another reader, and passes on all that it knows about them. */
public abstract class ForwardingReader implements RowReader {
  private final RowReader reader;

  protected ForwardingReader(RowReader reader) {
    this.reader = reader;
  }

  @Override
  public int emptyRowsBefore() {
    return reader.emptyRowsBefore();
  }

  @Override
  public String advice() {
    return reader.advice();
  }

  @Override
  public String rowName(String heading) {
    return reader.rowName(heading);
  }

  @Override
  public String place() {
    return reader.place();
  }

  @Override
  public void close() {
    reader.close();
  }
}
