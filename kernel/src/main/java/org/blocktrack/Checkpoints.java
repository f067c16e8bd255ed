package org.blocktrack;

import java.io.IOException;
import java.nio.file.Path;
import org.blocktrack.internal.store.CheckpointFile;

/** What a program may need to know of a checkpoint before it can set up the problem to resume. */
public final class Checkpoints {
  private Checkpoints() {}

  /**
   * {@return whether it is of weighted rows, in a run that began under release 1.1.0} That counted
   * a weighted row once in the size of its class, and its commands did so in N and in the means
   * too.
   *
   * @param file as {@link Solver#save} wrote it; under MPI, that of one rank
   * @throws IOException if it cannot be read
   * @throws IllegalArgumentException if it is damaged
   */
  public static boolean countsEachRowOnce(Path file) throws IOException {
    return CheckpointFile.open(file).countsEachRowOnce();
  }
}
