package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.cli.Child;

/** An MPI launcher, confined to loopback in a network namespace of its own. */
enum MpiLauncher {
  OPEN_MPI(
      "mpirun.openmpi --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1",
      "--mca btl self,vader --mca oob_tcp_if_include lo",
      "--mca btl self,tcp --mca btl_tcp_if_include link --mca oob_tcp_if_include link --host"
          + " 192.0.2.1,192.0.2.2 --mca plm_rsh_agent /run/on-second-host"),
  MPICH(
      "mpiexec.mpich",
      "-launcher fork -iface lo -genv UCX_TLS self,sm",
      "-iface link -genv UCX_TLS self,tcp -genv UCX_NET_DEVICES link -hosts 192.0.2.1,192.0.2.2"
          + " -launcher rsh -launcher-exec /run/on-second-host");

  private static final List<String> UNSHARE =
      List.of("unshare", System.getProperty("user.name").equals("root") ? "-nmu" : "-rnmu");

  private final String program;
  private final String oneHost;
  private final String twoHosts;

  MpiLauncher(String program, String oneHost, String twoHosts) {
    this.program = program;
    this.oneHost = oneHost;
    this.twoHosts = twoHosts;
  }

  List<Object> on(int ranks, List<?> command) throws IOException, InterruptedException {
    return isolated(
        List.of("sh", "-c", "ip link set lo up && exec \"$@\"", "sh"),
        program + " " + oneHost + " -n " + ranks,
        command);
  }

  /** One rank on each of two test hosts; the bytes that the first received go to link-bytes. */
  List<Object> acrossTwoHosts(List<?> command) throws IOException, InterruptedException {
    Path script = Path.of("src/test/sh/two-hosts").toAbsolutePath();
    return isolated(List.of("sh", script), program + " " + twoHosts + " -n 2", command);
  }

  boolean isPresent() throws IOException, InterruptedException {
    return Child.run(Path.of("target"), List.of("sh", "-c", probe())).status() == 0;
  }

  private String probe() {
    return String.join(" ", UNSHARE)
        + " ip link set lo up && command -v "
        + program.split(" ", 2)[0];
  }

  private List<Object> isolated(List<?> setUp, String launcher, List<?> command)
      throws IOException, InterruptedException {
    boolean present = isPresent();
    assertTrue(
        present || !Boolean.getBoolean("blocktrack.requireMpi"),
        "MPI tests are required, but this fails: " + probe());
    assumeTrue(present, "needs " + this + " and network namespaces");
    return Stream.of(UNSHARE, setUp, List.of(launcher.split(" ")), command)
        .<Object>flatMap(List::stream)
        .toList();
  }
}
