package org.blocktrack.internal.exchange;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.stream.Stream;

/**
 * The MPI calls in use. Handles are constants and calls exact, so the hot ones allocate nothing.
 */
final class Mpi {
  static final MpiLibrary LIBRARY = MpiLibrary.get();
  static final long WORLD = LIBRARY.constant("ompi_mpi_comm_world", 0x44000000);
  static final long ERRORS_RETURN = LIBRARY.constant("ompi_mpi_errors_return", 0x54000001);
  static final long BYTE = LIBRARY.constant("ompi_mpi_byte", 0x4c00010d);
  static final long FLOAT = LIBRARY.constant("ompi_mpi_float", 0x4c00040a);
  static final long DOUBLE = LIBRARY.constant("ompi_mpi_double", 0x4c00080b);
  private static final long SUM = LIBRARY.constant("ompi_mpi_op_sum", 0x58000003);
  private static final long STATUSES_IGNORE = LIBRARY.openMpi() ? 0 : 1;
  private static final long IN_PLACE = LIBRARY.openMpi() ? 1 : -1;

  private static final MethodHandle SEND = LIBRARY.function("MPI_Isend", "pihiihp");
  private static final MethodHandle RECEIVE = LIBRARY.function("MPI_Irecv", "pihiihp");
  private static final MethodHandle TEST_ALL = LIBRARY.function("MPI_Testall", "ippp");
  private static final MethodHandle REDUCE = LIBRARY.function("MPI_Iallreduce", "ppihhhp");

  private static final MethodHandle ERROR_STRING = LIBRARY.function("MPI_Error_string", "ipp");

  /** Above MPI_MAX_ERROR_STRING in either ABI. */
  private static final int LONGEST_ERROR_TEXT = 4096;

  private Mpi() {}

  static void post(
      boolean send,
      long buffer,
      int count,
      long type,
      int peer,
      int tag,
      long world,
      long request) {
    try {
      check(
          send
              ? (int) SEND.invokeExact(buffer, count, type, peer, tag, world, request)
              : (int) RECEIVE.invokeExact(buffer, count, type, peer, tag, world, request));
    } catch (Throwable e) {
      throw failed("Posting a message", e);
    }
  }

  static void startSum(long doubles, int count, long world, long request) {
    try {
      check((int) REDUCE.invokeExact(IN_PLACE, doubles, count, DOUBLE, SUM, world, request));
    } catch (Throwable e) {
      throw failed("MPI_Iallreduce", e);
    }
  }

  /** Polls and yields: MPI_Waitall can spin through a whole time slice when ranks share a core. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void await(int count, MemorySegment requests, MemorySegment flag) {
    while (!test(count, requests, flag)) {
      Thread.yield();
    }
  }

  /** Whether all the requests are complete. */
  static boolean test(int count, MemorySegment requests, MemorySegment flag) {
    try {
      check((int) TEST_ALL.invokeExact(count, requests.address(), flag.address(), STATUSES_IGNORE));
      return flag.get(ValueLayout.JAVA_INT, 0) != 0;
    } catch (Throwable e) {
      throw failed("Waiting for another rank", e);
    }
  }

  /** For calls off the hot path. A segment stands for its address. */
  static void call(String name, String signature, Object... arguments) {
    try {
      Object[] plain =
          Stream.of(arguments).map(a -> a instanceof MemorySegment s ? s.address() : a).toArray();
      check((int) LIBRARY.function(name, signature).invokeWithArguments(plain));
    } catch (Throwable e) {
      throw failed(name, e);
    }
  }

  private static void check(int code) {
    if (code != 0) {
      throw new IllegalStateException(describe(code) + " (MPI error " + code + ")");
    }
  }

  private static String describe(int code) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment text = arena.allocate(LONGEST_ERROR_TEXT);
      long length = arena.allocate(ValueLayout.JAVA_INT).address();
      int status = (int) ERROR_STRING.invokeExact(code, text.address(), length);
      return status == 0 ? text.getString(0) : "An unknown error";
    } catch (Throwable e) {
      return "An unknown error";
    }
  }

  private static IllegalStateException failed(String what, Throwable cause) {
    return new IllegalStateException(what + " failed: " + cause.getMessage(), cause);
  }
}
