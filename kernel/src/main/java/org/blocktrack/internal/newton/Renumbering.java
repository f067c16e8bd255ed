package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;

/**
 * Gives each agent's wide sparse rows columns that number its own features alone. Its loops are
 * methods of their own, which a cold JVM compiles soonest.
 */
final class Renumbering {
  private static final int MARKED = -1;

  private final LinearModel model;
  private final Rows data;
  private final Coordinates all;
  private final Workspace space;
  private final MemorySegment renumbered;

  /** By column, its number for the last agent that had it. */
  private final int[] numbers;

  /** A row's columns, or an agent's features. */
  private final int[] list;

  Renumbering(LinearModel model, Coordinates all, Workspace space) {
    this.model = model;
    this.all = all;
    this.space = space;
    data = model.data();
    renumbered = space.rows(1, data.entries(), Element.FLOAT)[0];
    numbers = new int[data.features()];
    list = new int[all.features];
  }

  Support supportOf(int agent) {
    for (int position = 0; position < model.shards().size(agent); position++) {
      mark(listColumns(model.shards().row(agent, position)));
    }
    int[] features = numberMarked();
    for (int position = 0; position < model.shards().size(agent); position += Stride.of(1)) {
      int row = model.shards().row(agent, position);
      int entries = listColumns(row);
      renumber(entries);
      long at = data.start(row) * Integer.BYTES;
      MemorySegment.copy(list, 0, renumbered, ValueLayout.JAVA_INT_UNALIGNED, at, entries);
    }
    Rows own =
        new Rows(
            data.starts(),
            renumbered,
            data.values(),
            data.element(),
            features.length,
            data.labels(),
            data.scale(),
            data.allOnes());
    return new Support(all, own, features, space);
  }

  /** Returns how many the row has. */
  private int listColumns(int row) {
    long start = data.start(row);
    int entries = (int) (data.start(row + 1) - start);
    MemorySegment.copy(
        data.columns(), ValueLayout.JAVA_INT_UNALIGNED, start * Integer.BYTES, list, 0, entries);
    return entries;
  }

  private void mark(int entries) {
    for (int k = 0; k < entries; k++) {
      numbers[list[k]] = MARKED;
    }
  }

  /** Returns their features, or the last one if none is marked. */
  private int[] numberMarked() {
    int count = 0;
    for (int feature = 0; feature < all.features; feature++) {
      if (numbers[all.columns[feature]] == MARKED) {
        numbers[all.columns[feature]] = count;
        list[count++] = feature;
      }
    }
    return count == 0 ? new int[] {all.features - 1} : Arrays.copyOf(list, count);
  }

  private void renumber(int entries) {
    for (int k = 0; k < entries; k++) {
      list[k] = numbers[list[k]];
    }
  }
}
