package org.blocktrack.internal.rule;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The definitions behind the exported methods. The constants enter them here as they load, so that
 * the project's other modules can ask them without their becoming part of the API.
 */
public final class Definitions {
  private static final List<Definition> ALL = new CopyOnWriteArrayList<>();

  private Definitions() {}

  public static Definition register(Definition definition) {
    ALL.add(definition);
    return definition;
  }

  /** Takes the id of one of the constants. */
  public static Definition of(String id) {
    return matching(definition -> definition.id().equals(id)).getFirst();
  }

  public static List<Definition> matching(Predicate<Definition> wanted) {
    return ALL.stream().filter(wanted).toList();
  }

  /** Their ids, apart by commas. */
  public static String ids(Predicate<Definition> wanted) {
    return matching(wanted).stream().map(Definition::id).collect(Collectors.joining(", "));
  }
}
