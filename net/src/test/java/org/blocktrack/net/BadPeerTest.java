package org.blocktrack.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.Ranks;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The build caps this module's memory. The time limit is far below the members' patience. */
@Timeout(60)
class BadPeerTest {
  private static final Duration PATIENCE = Duration.ofHours(1);

  private static int gather(Ranks ranks) {
    return ranks.allGather(new byte[3]).size();
  }

  private static Connection call(Party party, Key key) throws IOException {
    var connection = new Connection(Party.NOBODY);
    connection.connect(Party.at(party.meshes.getFirst().port()));
    connection.secure(Tls.sockets(key, Set.of(Party.KEYS.getFirst().fingerprint())), true);
    return connection;
  }

  /** With the right key, and a proper hello. */
  private static Connection join(Party party) throws IOException {
    Connection connection = call(party, Party.KEYS.get(1));
    String purpose = connection.read(new Frame()).text();
    connection.write(new Frame().set(Frame.Type.HELLO, 16, 0, 0, 7, 0).append(purpose), "");
    return connection;
  }

  private static void assertEndsWith(String words, Future<?> run) {
    String message = assertThrows(ExecutionException.class, run::get).getCause().getMessage();
    assertTrue(message.contains(words), message);
  }

  private static void awaitEnd(Socket socket) throws IOException {
    try (socket) {
      assertTrue(socket.getInputStream().readAllBytes().length < 10_000);
    } catch (SocketException reset) {
      // That is an end too.
    }
  }

