package org.blocktrack.internal.exchange;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.blocktrack.internal.Require;

/** The host's messaging, as the exported {@code Transport} describes it. */
public record Wire(int rank, int size, Move send, Move receive, Sleep sleep, boolean trustsPeers) {
  public Wire {
    Require.that(
        rank >= 0 && rank < size,
        "The transport is rank " + rank + " of " + size + ". Number the ranks from 0.");
  }

  /** Moves what it can of a message without waiting. */
  @FunctionalInterface
  public interface Move {
    void some(int peer, ByteBuffer message) throws IOException;
  }

  /** Returns false if it cannot wait for something to move. */
  @FunctionalInterface
  public interface Sleep {
    boolean until(int peer, long nanos) throws IOException;
  }
}
