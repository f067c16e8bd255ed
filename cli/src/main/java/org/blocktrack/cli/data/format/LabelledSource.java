package org.blocktrack.cli.data.format;

import java.util.List;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.ForwardingReader;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Rows of features, with their labels from another file. */
record LabelledSource(RowSource features, LabelFile labels, ReadLog log) implements RowSource {
  @Override
  public RowReader open() {
    RowReader rows = features.open();
    LabelFile.Pass labelPass = labels.open();
    return new ForwardingReader(rows) {
      private boolean warned;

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
        if (!named.isEmpty()) {
          check(rowName(labels.headingOfNames()), named);
        }
        return true;
      }

      private void check(String own, String named) {
        if (own.isEmpty() && !warned) {
          warnOfUncheckedNames();
          warned = true;
        } else if (!own.isEmpty() && !areSame(own, named)) {
          throw new BadInputException(
              "%s: the row is named %s, but its label %s; save both in one order, or, if they already are, save the labels alone"
                  .formatted(place(), MessageText.quote(own), MessageText.quote(named)));
        }
      }

      @Override
      public void close() {
        super.close();
        labelPass.close();
      }
    };
  }

  /** pandas writes whole numbers as 1.0 after some operations. */
  private static boolean areSame(String name, String other) {
    return name.equals(other) || name.equals(other + ".0") || other.equals(name + ".0");
  }

  /** A bare index beside rows that have no names of any kind leaves no doubt. */
  private void warnOfUncheckedNames() {
    Columns columns = columns();
    String heading = labels.headingOfNames();
    if (!heading.isEmpty() || (columns != null && !columns.uses(0))) {
      log.warn(
          "the labels are column 2 of their file, in the order of the rows; its column 1%s was not matched with any names of rows"
              .formatted(heading.isEmpty() ? "" : " (" + MessageText.quote(heading) + ")"));
    }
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
