package org.blocktrack.cli.data.network;

import java.util.Collections;
import java.util.List;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a graph file. Whatever is null or empty is worked out from the file.
 *
 * @param columns those of an edge list's sender and receiver, from 1
 */
public record GraphLayout(
    @Nullable GraphFormat format, @Nullable Boolean header, List<Integer> columns) {

  public GraphLayout {
    if (!columns.isEmpty()
        && (columns.size() != 2
            || Collections.min(columns) < 1
            || columns.getFirst().equals(columns.getLast())
            || (format != null && format != GraphFormat.EDGELIST))) {
      throw new BadInputException(
          "--graph-columns takes two columns of an edge list, counted from 1, such as 2,3");
    }
    format = columns.isEmpty() ? format : GraphFormat.EDGELIST;
  }

  boolean isGiven() {
    return format != null || header != null;
  }
}
