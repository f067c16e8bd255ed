package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.OffHeap;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.internal.memory.Rows;

/** OpenBLAS on one thread, called through the foreign-function API with bare addresses. */
public final class OpenBlas implements Blas {
  /** These hold OpenBLAS to the kernels of an older processor. */
  static final List<String> PINNING_VARIABLES = List.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE");

  private static final Optional<SymbolLookup> LIBRARY =
      Stream.of("libopenblas.so.0", System.mapLibraryName("openblas"))
          .flatMap(name -> open(name).stream())
          .findFirst();
  private static final int COLUMN_MAJOR = 102;
  private static final int NOT_TRANSPOSED = 111;
  private static final int TRANSPOSED = 112;
  private static final int UPPER = 121;

  private final MemorySegment memory;
  private final long base;

  /** Linked on first use, when the library is known to be there. */
  private static final class Calls {
    static final MethodHandle THREADS =
        link("openblas_set_num_threads", FunctionDescriptor.ofVoid(JAVA_INT));
    static final MethodHandle DOT =
        link(
            "cblas_sdot",
            FunctionDescriptor.of(JAVA_FLOAT, JAVA_INT, JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_INT));
    static final MethodHandle AXPY =
        link(
            "cblas_saxpy",
            FunctionDescriptor.ofVoid(
                JAVA_INT, JAVA_FLOAT, JAVA_LONG, JAVA_INT, JAVA_LONG, JAVA_INT));
    static final MethodHandle GEMV =
        link(
            "cblas_sgemv",
            FunctionDescriptor.ofVoid(
                JAVA_INT,
                JAVA_INT,
                JAVA_INT,
                JAVA_INT,
                JAVA_FLOAT,
                JAVA_LONG,
                JAVA_INT,
                JAVA_LONG,
                JAVA_INT,
                JAVA_FLOAT,
                JAVA_LONG,
                JAVA_INT));

    static final MethodHandle SYMV =
        link(
            "cblas_ssymv",
            FunctionDescriptor.ofVoid(
                JAVA_INT,
                JAVA_INT,
                JAVA_INT,
                JAVA_FLOAT,
                JAVA_LONG,
                JAVA_INT,
                JAVA_LONG,
                JAVA_INT,
                JAVA_FLOAT,
                JAVA_LONG,
                JAVA_INT));

    private static MethodHandle link(String name, FunctionDescriptor signature) {
      return ExternalPrograms.downcall(signature).bindTo(LIBRARY.orElseThrow().findOrThrow(name));
    }
  }

  OpenBlas(Arena arena, int floats) {
    memory = OffHeap.allocate(arena, (long) floats * Float.BYTES);
    base = memory.address();
    try {
      Calls.THREADS.invokeExact(1);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  /**
   * Multiplies a vector by each symmetric matrix of floats, in the faster of the two ways to read
   * it.
   */
  @SuppressWarnings("MustBeClosedChecker") // The step takes over the arena.
  public static TimedStep products(List<Rows> matrices, boolean byHalves) {
    int n = matrices.getFirst().features();
    Arena arena = Arena.ofShared();
    OpenBlas vectors = new OpenBlas(arena, 2 * n);
    IntStream.range(0, n).forEach(j -> vectors.set(j, 1));
    long[] addresses = matrices.stream().mapToLong(q -> q.values().address()).toArray();
    IntConsumer all =
        way -> {
          for (long matrix : addresses) {
            vectors.multiply(byHalves, way, n, matrix);
          }
        };
    int best =
        Calibration.fastest(
            byHalves ? List.of(UPPER, UPPER + 1) : List.of(NOT_TRANSPOSED, TRANSPOSED),
            all::accept);
    return TimedStep.of(() -> all.accept(best)).withRelease(arena::close);
  }

  private void multiply(boolean byHalves, int way, int n, long matrix) {
    try {
      if (byHalves) {
        Calls.SYMV.invokeExact(
            COLUMN_MAJOR, way, n, 1f, matrix, n, base, 1, 0f, base + bytes(n), 1);
      } else {
        Calls.GEMV.invokeExact(
            COLUMN_MAJOR, way, n, n, 1f, matrix, n, base, 1, 0f, base + bytes(n), 1);
      }
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  public static Optional<String> missing() {
    return LIBRARY.isPresent()
        ? Optional.empty()
        : Optional.of("needs OpenBLAS on the library path");
  }

  @SuppressWarnings("restricted")
  private static Optional<SymbolLookup> open(String name) {
    try {
      return Optional.of(SymbolLookup.libraryLookup(name, Arena.global()));
    } catch (IllegalArgumentException absent) {
      return Optional.empty();
    }
  }

  private static long bytes(int floats) {
    return (long) floats * Float.BYTES;
  }

  @Override
  public float get(int at) {
    return memory.getAtIndex(JAVA_FLOAT, at);
  }

  @Override
  public void set(int at, float value) {
    memory.setAtIndex(JAVA_FLOAT, at, value);
  }

  @Override
  public void load(MemorySegment floats) {
    memory.copyFrom(floats);
  }

  @Override
  public void clear(int length, int at) {
    memory.asSlice(bytes(at), bytes(length)).fill((byte) 0);
  }

  @Override
  public void copy(int length, int from, int to) {
    MemorySegment.copy(memory, bytes(from), memory, bytes(to), bytes(length));
  }

  @Override
  public float dot(int length, int first, int second) {
    try {
      return (float) Calls.DOT.invokeExact(length, base + bytes(first), 1, base + bytes(second), 1);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  @Override
  public void axpy(int length, float factor, int from, int to) {
    try {
      Calls.AXPY.invokeExact(length, factor, base + bytes(from), 1, base + bytes(to), 1);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  @Override
  public void blend(int length, int from, int stride, int weights, int to) {
    try {
      Calls.GEMV.invokeExact(
          COLUMN_MAJOR,
          NOT_TRANSPOSED,
          length,
          3,
          1f,
          base + bytes(from),
          stride,
          base + bytes(weights),
          1,
          0f,
          base + bytes(to),
          1);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }
}
