package org.blocktrack.internal.exchange;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The host's messaging, as the exported {@code Transport} describes it. */
public record Wire(int rank, int size, Move send, Move receive) {
  /** Moves what it can of a message without waiting. */
  @FunctionalInterface
  public interface Move {
    void some(int peer, ByteBuffer message) throws IOException;
  }
}