  @Test
  void strangersAndWrongKeysAreTurnedAwayAndDisturbNothing() throws Exception {
    try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
      Future<Integer> run = party.start(0, BadPeerTest::gather);
      var address = Party.at(party.meshes.getFirst().port());
      var random = new Random(1);
      for (int caller = 0; caller < 20; caller++) {
        byte[] noise = new byte[2000];
        random.nextBytes(noise);
        var socket = new Socket(address.getAddress(), address.getPort());
        socket.getOutputStream().write(noise);
        socket.shutdownOutput();
        awaitEnd(socket);
      }
      assertThrows(
          IOException.class,
          () -> {
            try (Connection wrong = call(party, Party.KEYS.get(2))) {
              wrong.read(new Frame());
            }
          });
      List<Socket> silent = new ArrayList<>();
      while (silent.size() < 200) {
        silent.add(new Socket(address.getAddress(), address.getPort()));
      }
      assertEquals(2, party.start(1, BadPeerTest::gather).get());
      assertEquals(2, run.get());
      for (Socket socket : silent) {
        awaitEnd(socket);
      }
    }
  }

  @Test
  @Tag("slow")
  void aListenerWithAWrongKeyGetsNothing() throws Exception {
    try (Party party = new Party(2, Duration.ofSeconds(2), Party.NOBODY);
        Doorway impostor = new Doorway(Party.at(0))) {
      party.members.set(
          0, new Member("m0", Party.at(impostor.getLocalPort()), Party.KEYS.get(0).fingerprint()));
      var sockets = Tls.sockets(Party.KEYS.get(2), Set.of(Party.KEYS.get(1).fingerprint()));
      List<String> met = new CopyOnWriteArrayList<>();
      Future<?> _ =
          Party.aside(
              () -> {
                impostor.admit(
                    Party.NOBODY,
                    caller -> {
                      try (caller) {
                        met.add(caller.secure(sockets, false));
                      } catch (IOException refused) {
                        met.add("refused");
                      }
                    });
                return null;
              });
      assertEndsWith("for m0", party.start(1, BadPeerTest::gather));
      assertEquals(Set.of("refused"), Set.copyOf(met));
    }
  }

  @Test
  @Tag("slow")
  void halfOpenConnectionsAreClosed() throws Exception {
    try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
      Future<Integer> run = party.start(0, BadPeerTest::gather);
      var address = Party.at(party.meshes.getFirst().port());
      var beforeTheHandshake = new Socket(address.getAddress(), address.getPort());
      try (Connection mute = join(party)) {
        assertThrows(
            EOFException.class,
            () -> {
              while (mute.read(new Frame()) != null) {
                assertFalse(run.isDone());
              }
            });
      }
      awaitEnd(beforeTheHandshake);
      assertEquals(2, party.start(1, BadPeerTest::gather).get());
      assertEquals(2, run.get());
    }
  }

  @Test
  void aFrameOfAbsurdLengthEndsTheRun() throws Exception {
    try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
      Future<Integer> run = party.start(0, BadPeerTest::gather);
      try (Connection peer = join(party)) {
        peer.write(new Frame().set(Frame.Type.HEARTBEAT, 5000, -1, 0), "");
        assertEndsWith("m1 sent a frame with the absurd length 5000", run);
      }
    }
  }

  @Test
  @Tag("slow")
  void soDoesAMessageOfAbsurdLength() throws Exception {
    try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
      Future<Integer> run = party.start(0, BadPeerTest::gather);
      try (Connection peer = join(party)) {
        // Its own first message comes back, with another length after the label.
        Frame frame = peer.read(new Frame());
        ByteBuffer.wrap(frame.bytes).putInt(Frame.HEADER + Integer.BYTES, 0x70000070);
        peer.write(frame, "");
        while (peer.read(frame).type() != Frame.Type.GOODBYE) {
          assertTrue(frame.length() < 100);
        }
      }
      assertEndsWith("absurd length", run);
    }
  }

  @Test
  void soDoesAFlood() throws Exception {
    try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
      var flooded = new Semaphore(0);
      Future<Integer> run =
          party.start(
              0,
              ranks -> {
                flooded.acquireUninterruptibly();
                return gather(ranks);
              });
      try (Connection peer = join(party)) {
        var frame = new Frame();
        assertThrows(
            IOException.class,
            () -> {
              for (long sent = 0; sent < 1L << 30; sent += Frame.LONGEST_DATA) {
                peer.write(frame.set(Frame.Type.DATA, Frame.LONGEST_DATA, sent, 0), "");
              }
            });
      }
      flooded.release();
      assertThrows(ExecutionException.class, run::get);
    }
  }

  @Test
  void soDoesAValueThatIsNotFinite() throws Exception {
    for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
      try (Party party = new Party(2, PATIENCE, Party.NOBODY)) {
        Future<Long> _ = party.start(1, ranks -> solve(party, ranks, bad));
        assertEndsWith(
            "Rank 1 sent a value that is not finite",
            party.start(0, ranks -> solve(party, ranks, 1)));
      }
    }
  }

  /** The gradient's last entry is that value from its third use on. */
  private static long solve(Party party, Ranks ranks, double value) {
    var calls = new AtomicInteger();
    Objective objective =
        Objective.of(
            31,
            request ->
                request
                    .gradient()
                    .setAtIndex(
                        ValueLayout.JAVA_DOUBLE, 30, calls.incrementAndGet() > 2 ? value : 1));
    try (Solver solver =
        Solver.builder(objective, party.network)
            .ranks(ranks)
            .method(Method.DIGING)
            .steps(Steps.constant(0.1))
            .build()) {
      for (int k = 0; k < 10; k++) {
        solver.step();
      }
      return solver.iteration();
    }
  }

  @Test
  void damagedFramesAreReadOrRefused() throws IOException {
    var stream = new ByteArrayOutputStream();
    var frame = new Frame();
    for (int at = 0; at < 40; at += 10) {
      stream.write(frame.set(Frame.Type.DATA, 10, at, 0).bytes, 0, Frame.HEADER + 10);
      stream.write(frame.set(Frame.Type.GOODBYE, 0, 1, 0).append("bye").bytes, 0, Frame.HEADER + 3);
    }
    var random = new Random(2);
    var link = new Link(1, null, null);
    int refused = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] bytes = stream.toByteArray();
      for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      var in = new ByteArrayInputStream(bytes);
      link.reset();
      try {
        while (in.available() > 0) {
          if (frame.read(in).type() == Frame.Type.DATA) {
            link.putData(frame);
            link.noteConsumed(frame.number(1));
          } else {
            assertTrue(frame.text().chars().noneMatch(Character::isISOControl));
          }
        }
      } catch (ProtocolException | EOFException e) {
        refused++;
      }
      assertTrue(link.received() <= bytes.length);
    }
    assertTrue(refused > 5000 && refused < 20_000, "refused: " + refused);
  }
}
