package org.blocktrack;

import org.blocktrack.internal.memory.Element;

/** The type in which {@link Samples} are kept. It is independent of the solver's precision. */
public enum Storage {
  /** Whole numbers from 0 to 255, such as pixels. */
  UNSIGNED_BYTE,
  /** 32-bit floating point. */
  FLOAT,
  /** 64-bit floating point. */
  DOUBLE;

  /** {@return the size of one value} */
  public int bytes() {
    return element().bytes();
  }

  Element element() {
    return switch (this) {
      case UNSIGNED_BYTE -> Element.UNSIGNED_BYTE;
      case FLOAT -> Element.FLOAT;
      case DOUBLE -> Element.DOUBLE;
    };
  }
}
