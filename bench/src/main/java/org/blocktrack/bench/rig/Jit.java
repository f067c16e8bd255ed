package org.blocktrack.bench.rig;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.ObjectName;

/** What the JIT compiler is doing. */
final class Jit {
  private Jit() {}

  /** The time of all compilations that have ended. */
  static long nanos() {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    return jit == null ? 0 : TimeUnit.MILLISECONDS.toNanos(jit.getTotalCompilationTime());
  }

  /** Whether a method is queued or being compiled. A vector loop can take seconds. */
  static boolean working() {
    try {
      Object queue =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "compilerQueue",
                  new Object[0],
                  new String[0]);
      // Asking makes small jobs for the quick compiler, so only the optimising one counts.
      return String.valueOf(queue)
          .replaceAll("(?s)C1 compile queue.*C2 compile queue", "")
          .lines()
          .anyMatch(line -> line.contains("::") && !line.startsWith("C1"));
    } catch (JMException notHotSpot) {
      return false;
    }
  }
}
