package org.example.consumer;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.Objects;
import org.blocktrack.Transport;

/** A transport over one open socket to each neighbour. */
record SocketTransport(int rank, int size, Map<Integer, SocketChannel> sockets)
    implements Transport {
  static SocketTransport over(int rank, int size, Map<Integer, SocketChannel> sockets)
      throws IOException {
    for (SocketChannel socket : sockets.values()) {
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
    }
    return new SocketTransport(rank, size, sockets);
  }

  @Override
  public void send(int peer, ByteBuffer message) throws IOException {
    to(peer).write(message);
  }

  @Override
  public void receive(int peer, ByteBuffer message) throws IOException {
    if (to(peer).read(message) < 0) {
      throw new EOFException("it closed the connection");
    }
  }

  private SocketChannel to(int peer) {
    return Objects.requireNonNull(sockets.get(peer), "That rank is no neighbour.");
  }
}
