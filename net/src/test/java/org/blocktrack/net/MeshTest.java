package org.blocktrack.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.blocktrack.Network;
import org.blocktrack.Ranks;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class MeshTest {
  private static final Duration LONG = Duration.ofMinutes(2);

  private static byte[] bytes(int rank, int round) {
    byte[] bytes = new byte[round == 0 ? Ring.WINDOW + 99 : 1000 * round];
    new Random(100L * rank + round).nextBytes(bytes);
    return bytes;
  }

  private static Throwable failureOf(Future<?> run) {
    return assertThrows(ExecutionException.class, run::get).getCause();
  }

  @Test
  void linksThatDropLoseNoByte() throws Exception {
    var random = new Random(1);
    var cuts = new AtomicInteger();
    MeshObserver cutter =
        new MeshObserver() {
          @Override
          public void sending(String kind, String receiver, int bytes) throws IOException {
            if (kind.equals("data") && random.nextInt(40) == 0) {
              throw new IOException("cut " + cuts.incrementAndGet());
            }
          }
        };
    Function<Ranks, Long> intact =
        ranks ->
            IntStream.range(0, 20)
                .filter(
                    round -> {
                      List<byte[]> all = ranks.allGather(bytes(ranks.rank(), round));
                      return IntStream.range(0, 3)
                          .allMatch(rank -> Arrays.equals(bytes(rank, round), all.get(rank)));
                    })
                .count();
    try (Party party = new Party(3, LONG, cutter)) {
      for (Future<Long> run :
          IntStream.range(0, 3).mapToObj(rank -> party.start(rank, intact)).toList()) {
        assertEquals(20, run.get());
      }
    }
    assertTrue(cuts.get() > 3, "cuts: " + cuts);
  }

  @Test
  @Tag("slow")
  void allStartAgainWhenAMemberIsReplaced() throws Exception {
    var underWay = new CountDownLatch(1);
    var starts = new AtomicInteger();
    Function<Ranks, double[]> job =
        ranks -> {
          starts.incrementAndGet();
          return ranks.sum(ranks.sum(new double[] {ranks.rank()}));
        };
    try (Party party = new Party(4, LONG, Party.NOBODY)) {
      List<Future<double[]>> runs =
          new ArrayList<>(IntStream.range(0, 3).mapToObj(rank -> party.start(rank, job)).toList());
      MeshObserver dying =
          new MeshObserver() {
            @Override
            public void sending(String kind, String receiver, int bytes) throws IOException {
              if (underWay.getCount() == 0) {
                throw new IOException("dead");
              }
            }
          };
      party.meshes.set(3, Mesh.open(Party.KEYS.get(3), null, Duration.ofSeconds(20), dying));
      Future<double[]> _ =
          party.start(
              3,
              ranks -> {
                double[] first = ranks.sum(new double[] {99});
                underWay.countDown();
                return first;
              });
      underWay.await();
      runs.add(
          Party.aside(
              () -> {
                try (Mesh again = Mesh.open(Party.KEYS.get(3), null, LONG, Party.NOBODY)) {
                  return again.run(party.members, Network.ring(4), job);
                }
              }));
      for (Future<double[]> run : runs) {
        assertArrayEquals(new double[] {24}, run.get());
      }
    }
    assertTrue(starts.get() >= 7, "starts: " + starts);
  }

  @Test
  @Tag("slow")
  void oneThatStaysAwayIsNamedToAll() throws Exception {
    try (Party party = new Party(4, Duration.ofSeconds(2), Party.NOBODY)) {
      for (Future<?> run :
          IntStream.range(0, 3)
              .mapToObj(rank -> party.start(rank, ranks -> ranks.sum(new double[1])))
              .toList()) {
        String message = assertInstanceOf(IOException.class, failureOf(run)).getMessage();
        assertTrue(message.contains("for m3, who must dial in"), message);
      }
    }
  }

  @Test
  void aRefusalReachesAllButAnExceptionsWordsDoNot() throws Exception {
    for (boolean refuses : List.of(true, false)) {
      try (Party party = new Party(4, LONG, Party.NOBODY)) {
        List<Future<List<byte[]>>> runs =
            IntStream.range(0, 4)
                .mapToObj(
                    rank ->
                        party.start(
                            rank,
                            ranks -> {
                              if (rank == 0 && refuses) {
                                party.meshes.getFirst().refuse("Not today.");
                              }
                              if (rank == 0) {
                                throw new IllegalStateException("secret");
                              }
                              return ranks.allGather("x".getBytes(UTF_8));
                            }))
                .toList();
        for (Future<?> run : runs.subList(1, 4)) {
          assertEquals(
              refuses ? "Not today." : "m0 has failed or was stopped. Its operator can see why.",
              failureOf(run).getMessage());
        }
      }
    }
  }

  @Test
  void aRefusalIsNeverIgnored() throws Exception {
    try (Party party = new Party(2, LONG, Party.NOBODY)) {
      Mesh first = party.meshes.getFirst();
      assertThrows(IllegalStateException.class, () -> first.refuse("Too soon."));
      Future<?> other = party.start(1, ranks -> ranks.sum(1));
      Future<?> own =
          party.start(
              0,
              _ -> {
                first.refuse("No.");
                return 1;
              });
      assertEquals("No.", failureOf(own).getMessage());
      assertEquals("No.", failureOf(other).getMessage());
    }
  }

  /** The root of a long sum receives before it sends. */
  @Test
  @Tag("slow")
  void aMembersOwnWorkDoesNotUseUpItsPatience() throws Exception {
    try (Party party = new Party(2, Duration.ofSeconds(3), Party.NOBODY)) {
      List<Future<Double>> runs =
          IntStream.range(0, 2)
              .mapToObj(
                  rank ->
                      party.start(
                          rank,
                          ranks -> {
                            ranks.sum(0);
                            long end =
                                System.nanoTime() + Duration.ofMillis(3200 + 300L * rank).toNanos();
                            while (System.nanoTime() < end) {
                              LockSupport.parkNanos(end - System.nanoTime());
                            }
                            return ranks
                                .sum(DoubleStream.generate(() -> 1).limit(5000).toArray())[0];
                          }))
              .toList();
      for (Future<Double> run : runs) {
        assertEquals(2, run.get());
      }
    }
  }

  @Test
  void itGreetsWithTheVersionOfTheBuild() throws IOException {
    assertTrue(
        Files.readString(Path.of("pom.xml")).contains("<version>" + Mesh.RELEASE + "</version>"));
  }

  @Test
  @Tag("slow")
  void closingEndsAWait() throws Exception {
    var waits = new CountDownLatch(1);
    MeshObserver observer =
        new MeshObserver() {
          @Override
          public void note(String sentence) {
            if (sentence.startsWith("waiting for m1")) {
              waits.countDown();
            }
          }
        };
    try (Party party = new Party(2, Duration.ofDays(1), observer)) {
      Future<Integer> run = party.start(0, Ranks::size);
      waits.await();
      Future<?> _ =
          Party.aside(
              () -> {
                party.meshes.getFirst().close();
                return null;
              });
      assertInstanceOf(IOException.class, failureOf(run));
    }
  }

  @Test
  void aKeyIsPrivateAndNeverOverwritten(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("key");
    Party.KEYS.get(0).save(file);
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    assertThrows(FileAlreadyExistsException.class, () -> Party.KEYS.get(1).save(file));
    assertEquals(Party.KEYS.get(0).fingerprint(), Key.load(file).fingerprint());
    Files.writeString(file, Files.readString(file).substring(0, 300));
    assertThrows(IllegalArgumentException.class, () -> Key.load(file));
  }

  @Test
  void anInterruptedMemberSaysGoodbye() throws Exception {
    var interrupted = new CountDownLatch(1);
    try (Party party = new Party(2, LONG, Party.NOBODY)) {
      Future<?> first =
          party.start(
              0,
              ranks -> {
                ranks.sum(0);
                Thread.currentThread().interrupt();
                try {
                  return ranks.sum(0);
                } finally {
                  interrupted.countDown();
                }
              });
      Future<?> second =
          party.start(
              1,
              ranks -> {
                ranks.sum(0);
                assertDoesNotThrow(() -> interrupted.await());
                return ranks.sum(ranks.sum(0));
              });
      assertInstanceOf(InterruptedIOException.class, failureOf(first));
      assertEquals("m0 was cancelled.", failureOf(second).getMessage());
    }
  }

  @Test
  @Tag("slow")
  void theLastBytesCrossASlowLink() throws Exception {
    MeshObserver slow =
        new MeshObserver() {
          @Override
          public void sending(String kind, String receiver, int bytes) {
            LockSupport.parkNanos(14_000L * bytes);
          }
        };
    try (Party party = new Party(2, Duration.ofSeconds(20), slow)) {
      for (Future<double[]> run :
          IntStream.range(0, 2)
              .mapToObj(rank -> party.start(rank, ranks -> ranks.sum(new double[62_500])))
              .toList()) {
        assertEquals(62_500, run.get().length);
      }
    }
  }

  @Test
  @Tag("slow")
  void anObserverThatThrowsIsNamedAsTheCause() throws Exception {
    MeshObserver full =
        new MeshObserver() {
          @Override
          public void sending(String kind, String receiver, int bytes) {
            throw new IllegalStateException("the disk is full");
          }
        };
    try (Party party = new Party(2, Duration.ofSeconds(2), full)) {
      Future<?> _ = party.start(0, ranks -> ranks.sum(1));
      String message = failureOf(party.start(1, ranks -> ranks.sum(1))).getMessage();
      assertTrue(message.contains("the disk is full"), message);
    }
  }

  @Test
  @Tag("slow")
  void aMemberWhoseKeyIsRefusedIsToldSo() throws Exception {
    try (Party party = new Party(2, Duration.ofSeconds(3), Party.NOBODY);
        Mesh stranger = Mesh.open(Party.KEYS.get(2), null, Duration.ofSeconds(2), Party.NOBODY)) {
      Future<?> _ = party.start(0, ranks -> ranks.sum(1));
      List<Member> mistyped =
          List.of(
              party.members.getFirst(), new Member("m1", null, Party.KEYS.get(2).fingerprint()));
      String message =
          assertThrows(
                  IOException.class,
                  () -> stranger.run(mistyped, Network.ring(2), ranks -> ranks.sum(1)))
              .getMessage();
      assertTrue(message.contains("compare the fingerprints"), message);
    }
  }

  @Test
  void thePortIsFreeOnceItIsClosed() throws IOException {
    Key key = Party.KEYS.getFirst();
    var address = InetSocketAddress.createUnresolved("127.0.0.1", 0);
    for (int turn = 0; turn < 200; turn++) {
      try (Mesh mesh = Mesh.open(key, address, LONG, Party.NOBODY)) {
        address = InetSocketAddress.createUnresolved("127.0.0.1", mesh.port());
        int ranks =
            mesh.run(
                List.of(new Member("m0", address, key.fingerprint())),
                Network.ring(1),
                alone -> {
                  LockSupport.parkNanos(1_000_000);
                  return alone.size();
                });
        assertEquals(1, ranks);
      }
    }
  }
}
