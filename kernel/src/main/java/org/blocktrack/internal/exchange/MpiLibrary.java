package org.blocktrack.internal.exchange;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The MPI library that matches the launcher, and what differs between the two ABIs: Open MPI's
 * handles are addresses of symbols, MPICH's are 4-byte constants. Both travel as long.
 */
@SuppressWarnings("restricted")
record MpiLibrary(SymbolLookup symbols, boolean openMpi) {
  private static final String SETTING = "BLOCKTRACK_MPI_LIBRARY";
  private static final String OPEN_MPI_SIZE = "OMPI_COMM_WORLD_SIZE";
  private static @Nullable MpiLibrary loaded;

  /** The number of processes that the launcher started, if there was a launcher. */
  static Optional<Integer> launchedRanks() {
    return Stream.of(OPEN_MPI_SIZE, "PMI_SIZE", "SLURM_STEP_NUM_TASKS")
        .map(System::getenv)
        .filter(size -> size != null && size.matches("\\d{1,9}"))
        .map(Integer::valueOf)
        .findFirst();
  }

  static synchronized MpiLibrary get() {
    if (loaded == null) {
      loaded = load();
    }
    return loaded;
  }

  private static MpiLibrary load() {
    keepSignalsForTheJvm();
    List<String> names = candidates();
    for (String name : names) {
      try {
        SymbolLookup symbols = SymbolLookup.libraryLookup(name, Arena.global());
        if (symbols.find("MPI_Init_thread").isPresent()) {
          return new MpiLibrary(symbols, symbols.find("ompi_mpi_comm_world").isPresent());
        }
      } catch (IllegalArgumentException notInstalled) {
        // The next name may be.
      }
    }
    throw new IllegalArgumentException(
        "No MPI library could be loaded; tried "
            + String.join(", ", names)
            + ". Install Open MPI or MPICH, or set "
            + SETTING
            + " to the library's path.");
  }

  private static List<String> candidates() {
    String chosen = System.getenv(SETTING);
    if (chosen != null) {
      return List.of(chosen);
    }
    List<String> openMpi = List.of("libmpi.so.40", "libmpi.40.dylib");
    List<String> mpich = List.of("libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib");
    if (System.getenv(OPEN_MPI_SIZE) != null) {
      return openMpi;
    }
    return System.getenv("PMI_SIZE") != null
        ? mpich
        : Stream.concat(openMpi.stream(), mpich.stream()).toList();
  }

  /** UCX would take over SIGSEGV, which the JVM raises and handles in ordinary work. */
  private static void keepSignalsForTheJvm() {
    Linker linker = Linker.nativeLinker();
    Optional<MemorySegment> setenv = linker.defaultLookup().find("setenv");
    if (setenv.isEmpty()) {
      return;
    }
    try (Arena arena = Arena.ofConfined()) {
      linker
          .downcallHandle(setenv.get(), FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT))
          .invoke(arena.allocateFrom("UCX_ERROR_SIGNALS"), arena.allocateFrom(""), 1);
    } catch (Throwable e) {
      throw new IllegalStateException("Could not prepare the environment for MPI.", e);
    }
  }

  long constant(String openMpiSymbol, int mpichValue) {
    return openMpi ? symbols.findOrThrow(openMpiSymbol).address() : mpichValue;
  }

  int handleBytes() {
    return openMpi ? Long.BYTES : Integer.BYTES;
  }

  /**
   * Binds a function whose arguments are spelled with i (int), p (pointer) and h (handle). The
   * result takes ints as int and the others as long.
   */
  MethodHandle function(String name, String arguments) {
    MemoryLayout[] layouts =
        arguments
            .chars()
            .mapToObj(c -> c == 'i' || (c == 'h' && !openMpi) ? JAVA_INT : JAVA_LONG)
            .toArray(MemoryLayout[]::new);
    Class<?>[] types =
        arguments.chars().mapToObj(c -> c == 'i' ? int.class : long.class).toArray(Class<?>[]::new);
    return MethodHandles.explicitCastArguments(
        Linker.nativeLinker()
            .downcallHandle(symbols.findOrThrow(name), FunctionDescriptor.of(JAVA_INT, layouts)),
        MethodType.methodType(int.class, types));
  }
}
