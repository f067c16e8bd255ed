package org.blocktrack.cli.command;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;

/**
 * Sends what native libraries print to standard error, while they start up and shut down. MPI's
 * transports write their warnings to standard output, among the results.
 */
@SuppressWarnings("restricted")
final class NativeOutput {
  private static final int OUT = 1;
  private static final int ERR = 2;

  /** A copy of the real standard output, or −1 where there can be none. */
  private final int kept =
      NativeOutput.class.getModule().isNativeAccessEnabled() ? call("dup", OUT, 0) : -1;

  void divert() {
    pointAt(ERR);
  }

  void restore() {
    pointAt(kept);
  }

  private void pointAt(int descriptor) {
    if (kept >= 0) {
      call("fflush", 0, 0);
      call("dup2", descriptor, OUT);
    }
  }

  /** Both arguments travel in registers, so a function may take fewer. */
  private static int call(String name, long first, long second) {
    Linker linker = Linker.nativeLinker();
    try {
      return (int)
          linker
              .downcallHandle(
                  linker.defaultLookup().findOrThrow(name),
                  FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_LONG))
              .invokeExact(first, second);
    } catch (Throwable e) {
      throw new IllegalStateException("The C library's " + name + " could not be called.", e);
    }
  }
}
