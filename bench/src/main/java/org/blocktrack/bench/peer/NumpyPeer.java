package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Optional;

/** Runs drbsgt.py in a process of its own. Steps are sent in bunches, so the pipe costs little. */
final class NumpyPeer implements Peer {
  private static final int HEADER = 2 * Integer.BYTES;
  private static final int PIECE = 1 << 16;

  /** A bunch covers about so many entries of rows or state, which takes some milliseconds. */
  private static final long ENTRIES_A_BUNCH = 8_000_000;

  private final PeerInput input;
  private final Process python;
  private final ByteBuffer bunch;
  private final IntBuffer numbers;
  private int waiting;

  NumpyPeer(PeerInput input) {
    this.input = input;
    long entries =
        (long) input.agents() * input.features() * (input.entries() > 0 ? 1 : input.batch());
    int steps = Math.clamp(ENTRIES_A_BUNCH / entries, 1, 50);
    bunch =
        ByteBuffer.allocate(HEADER + steps * input.agents() * (1 + input.batch()) * Integer.BYTES);
    numbers = bunch.order(ByteOrder.nativeOrder()).asIntBuffer();
    bunch.position(HEADER);
    try {
      python = launch(input);
      send(input.rows().values());
      send(input.rows().columns());
      send(input.rows().labels().values());
      for (int agent = 0; agent < input.agents(); agent++) {
        ByteBuffer point =
            ByteBuffer.allocate(input.features() * Double.BYTES).order(bunch.order());
        point.asDoubleBuffer().put(input.start(agent));
        python.getOutputStream().write(point.array());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Optional<String> missing() {
    return Python.missing("numpy", "NumPy");
  }

  private static Process launch(PeerInput input) throws IOException {
    List<String> command =
        Python.command(
            "numpy",
            "drbsgt.py",
            "float" + Byte.SIZE * input.workload().realBytes(),
            input.rows().count(),
            input.features(),
            input.entries(),
            input.agents(),
            input.workload().blocks(),
            input.batch(),
            input.workload().step(),
            input.ridge(),
            input.weight());
    var builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().keySet().removeAll(OpenBlas.PINNING_VARIABLES);
    for (String library : List.of("OPENBLAS", "OMP", "MKL")) {
      builder.environment().put(library + "_NUM_THREADS", "1");
    }
    return builder.start();
  }

  private void send(MemorySegment segment) throws IOException {
    byte[] piece = new byte[PIECE];
    for (long at = 0; at < segment.byteSize(); at += PIECE) {
      int length = (int) Math.min(PIECE, segment.byteSize() - at);
      MemorySegment.copy(segment, JAVA_BYTE, at, piece, 0, length);
      python.getOutputStream().write(piece, 0, length);
    }
  }

  @Override
  public void step(RandomChoices choices) {
    numbers.position(bunch.position() / Integer.BYTES).put(choices.blocks).put(choices.rows);
    bunch.position(numbers.position() * Integer.BYTES);
    waiting++;
    if (!bunch.hasRemaining()) {
      exchange(false);
    }
  }

  @Override
  public double[] state() {
    double[] state = new double[2 * input.agents() * input.features()];
    ByteBuffer.wrap(exchange(true)).order(bunch.order()).asDoubleBuffer().get(state);
    return state;
  }

  /** Has the waiting steps made. The answer is the state if that is wanted, or else one byte. */
  private byte[] exchange(boolean wantsState) {
    bunch.putInt(0, waiting).putInt(Integer.BYTES, wantsState ? 1 : 0);
    int length = wantsState ? 2 * input.agents() * input.features() * Double.BYTES : 1;
    try {
      python.getOutputStream().write(bunch.array(), 0, bunch.position());
      python.getOutputStream().flush();
      bunch.position(HEADER);
      waiting = 0;
      byte[] answer = python.getInputStream().readNBytes(length);
      if (answer.length < length) {
        throw new IOException("Python ended early.");
      }
      return answer;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    python.destroy();
  }
}
