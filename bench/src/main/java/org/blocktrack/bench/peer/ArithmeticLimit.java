package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import org.blocktrack.Precision;
import org.blocktrack.bench.harness.TimedStep;

/** A C loop that only multiplies and adds, at the core's peak. */
public final class ArithmeticLimit {
  private static final MethodHandle CALL =
      ExternalPrograms.downcall(FunctionDescriptor.of(JAVA_DOUBLE, JAVA_LONG, JAVA_DOUBLE));

  private ArithmeticLimit() {}

  public static TimedStep of(long multiplyAdds, Precision precision) {
    MemorySegment function = CLibrary.of(precision).findOrThrow("multiply_adds");
    return TimedStep.of(
        () -> {
          try {
            double _ = (double) CALL.invokeExact(function, multiplyAdds, 0.125);
          } catch (Throwable e) {
            throw ExternalPrograms.failed(e);
          }
        });
  }
}
