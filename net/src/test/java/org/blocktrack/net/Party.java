package org.blocktrack.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.Ranks;

/** Members on loopback and on a ring, named m0, m1 and so on. The last only dials out. */
final class Party implements AutoCloseable {
  static final List<Key> KEYS = Stream.generate(Key::generate).limit(4).toList();
  static final MeshObserver NOBODY = new MeshObserver() {};

  final List<Mesh> meshes = new ArrayList<>();
  final List<Member> members = new ArrayList<>();
  final Network network;

  Party(int size, Duration patience, MeshObserver observer) throws IOException {
    network = Network.ring(size);
    for (int rank = 0; rank < size; rank++) {
      boolean listens = rank < size - 1;
      meshes.add(Mesh.open(KEYS.get(rank), listens ? at(0) : null, patience, observer));
      members.add(
          new Member(
              "m" + rank,
              listens ? at(meshes.getLast().port()) : null,
              KEYS.get(rank).fingerprint()));
    }
  }

  static InetSocketAddress at(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  static <T> Future<T> aside(Callable<T> work) {
    var task = new FutureTask<>(work);
    Thread.ofPlatform().daemon().start(task);
    return task;
  }

  <T> Future<T> start(int rank, Function<Ranks, T> job) {
    return aside(
        () -> {
          try (Mesh mesh = meshes.get(rank)) {
            return mesh.run(members, network, job);
          }
        });
  }

  @Override
  public void close() {
    meshes.parallelStream().forEach(Mesh::close);
  }
}
