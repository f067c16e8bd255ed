package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherScriptTest {
  private static final Path ROOT = Path.of(System.getProperty("blocktrack.root"));

  @TempDir Path folder;

  @Test
  void withoutAJdkItSaysWhatToInstall() throws Exception {
    Child.run(
            folder,
            List.of("env", "BLOCKTRACK_JDK=" + folder, "sh", ROOT.resolve("blocktrack"), "fit"))
        .assertRefused("Install one (Eclipse Temurin 25");
  }

  @Test
  @Tag("slow")
  void theAnswerIsTheSameWhateverStateTheCacheIsIn() throws Exception {
    Path installed = install();
    String expected = answer(fit(installed, "off"));
    assertEquals(
        expected,
        answer(fit(installed, Files.createFile(folder.resolve("a file")).resolve("below"))));

    Path caches = folder.resolve("the caches");
    try (Child first = new Child(folder, command(installed, caches))) {
      assertEquals(expected, answer(first.finish()));
      long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
      while (cacheIn(caches).isEmpty() && System.nanoTime() < deadline) {
        Thread.sleep(100);
      }
    }
    Path cache = cacheIn(caches).orElseThrow();
    Run cached = fit(installed, caches);
    assertEquals("", cached.err());
    assertEquals(expected, answer(cached));

    byte[] whole = Files.readAllBytes(cache);
    byte[] zeroed = whole.clone();
    Arrays.fill(zeroed, 1 << 20, 2 << 20, (byte) 0);
    for (byte[] damaged : List.of(Arrays.copyOf(whole, whole.length / 2), zeroed)) {
      Files.delete(cache);
      Files.write(cache, damaged);
      Files.setLastModifiedTime(cache, FileTime.fromMillis(0));
      // This makes no new cache, so that nothing runs on in the background.
      Run ranked = Child.run(folder, Child.join(command(installed, caches), "--mpi", "--help"));
      assertTrue(ranked.err().contains("incubator"), "The damaged cache was used.");
    }
    Run made = Child.run(folder, launch(installed, caches, "cache"));
    assertEquals(0, made.status(), made.err());
    assertEquals("", fit(installed, caches).err());
  }

  @Test
  @Tag("slow")
  void aCollectorThatIsChosenIndirectlyIsLeftAlone() throws Exception {
    Path installed = install();
    Path options = Files.writeString(folder.resolve("options"), "-XX:+UseParallelGC");
    for (String flag : List.of("-Xmx600m -XX:+AggressiveHeap", "-XX:VMOptionsFile=" + options)) {
      List<Object> fit = launch(installed, "off", "fit", "--synthetic", "20x2", "--json");
      answer(
          Child.run(
              folder, Child.join(List.of("env", "BLOCKTRACK_JAVA_OPTS=" + flag), fit.toArray())));
    }
  }

  @Test
  @Tag("slow")
  void theJvmsMessagesAndTheLocaleLeaveTheResultAlone() throws Exception {
    // The script passes the label, since this JVM may have no locale to encode it in.
    Path script =
        Files.writeString(
            folder.resolve("fit.sh"),
            "printf '1,é\\n-1,è\\n2,à\\n' >rows && exec sh \"$1\" fit rows --positive é --json");
    Run run =
        Child.run(
            folder,
            List.of(
                "env",
                "LC_ALL=C",
                "BLOCKTRACK_CACHE=off",
                "BLOCKTRACK_JDK=" + System.getProperty("java.home"),
                "BLOCKTRACK_JAVA_OPTS=-XX:+UseLargePages -XX:+PrintCommandLineFlags"
                    + " -Xlog:gc:file=gc.log",
                "sh",
                script,
                install().resolve("blocktrack")));
    assertTrue(answer(run).startsWith("{\"rows\":3"), run.out());
    assertEquals(1, run.out().lines().count());
    assertTrue(Files.size(folder.resolve("gc.log")) > 0);
  }

  /** As the distribution archive lays it out. */
  private Path install() throws IOException {
    Path installed = folder.resolve("with space");
    Path lib = Files.createDirectories(installed.resolve("lib"));
    Files.createDirectory(installed.resolve("tools"));
    for (String script : List.of("blocktrack", "tools/find-jdk", "tools/make-cache")) {
      Files.copy(ROOT.resolve(script), installed.resolve(script));
    }
    int count = 0;
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      Path jar = lib.resolve(count++ + ".jar");
      if (Files.isRegularFile(Path.of(entry))) {
        Files.copy(Path.of(entry), jar);
      } else if (entry.endsWith("classes") && !entry.endsWith("test-classes")) {
        assertEquals(
            0,
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar.toString(), "-C", entry, "org"));
      }
    }
    return installed;
  }

  private static List<Object> command(Path installed, Object caches) {
    return launch(installed, caches, "fit", "--json");
  }

  private static List<Object> launch(Path installed, Object caches, Object... arguments) {
    return Child.join(
        List.of(
            "env",
            "BLOCKTRACK_JDK=" + System.getProperty("java.home"),
            "BLOCKTRACK_CACHE=" + caches,
            "sh",
            installed.resolve("blocktrack")),
        arguments);
  }

  private Run fit(Path installed, Object caches) throws Exception {
    return Child.run(folder, command(installed, caches));
  }

  /** All of the output but the times, which come last. */
  private static String answer(Run run) {
    assertEquals(0, run.status(), run.err());
    assertTrue(run.out().startsWith("{"), run.out());
    return run.out().substring(0, run.out().indexOf("\"seconds\""));
  }

  private static Optional<Path> cacheIn(Path caches) throws IOException {
    try (Stream<Path> files = Files.walk(Files.createDirectories(caches), 3)) {
      return files
          .filter(file -> file.endsWith("ready"))
          .findFirst()
          .map(ready -> ready.resolveSibling("start.aot"));
    }
  }
}
