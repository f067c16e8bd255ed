package org.blocktrack.internal.exchange;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** MPI's messages as a {@link Wire}. Each is moved whole, by the call that finds it complete. */
record MpiWire(Arena arena, long world, int tag, Runnable checkUsable) {
  Wire between(int rank, int size) {
    return new Wire(rank, size, oneWay(true, size), oneWay(false, size), (_, _) -> false, true);
  }

  private Wire.Move oneWay(boolean sending, int size) {
    MemorySegment flag = arena.allocate(JAVA_LONG);
    MemorySegment[] requests = new MemorySegment[size];
    Arrays.setAll(requests, _ -> arena.allocate(JAVA_LONG));
    // Also keeps the memory alive while MPI has its address.
    @Nullable ByteBuffer[] underWay = new ByteBuffer[size];
    return (peer, message) -> {
      checkUsable.run();
      if (underWay[peer] == null) {
        if (!message.isDirect()) {
          throw new IllegalArgumentException(
              "MPI needs a direct buffer. Use ByteBuffer.allocateDirect.");
        }
        long address = MemorySegment.ofBuffer(message).address();
        Mpi.post(
            sending,
            address,
            message.remaining(),
            Mpi.BYTE,
            peer,
            tag,
            world,
            requests[peer].address());
        underWay[peer] = message;
      }
      requireSame(underWay[peer], message);
      if (Mpi.test(1, requests[peer], flag)) {
        underWay[peer] = null;
        message.position(message.limit());
      }
    };
  }

  @SuppressWarnings("ReferenceEquality")
  private static void requireSame(@Nullable ByteBuffer begun, ByteBuffer message)
      throws IOException {
    if (begun != message) {
      throw new IOException("An earlier message to or from that rank never ended.");
    }
  }
}
