package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.ListIterator;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.MatchedSource;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The rows of several files of one form, one file after another.
 *
 * @param parts a name for each
 */
public record JoinedSource(String name, List<RowSource> files, List<String> parts)
    implements RowSource {
  public JoinedSource {
    RowSource first = files.getFirst();
    for (RowSource file : files) {
      BadInputException.unless(
          file.sparse() == first.sparse()
              && file.defaultScale() == first.defaultScale()
              && file.declaredWidth() == first.declaredWidth(),
          "%s and %s differ in format, width or header; save them alike"
              .formatted(first.name(), file.name()));
      MatchedSource.requireAlike(first.name(), first.columns(), file.name(), file.columns());
    }
    files = files.stream().map(file -> MatchedSource.of(file, first.columns())).toList();
  }

  @Override
  public boolean isJoined() {
    return true;
  }

  @Override
  public RowReader open() {
    ListIterator<RowSource> waiting = files.listIterator();
    return new RowReader() {
      private RowReader current = waiting.next().open();

      @Override
      public boolean next(Row row) throws BadRowException {
        for (row.part = waiting.previousIndex(); !current.next(row); row.part++) {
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
    return (files.size() == 1 ? "" : files.size() + " files of ") + files.getFirst().format();
  }

  @Override
  public boolean sparse() {
    return files.getFirst().sparse();
  }

  @Override
  public boolean indexed() {
    return files.getFirst().indexed();
  }

  @Override
  public double defaultScale() {
    return files.getFirst().defaultScale();
  }

  @Override
  public @Nullable Columns columns() {
    return files.getFirst().columns();
  }
}
