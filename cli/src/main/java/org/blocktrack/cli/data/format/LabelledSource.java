package org.blocktrack.cli.data.format;

import java.util.List;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/** Rows of features, with their labels from another file. */
record LabelledSource(RowSource features, LabelFile labels) implements RowSource {
  @Override
  public RowReader open() {
    RowReader rows = features.open();
    LabelFile.Pass labelPass = labels.open();
    return new RowReader() {
      @Override
      public boolean next(Row row) throws BadRowException {
        try {
          if (!rows.next(row)) {
            return false;
          }
        } catch (BadRowException e) {
          labelPass.skip();
          throw e;
        }
        row.label = labelPass.next();
        String named = labelPass.rowName();
        if (!named.isEmpty() && !rows.rowName().isEmpty() && !named.equals(rows.rowName())) {
          throw new BadInputException(
              "%s: the row is named %s, but its label %s; save both in one order, or without row names if they are"
                  .formatted(place(), MessageText.quote(rows.rowName()), MessageText.quote(named)));
        }
        return true;
      }

      @Override
      public String advice() {
        return rows.advice();
      }

      @Override
      public String place() {
        return rows.place();
      }

      @Override
      public void close() {
        rows.close();
        labelPass.close();
      }
    };
  }

  /** Good and bad alike. */
  static long rowsIn(RowSource source) {
    long count = source.declaredRows();
    if (count > 0) {
      return count;
    }
    try (RowReader reader = source.open()) {
      for (Row scratch = new Row(); reader.skip(scratch); ) {
        count++;
      }
    } catch (BadRowException e) {
      throw new BadInputException(source.name() + ": " + e.getMessage(), e);
    }
    return count;
  }

  @Override
  public String name() {
    return features.name();
  }

  @Override
  public String format() {
    return features.format();
  }

  @Override
  public List<String> parts() {
    return features.parts();
  }

  @Override
  public boolean sparse() {
    return features.sparse();
  }

  @Override
  public long declaredRows() {
    return features.declaredRows();
  }

  @Override
  public int declaredWidth() {
    return features.declaredWidth();
  }

  @Override
  public double defaultScale() {
    return features.defaultScale();
  }

  @Override
  public @Nullable Columns columns() {
    return features.columns();
  }
}
