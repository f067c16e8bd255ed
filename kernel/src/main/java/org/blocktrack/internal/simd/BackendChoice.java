package org.blocktrack.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.Set;
import jdk.incubator.vector.VectorShape;

/** Whether the Vector API is usable here, at what width, and why. */
record BackendChoice(int bits, boolean fma, String reason) {
  private static final String BACKEND = "blocktrack.backend";
  private static final Set<String> WIDTHS = Set.of("128", "256", "512");

  static BackendChoice forThisJvm() {
    if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
      return scalar(false, "this JVM lacks the module jdk.management");
    }
    // Without the instruction, Math.fma goes through BigDecimal.
    boolean fma =
        option("UseFMA").equals("true") && !"false".equals(System.getProperty("blocktrack.fma"));
    String asked = System.getProperty(BACKEND, "auto");
    if (asked.equals("scalar")) {
      return new BackendChoice(0, fma, "-D" + BACKEND + "=scalar asks for it");
    }
    boolean forced = WIDTHS.contains(asked);
    String obstacle = missingModule().or(() -> forced ? Optional.empty() : weakJvm()).orElse(null);
    if (obstacle != null) {
      return scalar(fma, obstacle);
    }
    if (forced) {
      int bits = Integer.parseInt(asked);
      String emulated = bits > Probe.widest() ? ", and this CPU must emulate it slowly" : "";
      return new BackendChoice(bits, fma, "-D" + BACKEND + "=" + bits + " asks for it" + emulated);
    }
    if (!asked.equals("auto")) {
      warn("-D" + BACKEND + "=" + asked + " is ignored. Use auto, scalar, 128, 256 or 512.");
    }
    return new BackendChoice(Probe.widest(), fma, "the widest that this CPU and JVM offer");
  }

  private static BackendChoice scalar(boolean fma, String obstacle) {
    warn("Blocktrack uses its slower scalar backend: " + obstacle + ".");
    return new BackendChoice(0, fma, obstacle);
  }

  private static Optional<String> missingModule() {
    // By a class, since the module need not be in the boot layer.
    try {
      Class<?> shape =
          Class.forName(
              "jdk.incubator.vector.VectorShape", false, BackendChoice.class.getClassLoader());
      BackendChoice.class.getModule().addReads(shape.getModule());
      return Optional.empty();
    } catch (ClassNotFoundException missing) {
      return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
    }
  }

  private static Optional<String> weakJvm() {
    if (option("UseCompiler").isEmpty()) {
      return Optional.of("this is not a HotSpot JVM, so vectors would not be compiled");
    }
    if (option("UseCompiler").equals("false")
        || (option("TieredCompilation").equals("true") && !option("TieredStopAtLevel").equals("4"))
        || System.getProperty("java.vm.info", "").contains("emulated-client")) {
      return Optional.of("the optimising JIT is off (remove -Xint or -XX:TieredStopAtLevel)");
    }
    if (Set.of("0", "1").contains(option("UseAVX")) || Probe.widest() < 128) {
      return Optional.of("this CPU or JVM has neither AVX2 nor other 128-bit vectors");
    }
    return Optional.empty();
  }

  private static String option(String name) {
    try {
      var hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return hotSpot == null ? "" : hotSpot.getVMOption(name).getValue();
    } catch (IllegalArgumentException notOnThisJvm) {
      return "";
    }
  }

  private static void warn(String message) {
    System.getLogger("org.blocktrack").log(System.Logger.Level.WARNING, message);
  }

  /** Loaded only once the module is known to be there. */
  private static final class Probe {
    static int widest() {
      return Integer.highestOneBit(Math.min(512, VectorShape.preferredShape().vectorBitSize()));
    }
  }
}
