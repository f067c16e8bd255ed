package org.example.consumer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;

/** A run that is saved and resumed ends on the same bits as an unbroken one. */
final class Resume {
  private static final int HALF = 100;

  private Resume() {}

  static void run() throws IOException {
    SolverBuilder settings =
        Solver.builder(BuiltInObjective.ridge(), Network.ring(5)).batch(10).seed(42);
    Path checkpoint = Files.createTempFile("consumer", ".ckpt");
    try (Solver unbroken = settings.build()) {
      unbroken.run(HALF);
      unbroken.save(checkpoint);
      unbroken.run(HALF);
      try (Solver resumed = settings.resume(checkpoint).build()) {
        resumed.run(HALF);
        Check.that(Arrays.equals(resumed.mean(), unbroken.mean()), "The resumed run differs.");
        IO.println("checkpoint: the same bits at iteration " + resumed.iteration());
      }
    } finally {
      Files.delete(checkpoint);
    }
  }
}
