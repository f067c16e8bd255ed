package org.blocktrack.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.net.Key;

/**
 * Runs the usual commands on small made-up files. The launcher has the JVM record this, and later
 * commands start with its classes loaded and linked.
 */
public final class Rehearsal {
  private static final int ROWS = 4000;
  private static final int FEATURES = 40;

  private final Path folder;
  private final SplittableRandom random = new SplittableRandom(1);

  private Rehearsal(Path folder) {
    this.folder = folder;
  }

  /** Takes a folder for the files, in which {@link Keys} has run. */
  public static void main(String[] args) throws IOException {
    // A cache cannot hold the classes of a module that is loaded late, so none may be used.
    System.setProperty("blocktrack.backend", "scalar");
    VectorModule.loadIfAllowed();
    Locale.setDefault(Locale.ROOT);
    new Rehearsal(Path.of(args[0])).perform();
    Main.main(new String[] {"fit", "--iterations", "1"});
  }

  /**
   * Makes the study's keys beforehand, in a JVM that is not recorded. The library that this needs
   * is signed, and with any of its classes in the cache, every start would check that signature.
   */
  public static final class Keys {
    private Keys() {}

    public static void main(String[] args) throws IOException {
      for (Path key : keysIn(Path.of(args[0]))) {
        Key.generate().save(key);
      }
    }
  }

  private static List<Path> keysIn(Path folder) {
    return List.of(folder.resolve("a.key"), folder.resolve("b.key"));
  }

  private void perform() throws IOException {
    String ones = write("ones.svm", () -> sparseRow(":1"));
    String sparse = write("sparse.svm", () -> sparseRow(":" + (float) random.nextDouble()));
    String table =
        write("table.csv", () -> tableRow(() -> Double.toString(random.nextInt(9999) / 100.0)));
    String pixels =
        write("pixels.csv", () -> tableRow(() -> Integer.toString(random.nextInt(256))));
    String model = folder.resolve("model.json").toString();
    run("fit");
    run("fit", "--precision", "float", "--json");
    run("fit", ones, "--method", "s-diging", "--tolerance", "1e-6", "--split", "shuffled");
    run(
        "fit",
        ones,
        "--method",
        "auto",
        "--mu",
        "1/N",
        "--tolerance",
        "1e-6",
        "--split",
        "by-label",
        "--json");
    run("fit", sparse, "--test", sparse, "--model", model);
    run("predict", model, sparse);
    run("fit", table, "--standardize", "--intercept", "--method", "auto", "--loss", "squared");
    run("fit", pixels, "--scale", "1/255", "--method", "auto");
    String classes =
        write(
            "classes.csv",
            () -> "v" + random.nextInt(5) + "," + random.nextInt(9) + "," + random.nextInt(3));
    run(
        "fit",
        classes,
        "--loss",
        "softmax",
        "--one-hot",
        "all",
        "--free-intercept",
        "--method",
        "auto",
        "--test",
        classes);
    run(
        "fit",
        table,
        "--free-intercept",
        "--mu",
        "0",
        "--method",
        "auto",
        "--coefficients",
        folder.resolve("terms.csv").toString());
    run(
        "fit",
        ones,
        "--loss",
        "squared",
        "--free-intercept",
        "--mu",
        "0",
        "--tune",
        "l1",
        "--folds",
        "2",
        "--grid",
        "0.01,0.001");
    run("fit", "--help");
    rehearseAStudy(classes);
  }

  /**
   * Two sites with throw-away keys meet on loopback. Where that is not allowed, sites start more
   * slowly.
   */
  private void rehearseAStudy(String data) throws IOException {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    } catch (IOException noNetwork) {
      return;
    }
    List<Path> keys = keysIn(folder);
    Path study =
        Files.writeString(
            folder.resolve("study.json"),
            """
            {"sites": [{"name": "a", "address": "127.0.0.1:%s", "key": "%s"}, {"name": "b", "key": "%s"}],
             "fit": ["--one-hot", "all", "--positive", "0", "--free-intercept", "--mu", "0", "--method", "auto"]}
            """
                .formatted(
                    port,
                    Key.load(keys.getFirst()).fingerprint(),
                    Key.load(keys.getLast()).fingerprint()));
    try (var sites = Executors.newCachedThreadPool()) {
      keys.forEach(
          key ->
              sites.execute(
                  () ->
                      run(
                          "site",
                          study.toString(),
                          data,
                          "--key",
                          key.toString(),
                          "--wait",
                          "20",
                          "--audit",
                          key + ".csv")));
    }
  }

  private String sparseRow(String value) {
    StringBuilder row = new StringBuilder(random.nextBoolean() ? "+1" : "-1");
    for (int index = 1 + random.nextInt(20);
        index < 5 * FEATURES;
        index += 1 + random.nextInt(25)) {
      row.append(' ').append(index).append(value);
    }
    return row.toString();
  }

  private String tableRow(Supplier<String> cell) {
    return Stream.generate(cell)
        .limit(FEATURES)
        .collect(Collectors.joining(",", "", "," + random.nextInt(2)));
  }

  private String write(String name, Supplier<String> row) throws IOException {
    return Files.write(folder.resolve(name), Stream.generate(row).limit(ROWS).toList()).toString();
  }

  private static void run(String... command) {
    StringWriter errors = new StringWriter();
    if (Main.run(List.of(), new PrintWriter(Writer.nullWriter()), new PrintWriter(errors), command)
        != 0) {
      throw new IllegalStateException(String.join(" ", command) + " failed: " + errors);
    }
  }
}
