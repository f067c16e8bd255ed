package org.blocktrack.internal.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * What a solver has worked out from the features and the rows' weights alone. A changed problem
 * with the same ones shares it.
 */
public final class SetUp {
  private final Map<Class<?>, Object> known = new HashMap<>();
  private @Nullable Workspace space;
  private int users;

  public <T> T once(Class<T> type, Supplier<T> work) {
    if (!known.containsKey(type)) {
      known.put(type, work.get());
    }
    return type.cast(known.get(type));
  }

  /** For what it keeps off the heap. */
  public Workspace space() {
    if (space == null) {
      space = new Workspace(Element.DOUBLE);
    }
    return space;
  }

  SetUp take() {
    users++;
    return this;
  }

  void release() {
    if (--users == 0 && space != null) {
      space.close();
    }
  }
}
