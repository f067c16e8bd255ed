package org.blocktrack.bench.peer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.blocktrack.Precision;

/** Compiles fused.c for this machine, once for each precision. */
final class CLibrary {
  private static final String COMPILER = System.getenv().getOrDefault("CC", "cc");
  private static final Map<Precision, SymbolLookup> BUILT = new HashMap<>();

  private CLibrary() {}

  static Optional<String> missing() {
    return ExternalPrograms.works(COMPILER, "--version")
        ? Optional.empty()
        : Optional.of("needs a C compiler: install gcc, or set CC");
  }

  static synchronized SymbolLookup of(Precision precision) {
    return BUILT.computeIfAbsent(precision, CLibrary::build);
  }

  @SuppressWarnings("restricted")
  private static SymbolLookup build(Precision precision) {
    try {
      Path folder = Files.createTempDirectory("blocktrack-c");
      Path source =
          Files.writeString(folder.resolve("fused.c"), ExternalPrograms.source("fused.c"));
      Path object = folder.resolve("fused.o");
      Path library = folder.resolve(System.mapLibraryName("fused"));
      Stream.of(folder, source, object, library).forEach(path -> path.toFile().deleteOnExit());
      List<String> compile =
          new ArrayList<>(List.of(COMPILER, "-O3", "-march=native", "-ffast-math", "-fPIC", "-c"));
      if (Set.of("amd64", "x86_64").contains(System.getProperty("os.arch"))) {
        compile.add("-mprefer-vector-width=512");
      }
      compile.add("-DREAL=" + precision.name().toLowerCase(Locale.ROOT));
      compile.addAll(List.of(source.toString(), "-o", object.toString()));
      ExternalPrograms.run(compile);
      // Linked without -ffast-math, which would switch subnormals off for the kernel too.
      ExternalPrograms.run(
          List.of(COMPILER, "-shared", object.toString(), "-o", library.toString(), "-lm"));
      return SymbolLookup.libraryLookup(library, Arena.global());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
