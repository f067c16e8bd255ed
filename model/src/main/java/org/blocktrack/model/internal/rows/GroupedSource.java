package org.blocktrack.model.internal.rows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A table in which one column says which part a row is in. It is read as the last one-hot column,
 * and is no feature.
 */
public final class GroupedSource extends AdaptedSource {
  private static final String[] UNREAD = {};

  private final String[] others;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  public GroupedSource(RowSource source, int column) {
    super(source, Objects.requireNonNull(source.columns()).withoutOneHot(column));

    others = new String[columns().oneHot().size()];
  }

  @Override
  public List<String> parts() {
    return names;
  }

  @Override
  boolean next(RowReader table, Row row) throws BadRowException {
    row.categories = UNREAD;
    try {
      if (!table.next(row)) {
        return false;
      }
    } finally {
      // A bad row may have been read far enough to tell.
      row.part =
          row.categories.length == 0
              ? -1
              : numbers.computeIfAbsent(
                  row.categories[others.length],
                  name -> {
                    names.add(name);
                    return names.size() - 1;
                  });
    }
    System.arraycopy(row.categories, 0, others, 0, others.length);
    row.categories = others;
    return true;
  }
}
