package org.blocktrack.net;

import java.io.IOException;
import java.net.ProtocolException;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What a mesh's threads share, under one lock. When a member's process has been replaced, its
 * neighbours begin a new generation, and whoever hears of a later one joins it. Streams and the job
 * start again in each.
 */
final class Hub {
  /** A faulty peer could otherwise keep all from ever ending. */
  private static final int MOST_RESTARTS = 100;

  final ReentrantLock lock = new ReentrantLock();

  /** Signalled when bytes or room have come. */
  final Condition progress = lock.newCondition();

  /** Signalled, as is the other, when a link comes or goes. */
  final Condition changed = lock.newCondition();

  final List<Member> members;
  final int rank;
  final MeshObserver observer;

  long generation;
  long arrivals;
  String label = Frame.Type.DATA.kind;

  /** The member for whom this one has waited for a while. */
  int awaited = Link.NOBODY;

  /** This member's own, once it leaves. */
  @Nullable Farewell farewell;

  boolean closed;

  private final Map<Integer, Link> links = new TreeMap<>();
  private final long incarnation = new SecureRandom().nextLong() | 1;

  /** The release, a semicolon, and a digest of who is linked to whom. */
  private final String purpose;

  private int restarts;

  Hub(
      List<Member> members,
      int rank,
      Collection<Integer> neighbours,
      String purpose,
      MeshObserver observer) {
    this.members = members;
    this.rank = rank;
    this.purpose = purpose;
    this.observer = observer;
    neighbours.forEach(
        peer -> links.put(peer, new Link(peer, members.get(peer), lock.newCondition())));
  }

  Collection<Link> links() {
    return links.values();
  }

  Link link(int peer) {
    Link link = links.get(peer);
    if (link == null) {
      throw new IllegalArgumentException(
          "Rank " + peer + " is no neighbour. Give a fixed network.");
    }
    return link;
  }

  String name() {
    return members.get(rank).name;
  }

  void signalAll() {
    progress.signalAll();
    changed.signalAll();
    links.values().forEach(link -> link.work.signalAll());
  }

  void locked(Runnable action) {
    lock.lock();
    try {
      action.run();
      signalAll();
    } finally {
      lock.unlock();
    }
  }

  /** Exchanges hellos, and makes it the link's connection unless they show that it cannot be. */
  boolean greet(Link link, Connection connection) throws IOException {
    var mine = new Frame();
    locked(
        () ->
            mine.set(
                    Frame.Type.HELLO,
                    2 * Long.BYTES,
                    generation,
                    link.received(),
                    incarnation,
                    link.incarnation)
                .append(purpose));
    connection.write(mine, Frame.Type.HELLO.kind);
    Frame theirs = connection.read(new Frame());
    if (theirs.type() != Frame.Type.HELLO
        || theirs.number(0) < 0
        || theirs.number(0) > Integer.MAX_VALUE
        || theirs.number(2) == 0) {
      throw new ProtocolException("no proper hello");
    }
    lock.lock();
    try {
      if (closed
          || link.farewell != null
          || !agrees(link, theirs)
          || mine.number(0) != generation) {
        return false;
      }
      link.resumeAt(theirs.number(1));
      link.disconnect();
      link.connection = connection;
      link.incarnation = theirs.number(2);
      link.trouble = "";
      return true;
    } finally {
      signalAll();
      lock.unlock();
    }
  }

  private boolean agrees(Link link, Frame hello) throws ProtocolException {
    if (!hello.text().equals(purpose)) {
      String theirs = hello.text().split(";", 2)[0];
      String ours = purpose.split(";", 2)[0];
      link.farewell =
          new Farewell(
              Farewell.REFUSED,
              theirs.equals(ours)
                  ? link.peer.name
                      + " and "
                      + name()
                      + " differ in who takes part, with which keys or over which links. Give all"
                      + " the same study."
                  : link.peer.name
                      + " runs "
                      + theirs
                      + ", and "
                      + name()
                      + " runs "
                      + ours
                      + ". Give all the same release.");
      return false;
    }
    boolean replaced =
        hello.number(0) == generation
            && link.incarnation != 0
            && link.incarnation != hello.number(2);
    if (replaced || hello.number(0) > generation) {
      if (++restarts > MOST_RESTARTS) {
        throw new ProtocolException("word of more than " + MOST_RESTARTS + " restarts");
      }
      generation = replaced ? generation + 1 : hello.number(0);
      links.values().forEach(Link::reset);
      return false;
    }
    // One that knows an earlier process of this member is about to begin a new generation.
    return hello.number(0) == generation
        && (hello.number(3) == 0 || hello.number(3) == incarnation);
  }

  /** The neighbour has broken the protocol, so nothing more is taken from it. */
  void expel(Link link, ProtocolException fault) {
    locked(
        () -> {
          if (link.farewell == null) {
            link.farewell =
                Farewell.failed(
                    link.peer.name
                        + " sent "
                        + fault.getMessage()
                        + ", so "
                        + name()
                        + " has cut it off.");
          }
          link.disconnect();
        });
  }
}
