package org.blocktrack;

import org.blocktrack.internal.memory.Element;

/** The type of X, Y and the gradients. Metrics are summed in double either way. */
public enum Precision {
  /** 32 bits: half the memory traffic. */
  FLOAT,
  /** 64 bits. */
  DOUBLE;

  Element element() {
    return Element.valueOf(name());
  }
}
