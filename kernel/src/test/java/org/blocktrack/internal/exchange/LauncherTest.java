package org.blocktrack.internal.exchange;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LauncherTest {
  @ParameterizedTest
  @CsvSource({
    "HOME=x,                                          libmpi.so.40,   5, ''",
    "OMPI_COMM_WORLD_SIZE=2 PMIX_RANK=0,              libmpi.so.40,   2, OMPI_COMM_WORLD_SIZE=2",
    "OMPI_COMM_WORLD_SIZE=1 SLURM_STEP_NUM_TASKS=4,   libmpi.so.40,   2, ''",
    "PMI_SIZE=3 PMI_RANK=0 MPI_LOCALNRANKS=1,         libmpich.so.12, 3, PMI_SIZE=3",
    "PMI_PORT=x PMI_ID=0 MPI_LOCALNRANKS=2,           libmpich.so.12, 3, MPI_LOCALNRANKS=2",
    "PMI_PORT=x PMI_ID=1 MPI_LOCALNRANKS=1,           libmpich.so.12, 3, PMI_ID=1",
    "PMI_SIZE=2 PMI_RANK=1 SLURM_STEP_NUM_TASKS=2,    libmpich.so.12, 5, PMI_SIZE=2"
  })
  void theEnvironmentNamesTheLibrariesAndThePeers(
      String variables, String likeliest, int candidates, String sign) {
    var launcher =
        new Launcher(
            Stream.of(variables.split(" "))
                .map(variable -> variable.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    assertEquals(likeliest, launcher.libraries().getFirst());
    assertEquals(candidates, launcher.libraries().size());
    assertEquals(sign, launcher.signOfPeers().orElse(""));
  }

  @Test
  void theLaunchersOwnLibraryComesBeforeThePathsAndTheSystems(@TempDir Path folder)
      throws IOException {
    Path own =
        Files.createFile(
            Files.createDirectories(folder.resolve("own/lib")).resolve("libmpi.so.12"));
    Path listed = Files.createFile(folder.resolve("libmpi.so.12"));
    Path proxy = Files.createDirectories(folder.resolve("own/bin")).resolve("hydra_pmi_proxy");
    var launcher = new Launcher(Map.of("MPI_LOCALNRANKS", "2", "LD_LIBRARY_PATH", ":" + folder));
    assertEquals(
        List.of(own.toString(), listed.toString(), "libmpich.so.12"),
        launcher.candidates(List.of(Path.of("/bin/sh"), proxy)).subList(0, 3));
  }
}
