package org.blocktrack.model.internal.rows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds a table's columns by name. */
public final class ColumnIndex {
  private final List<String> names;
  private final Map<String, List<Integer>> byName = new HashMap<>();

  public ColumnIndex(List<String> names) {
    this.names = names;
    for (int column = 0; column < names.size(); column++) {
      byName.computeIfAbsent(fold(names.get(column)), _ -> new ArrayList<>()).add(column);
    }
  }

  /** The columns of that name, whatever the letter case, unless the case tells them apart. */
  public List<Integer> named(String name) {
    List<Integer> found = byName.getOrDefault(fold(name), List.of());
    List<Integer> exact = found.stream().filter(k -> names.get(k).equals(name)).toList();
    return exact.isEmpty() ? found : exact;
  }

  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
