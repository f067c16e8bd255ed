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
import org.blocktrack.internal.Require;
import org.jspecify.annotations.Nullable;

/**
 * The MPI library that matches the launcher, and what differs between the two ABIs: Open MPI's
 * handles are addresses of symbols, MPICH's are 4-byte constants. Both travel as long.
 */
@SuppressWarnings("restricted")
record MpiLibrary(SymbolLookup symbols, boolean openMpi) {
  private static final String SETTING = "BLOCKTRACK_MPI_LIBRARY";
  private static @Nullable MpiLibrary loaded;

  static synchronized MpiLibrary get() {
    if (loaded == null) {
      try {
        loaded = load();
      } catch (IllegalCallerException denied) {
        Module module = MpiLibrary.class.getModule();
        throw new IllegalArgumentException(
            "MPI needs native access, which this JVM denies. Start it with --enable-native-access="
                + (module.isNamed() ? module.getName() : "ALL-UNNAMED")
                + ".",
            denied);
      }
    }
    return loaded;
  }

  private static MpiLibrary load() {
    // UCX would take over SIGSEGV, which the JVM raises and handles in ordinary work.
    setVariable("UCX_ERROR_SIGNALS", "", true);
    // It would also print its warnings among the program's results.
    setVariable("UCX_LOG_FILE", "stderr", false);
    String chosen = System.getenv(SETTING);
    List<String> names =
        chosen == null ? Launcher.CURRENT.candidates(Launcher.ancestors()) : List.of(chosen);
    for (String name : names) {
      SymbolLookup symbols;
      try {
        symbols = SymbolLookup.libraryLookup(name, Arena.global());
      } catch (IllegalArgumentException notInstalled) {
        continue;
      }
      if (symbols.find("MPI_Init_thread").isPresent()) {
        Require.that(
            !hasStandardAbi(name, symbols),
            name
                + " has MPI 5's standard ABI, which Blocktrack does not speak. Set "
                + SETTING
                + " to the same MPI's own libmpi.so.12 or libmpi.so.40.");
        return new MpiLibrary(symbols, symbols.find("ompi_mpi_comm_world").isPresent());
      }
    }
    throw new IllegalArgumentException(
        "No MPI library could be loaded; tried "
            + String.join(", ", names)
            + ". Install Open MPI or MPICH, or set "
            + SETTING
            + " to the library's path.");
  }

  /** A library with an ABI of its own gives the version −1, or is too old to have one. */
  private static boolean hasStandardAbi(String name, SymbolLookup symbols) {
    Optional<MemorySegment> query = symbols.find("MPI_Abi_get_version");
    if (query.isEmpty()) {
      return name.matches("(.*/)?libmpi_abi\\.[^/]*");
    }
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment major = arena.allocate(JAVA_INT);
      Linker.nativeLinker()
          .downcallHandle(query.get(), FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS))
          .invoke(major, arena.allocate(JAVA_INT));
      return major.get(JAVA_INT, 0) > 0;
    } catch (Throwable e) {
      throw new IllegalStateException("Could not ask " + name + " for its ABI.", e);
    }
  }

  private static void setVariable(String name, String value, boolean overwrite) {
    Linker linker = Linker.nativeLinker();
    Optional<MemorySegment> setenv = linker.defaultLookup().find("setenv");
    if (setenv.isEmpty()) {
      return;
    }
    MethodHandle set =
        linker.downcallHandle(
            setenv.get(), FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
    try (Arena arena = Arena.ofConfined()) {
      set.invoke(arena.allocateFrom(name), arena.allocateFrom(value), overwrite ? 1 : 0);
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
