package org.blocktrack.net;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.Socket;
import java.util.Objects;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** One TCP connection with TLS on top. Closing it never waits, and ends any read or write. */
final class Connection extends Socket {
  /**
   * A neighbour sends several heartbeats in this time, so a connection that stays silent is half
   * open.
   */
  static final int SILENT_MILLIS = 8000;

  private static final String HANDSHAKE = "handshake";

  /**
   * Whether the neighbour is owed an answer to its goodbye, and whether it has been sent ours. The
   * hub's lock guards both.
   */
  boolean owesSeen;

  boolean saidGoodbye;

  private final MeshObserver observer;
  private volatile String kind = HANDSHAKE;
  private volatile @Nullable String receiver;
  private @Nullable SSLSocket secured;

  Connection(MeshObserver observer) {
    super(Proxy.NO_PROXY);
    this.observer = observer;
  }

  /** Returns the fingerprint of the key that the other end has proved to hold. */
  String secure(SSLSocketFactory sockets, boolean dialled) throws IOException {
    setTcpNoDelay(true);
    setSoTimeout(SILENT_MILLIS);
    SSLSocket tls = (SSLSocket) sockets.createSocket(this, null, getPort(), false);
    tls.setUseClientMode(dialled);
    tls.setEnabledProtocols(new String[] {"TLSv1.3"});
    tls.setNeedClientAuth(true);
    tls.startHandshake();
    secured = tls;
    return Key.fingerprintOf(tls.getSession().getPeerCertificates()[0]);
  }

  void leadsTo(Member member) {
    receiver = member.name;
  }

  String otherEnd() {
    return Objects.requireNonNullElseGet(
        receiver, () -> getInetAddress().getHostAddress() + ":" + getPort());
  }

  void write(Frame frame, String label) throws IOException {
    kind = label;
    Objects.requireNonNull(secured)
        .getOutputStream()
        .write(frame.bytes, 0, Frame.HEADER + frame.length());
  }

  Frame read(Frame frame) throws IOException {
    return frame.read(Objects.requireNonNull(secured).getInputStream());
  }

  /** TLS writes through this, so the observer sees every byte. */
  @Override
  public OutputStream getOutputStream() throws IOException {
    return new FilterOutputStream(super.getOutputStream()) {
      @Override
      public void write(int oneByte) throws IOException {
        write(new byte[] {(byte) oneByte}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        try {
          observer.sending(kind, otherEnd(), length);
        } catch (RuntimeException e) {
          throw new IOException(Dialler.describe(e), e);
        }
        out.write(bytes, from, length);
      }
    };
  }

  @Override
  public void close() {
    try {
      super.close();
    } catch (IOException ignored) {
      // Nothing more can be done with it.
    }
  }
}
