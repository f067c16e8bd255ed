package org.blocktrack.internal.exchange;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the environment says of the program that started this process. */
public record Launcher(Map<String, String> environment) {
  public static final Launcher CURRENT = new Launcher(System.getenv());

  private static final List<String> OPEN_MPI = List.of("libmpi.so.40", "libmpi.40.dylib");
  private static final List<String> MPICH =
      List.of("libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib");

  private static final Pattern PROGRAMS =
      Pattern.compile("hydra_pmi_proxy|mpiexec.*|mpirun.*|orted|orterun|prted|prterun");

  /** The most telling first: an mpirun inside a Slurm step inherits the step's. */
  private static final List<String> SIZES =
      List.of("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_NUM_TASKS");

  private static final List<String> RANKS = List.of("PMIX_RANK", "PMI_RANK", "PMI_ID");

  /** The programs that started this process, the nearest first. */
  static List<Path> ancestors() {
    return Stream.iterate(
            ProcessHandle.current().parent(),
            Optional::isPresent,
            child -> child.flatMap(ProcessHandle::parent))
        .flatMap(process -> process.flatMap(found -> found.info().command()).stream())
        .map(Path::of)
        .toList();
  }

  /**
   * The libraries in the order to try them. One MPI has several names, so folders come first: the
   * launcher's own, and then those of LD_LIBRARY_PATH.
   */
  List<String> candidates(List<Path> ancestors) {
    Stream<Path> beside =
        ancestors.stream()
            .filter(program -> PROGRAMS.matcher(String.valueOf(program.getFileName())).matches())
            .flatMap(
                program ->
                    Stream.of("../lib", "../lib64", "../lib/release").map(program::resolveSibling));
    Stream<Path> listed =
        Stream.of(environment.getOrDefault("LD_LIBRARY_PATH", "").split(":", -1))
            .filter(folder -> !folder.isEmpty())
            .map(Path::of);
    Stream<String> found =
        Stream.concat(beside, listed)
            .flatMap(folder -> libraries().stream().map(folder::resolve))
            .filter(Files::isRegularFile)
            .map(library -> library.toAbsolutePath().normalize().toString());
    return Stream.concat(found, libraries().stream()).distinct().toList();
  }

  /** The libraries that can join this launcher's job, the likeliest first. */
  List<String> libraries() {
    if (has("OMPI_COMM_WORLD_SIZE")) {
      return OPEN_MPI;
    }
    if (has("MPI_LOCALNRANKS")) {
      return MPICH;
    }
    // Slurm speaks PMI to either.
    return (has("PMI_SIZE") || has("PMI_PORT")
            ? Stream.of(MPICH, OPEN_MPI)
            : Stream.of(OPEN_MPI, MPICH))
        .flatMap(List::stream)
        .toList();
  }

  /** The variable that shows this process to be one of several, with its value. */
  Optional<String> signOfPeers() {
    return Stream.concat(
            SIZES.stream().filter(this::has).limit(1).filter(size -> number(size) > 1),
            RANKS.stream().filter(this::has).limit(1).filter(rank -> number(rank) > 0))
        .findFirst()
        .map(name -> name + "=" + environment.get(name));
  }

  /** Whether an MPI's own launcher started several processes, and this is the first. */
  public boolean leadsAnMpiJob() {
    return (number("OMPI_COMM_WORLD_SIZE") > 1 || has("MPI_LOCALNRANKS"))
        && signOfPeers().isPresent()
        && RANKS.stream().allMatch(rank -> number(rank) == 0);
  }

  private boolean has(String name) {
    return environment.containsKey(name);
  }

  private int number(String name) {
    String value = environment.getOrDefault(name, "");
    return value.matches("\\d{1,9}") ? Integer.parseInt(value) : 0;
  }
}
