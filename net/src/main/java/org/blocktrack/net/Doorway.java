package org.blocktrack.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The listening socket. Callers get a thread each, but only so many at once: the one that has been
 * there longest makes room.
 */
final class Doorway extends ServerSocket {
  private static final int MOST_CALLERS = 64;
  private static final long PAUSE_MILLIS = 100;

  private final Deque<Connection> callers = new ArrayDeque<>();
  private final Lock accepting = new ReentrantLock();

  Doorway(InetSocketAddress address) throws IOException {
    try {
      setReuseAddress(true);
      bind(new InetSocketAddress(address.getHostString(), address.getPort()), 4 * MOST_CALLERS);
    } catch (IOException e) {
      close();
      throw new IllegalArgumentException(
          "This member cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + " ("
              + e.getMessage()
              + "). Give an address of this machine, with a free port.",
          e);
    }
  }

  /** Until it is closed. */
  void admit(MeshObserver observer, Consumer<Connection> greeting) throws InterruptedException {
    while (!isClosed()) {
      var caller = new Connection(observer);
      try {
        accept(caller);
      } catch (IOException e) {
        // If it is still open, the process has run out of descriptors for a while.
        Thread.sleep(isClosed() ? 0 : PAUSE_MILLIS);
        continue;
      }
      synchronized (callers) {
        callers.add(caller);
        if (callers.size() > MOST_CALLERS) {
          callers.remove().close();
        }
      }
      Thread.startVirtualThread(
          () -> {
            try {
              greeting.accept(caller);
            } finally {
              synchronized (callers) {
                callers.remove(caller);
              }
            }
          });
    }
    synchronized (callers) {
      callers.forEach(Connection::close);
    }
  }

  private void accept(Connection caller) throws IOException {
    accepting.lock();
    try {
      implAccept(caller);
    } finally {
      accepting.unlock();
    }
  }

  /**
   * The system keeps the port until the thread that waits for a caller has woken, so this waits for
   * that.
   */
  @Override
  @SuppressWarnings("LockNotBeforeTry")
  public void close() throws IOException {
    super.close();
    accepting.lock();
    accepting.unlock();
  }
}
