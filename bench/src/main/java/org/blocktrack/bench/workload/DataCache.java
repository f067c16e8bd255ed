package org.blocktrack.bench.workload;

import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.Dataset;

/** Makes each set of samples, and each thing worked out from them, once for a JVM's rows. */
public final class DataCache implements AutoCloseable {
  private final Arena arena = Arena.ofShared();
  private final Map<Object, Object> made = new HashMap<>();
  private final List<Dataset> loaded = new ArrayList<>();

  public Samples samples(DataSpec data) {
    return once(data, Samples.class, () -> data.load(this));
  }

  public <T> T once(Object key, Class<T> type, Supplier<T> maker) {
    Object known = made.get(key);
    if (known == null) {
      known = Objects.requireNonNull(maker.get());
      made.put(key, known);
    }
    return type.cast(known);
  }

  public Arena arena() {
    return arena;
  }

  Dataset keep(Dataset dataset) {
    loaded.add(dataset);
    return dataset;
  }

  @Override
  public void close() {
    loaded.forEach(Dataset::close);
    arena.close();
  }
}
