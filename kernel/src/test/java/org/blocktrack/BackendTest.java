package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class BackendTest {
  /** By the system's own word, which does not come from the JVM. */
  private static int leastBitsOfThisMachine() throws IOException {
    Path description = Path.of("/proc/cpuinfo");
    String processor = Files.isReadable(description) ? Files.readString(description) : "";
    return processor.contains(" avx2")
        ? 256
        : System.getProperty("os.arch").equals("aarch64") ? 128 : 0;
  }

  @Test
  void simdIsActiveWhereTheMachineHasIt() throws Exception {
    int bits = leastBitsOfThisMachine();
    assumeTrue(bits > 0, "This machine is not known to have vectors.");
    assertTrue(Backend.current().vectorBits() >= bits, Backend.current().toString());
    assertTrue(Jvm.run(BackendTest.class.getName(), Jvm.SIMD).contains("uncompiled []"));
  }

  @Test
  @Tag("slow")
  void aLoopThatStaysUncompiledIsNamed() throws Exception {
    assumeTrue(leastBitsOfThisMachine() > 0, "This machine is not known to have vectors.");
    String output =
        Jvm.run(
            BackendTest.class.getName(),
            Stream.concat(Jvm.SIMD.stream(), Stream.of("-XX:CompileCommand=exclude,*$Shared::dot"))
                .toList());
    assertTrue(output.contains("uncompiled [DoubleDenseRowsOfFloats.dot]"), output);
    assertTrue(output.contains("not compiled: DoubleDenseRowsOfFloats.dot"), output);
  }

  /** Steps until the warm-up has come and gone by itself. */
  public static void main(String[] args) {
    assertEquals(List.of(), Backend.current().uncompiledLoops());
    try (Solver solver = Solver.builder(Problems.logistic(60, 700), Network.ring(5)).build()) {
      for (boolean begun = false; !begun || WarmUp.running(); begun |= WarmUp.running()) {
        solver.step();
      }
    }
    System.out.println("uncompiled " + Backend.current().uncompiledLoops());
    System.out.println(Backend.current());
  }
}
