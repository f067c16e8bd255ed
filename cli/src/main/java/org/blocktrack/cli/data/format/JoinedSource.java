package org.blocktrack.cli.data.format;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/** The rows of several files of one form, one file after another. */
public record JoinedSource(String name, List<RowSource> parts) implements RowSource {
  public JoinedSource {
    RowSource first = parts.getFirst();
    for (RowSource part : parts) {
      if (part.sparse() != first.sparse()
          || part.defaultScale() != first.defaultScale()
          || part.declaredWidth() != first.declaredWidth()
          || !Objects.equals(part.columns(), first.columns())) {
        throw new BadInputException(
            "%s and %s differ in format, width or header; save them alike"
                .formatted(first.name(), part.name()));
      }
    }
  }

  @Override
  public RowReader open() {
    Iterator<RowSource> waiting = parts.iterator();
    return new RowReader() {
      private RowReader current = waiting.next().open();

      @Override
      public boolean next(Row row) throws BadRowException {

        while (!current.next(row)) {
          if (!waiting.hasNext()) {
            return false;
          }
          RowReader finished = current;
          current = waiting.next().open();
          finished.close();
        }
        return true;
      }

      @Override
      public String advice() {
        return current.advice();
      }

      @Override
      public String place() {
        return current.place();
      }

      @Override
      public void close() {
        current.close();
      }
    };
  }

  @Override
  public String format() {
    return parts.size() + " files of " + parts.getFirst().format();
  }

  @Override
  public boolean sparse() {
    return parts.getFirst().sparse();
  }

  @Override
  public boolean indexed() {
    return parts.getFirst().indexed();
  }

  @Override
  public double defaultScale() {
    return parts.getFirst().defaultScale();
  }

  @Override
  public @Nullable Columns columns() {
    return parts.getFirst().columns();
  }
}
