package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;

/** The gradients now counted in Y. Agent i's covers coordinates [from(i), to(i)). */
public interface Held {
  MemorySegment row(int agent);

  int from(int agent);

  int to(int agent);
}
