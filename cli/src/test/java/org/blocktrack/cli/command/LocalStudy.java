package org.blocktrack.cli.command;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import tools.jackson.databind.json.JsonMapper;

/**
 * Sites s0, s1 and so on, on loopback and on a ring. The last only dials out, and the others are
 * reached through relays.
 */
final class LocalStudy implements AutoCloseable {
  final AtomicLong bytes = new AtomicLong();
  final List<Relay> relays = new ArrayList<>();

  private final Path folder;
  private final List<Path> files;
  private final List<Integer> ports = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();

  LocalStudy(Path folder, List<Path> files, String fit) throws IOException {
    this.folder = folder;
    this.files = files;
    for (int site = 0; site < files.size(); site++) {
      keys.add(Run.of("keygen", file("key", site)).out().strip());
      if (site < files.size() - 1) {
        try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
          ports.add(free.getLocalPort());
          relays.add(new Relay(free.getLocalPort(), bytes));
        }
      }
    }
    IntStream.range(0, files.size()).forEach(site -> give(site, fit));
  }

  Path file(String kind, int site) {
    return folder.resolve(kind + site);
  }

  /** Writes one site's copy of the study. */
  void give(int site, String fit) {
    List<Map<String, String>> sites = new ArrayList<>();
    for (int other = 0; other < files.size(); other++) {
      sites.add(new HashMap<>(Map.of("name", "s" + other, "key", keys.get(other))));
      if (other < ports.size()) {
        sites
            .getLast()
            .put(
                "address",
                "127.0.0.1:" + (other == site ? ports.get(other) : relays.get(other).port()));
      }
    }
    JsonMapper.shared()
        .writeValue(file("study", site), Map.of("sites", sites, "fit", fit.split(" ")));
  }

  /** A word that starts with @ is a file of that site. */
  Object[] command(int site, String options) {
    return Child.join(
            List.of("site", file("study", site), files.get(site), "--key", file("key", site)),
            Arrays.stream(options.split(" "))
                .map(word -> word.startsWith("@") ? file(word.substring(1), site) : word)
                .toArray())
        .toArray();
  }

  /** All at once, in this JVM. */
  List<Run> run(String options) {
    List<Future<Run>> runs;
    try (var threads = Executors.newCachedThreadPool()) {
      runs =
          IntStream.range(0, files.size())
              .mapToObj(
                  site -> threads.submit(() -> Run.of(command(site, options + " --wait 100"))))
              .toList();
    }
    return runs.stream().map(Future::resultNow).toList();
  }

  @Override
  public void close() throws IOException {
    for (Relay relay : relays) {
      relay.close();
    }
  }
}
