package org.blocktrack.cli.command;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;

/** Passes connections on to a port of loopback, counts their bytes, and can cut them. */
final class Relay implements AutoCloseable {
  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> open = new CopyOnWriteArrayList<>();
  private final AtomicLong bytes;

  Relay(int target, AtomicLong bytes) throws IOException {
    this.bytes = bytes;
    Thread.startVirtualThread(
        () -> {
          while (!door.isClosed()) {
            connect(target);
          }
        });
  }

  private void connect(int target) {
    var inner = new Socket();
    try {
      Socket outer = door.accept();
      open.addAll(List.of(outer, inner));
      Thread.startVirtualThread(
          () -> {
            try (outer;
                inner) {
              inner.connect(new InetSocketAddress(door.getInetAddress(), target));
              Thread back = Thread.startVirtualThread(() -> pass(inner, outer));
              pass(outer, inner);
              back.join();
            } catch (IOException | InterruptedException notThereYet) {
              // The site dials again.
            }
          });
    } catch (IOException closed) {
      // That ends the loop.
    }
  }

  private void pass(Socket from, Socket to) {
    byte[] buffer = new byte[1 << 14];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count = 0; count >= 0; count = from.getInputStream().read(buffer)) {
        to.getOutputStream().write(buffer, 0, count);
        bytes.addAndGet(count);
      }
    } catch (IOException cut) {
      // Both ends are closed, which tells the sites.
    }
  }

  int port() {
    return door.getLocalPort();
  }

  void cut() throws IOException {
    for (Socket socket : open) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    cut();
  }
}
