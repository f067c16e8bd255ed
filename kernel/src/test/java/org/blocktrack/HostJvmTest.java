package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The kernel as a guest in a JVM that its host has trimmed, or whose class loaders come and go. */
class HostJvmTest {
  @Test
  @Tag("slow")
  void itRunsWithoutTheJdksOwnManagementModule() throws Exception {
    List<String> flags =
        List.of(
            "--limit-modules=java.se,jdk.incubator.vector", "--add-modules=jdk.incubator.vector");
    String output = Jvm.run(HostJvmTest.class.getName(), flags);
    assertTrue(
        output.contains("CONVERGED") && output.contains("lacks the module jdk.management"), output);
  }

  @Test
  @Tag("slow")
  void noThreadOutlivesTheLastSolver() throws Exception {
    String output = Jvm.run(HostJvmTest.class.getName(), Jvm.SIMD);
    assertTrue(output.contains("threads []"), output);
  }

  @Test
  @Tag("slow")
  void aHostCanUnloadIt() throws Exception {
    assertTrue(Jvm.run(Unloader.class.getName(), Jvm.SIMD).contains("unloaded true"));
  }

  static final class Unloader {
    public static void main(String[] args) throws Exception {
      WeakReference<ClassLoader> loader = runInALoaderOfItsOwn();
      for (int turn = 0; turn < 50 && loader.get() != null; turn++) {
        System.gc();
        Thread.sleep(100);
      }
      System.out.println("unloaded " + (loader.get() == null));
    }

    private static WeakReference<ClassLoader> runInALoaderOfItsOwn() throws Exception {
      List<URL> path = new ArrayList<>();
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        path.add(Path.of(entry).toUri().toURL());
      }
      try (var loader =
          new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
        var main = loader.loadClass("org.blocktrack.HostJvmTest").getMethod("main", String[].class);
        main.setAccessible(true);
        main.invoke(null, (Object) new String[0]);
        return new WeakReference<>(loader);
      }
    }
  }

  /** Closes its solver in the middle of the warm-up, if there is one. */
  public static void main(String[] args) {
    try (Solver solver =
        Solver.builder(Problems.logistic(60, 700), Network.ring(5)).threads(2).build()) {
      System.out.println(solver.run(100_000, 0.1).stop());
      while (Backend.current().vectorBits() > 0 && !WarmUp.running()) {
        solver.step();
      }
    }
    System.out.println(
        "threads "
            + Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.contains("blocktrack"))
                .toList());
  }
}
