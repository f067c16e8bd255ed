package org.blocktrack;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The host's own messaging between the processes of a run, which are called ranks. Rank r of R
 * holds agents ⌊rm/R⌋ up to ⌊(r + 1)m/R⌋, so with m ranks each holds the agent of its own number.
 *
 * <p>A solver speaks only to ranks that hold a neighbour of one of its agents, but to those both
 * ways, even in a directed network. Between two ranks, bytes must arrive whole and in order.
 *
 * <p>Neither {@link #send} nor {@link #receive} may wait. Each moves what it can and advances the
 * buffer's position, as a non-blocking channel does. The solver calls again with the same direct
 * buffer until none of it remains. Every buffer received has the length of the one sent, so a
 * transport of whole messages can move all or nothing. The calls come on the thread that uses the
 * solver, and a transport serves one open solver at a time.
 */
public interface Transport {
  /** {@return this process's number, from 0} */
  int rank();

  /** {@return the number of processes} */
  int size();

  /**
   * Takes as much of a message as it can without waiting.
   *
   * @param peer the rank to send to
   * @param message its remaining bytes are yet to be taken
   * @throws IOException if the peer is lost
   */
  void send(int peer, ByteBuffer message) throws IOException;

  /**
   * Puts in as much of the next message as has arrived, without waiting.
   *
   * @param peer the rank to receive from
   * @param message its remaining bytes are yet to be filled
   * @throws IOException if the peer is lost
   */
  void receive(int peer, ByteBuffer message) throws IOException;

  /**
   * Sleeps until a call to send or receive may move something, for any peer, or until the time is
   * up. It is called when none of them has.
   *
   * @param peer the rank that is needed first
   * @param nanos the longest to sleep
   * @return false if this transport cannot tell, as by default; the solver then polls
   * @throws IOException if that peer is lost, or the wait is cancelled
   */
  default boolean await(int peer, long nanos) throws IOException {
    return false;
  }

  /**
   * {@return true by default} If not, a peer is refused when it sends a row that is not finite, or
   * names a length beyond a sixteenth of the Java heap. A run that overflows may then end so too.
   */
  default boolean trustsPeers() {
    return true;
  }
}
