package org.blocktrack.model.internal.rows;

import java.util.List;

/** A table's rows under other roles of its columns. */
abstract class AdaptedSource implements RowSource {
  private final RowSource source;
  private final Columns columns;

  AdaptedSource(RowSource source, Columns columns) {
    this.source = source;
    this.columns = columns;
  }

  /** Reads a row from the table, as {@link RowReader#next} does, and changes it. */
  abstract boolean next(RowReader table, Row row) throws BadRowException;

  @Override
  public RowReader open() {
    RowReader table = source.open();
    return new ForwardingReader(table) {
      @Override
      public boolean next(Row row) throws BadRowException {
        return AdaptedSource.this.next(table, row);
      }

      @Override
      public boolean skip(Row scratch) throws BadRowException {
        return table.skip(scratch);
      }
    };
  }

  @Override
  public Columns columns() {
    return columns;
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public String format() {
    return source.format();
  }

  @Override
  public boolean sparse() {
    return source.sparse();
  }

  @Override
  public boolean indexed() {
    return source.indexed();
  }

  @Override
  public List<String> parts() {
    return source.parts();
  }

  @Override
  public boolean isJoined() {
    return source.isJoined();
  }

  @Override
  public boolean isDearToRead() {
    return source.isDearToRead();
  }

  @Override
  public long declaredRows() {
    return source.declaredRows();
  }

  @Override
  public int declaredWidth() {
    return source.declaredWidth();
  }

  @Override
  public double defaultScale() {
    return source.defaultScale();
  }
}
