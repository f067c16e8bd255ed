package org.blocktrack.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.Checkpoints;
import org.blocktrack.Solver;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that let a run survive a crash. */
final class CheckpointOptions {
  private static final long DEFAULT_PERIOD_NANOS = 60_000_000_000L;

  @Option(
      names = "--checkpoint",
      paramLabel = "PATH",
      description = "Save the run here as it goes, at its end, and on Ctrl-C, SIGTERM or SIGUSR1.")
  @Nullable Path path;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "K",
      description = "Save every K iterations (every minute).")
  private @Nullable Long every;

  @Option(
      names = "--resume",
      description =
          "Continue from the checkpoint, if there is one yet. --iterations counts from the first"
              + " start.")
  private boolean resume;

  private long savedAtNanos = System.nanoTime();
  private long savedIteration = -1;

  /** Whether the run continues from a checkpoint. Refuses to start over one that exists. */
  boolean resumes(Job job) {
    if (path == null) {
      if (resume || every != null) {
        throw new BadInputException("--resume and --checkpoint-every need --checkpoint PATH");
      }
      return false;
    }
    Arguments.check("--checkpoint-every", every == null || every >= 1, every, "at least 1");
    boolean here = own(path, job).isPresent();
    boolean exists = job.agree(here ? 1 : 0) == 1;
    if (exists && !resume) {
      throw new BadInputException(
          "the checkpoint "
              + path
              + " exists; add --resume to continue from it, or remove it, or name another");
    }
    if (resume && !exists) {
      job.warn("there is no checkpoint at " + path + " yet, so the run starts from the beginning");
    }
    return exists;
  }

  private static Optional<Path> own(Path path, Job job) {
    Path ofRank = path.resolveSibling(path.getFileName() + ".rank" + job.ranks().rank());
    return Stream.of(path, ofRank).filter(Files::exists).findFirst();
  }

  /**
   * Whether the checkpoint is of a problem that release 1.1.0 made of weighted rows. Collective.
   */
  boolean countsEachRowOnce(Job job) {
    Optional<Path> file = path == null ? Optional.empty() : own(path, job);
    boolean once;
    try {
      once = file.isPresent() && Checkpoints.countsEachRowOnce(file.get());
    } catch (IOException | IllegalArgumentException unreadable) {
      // The solver says what is wrong with it.
      once = false;
    }
    return job.agree(once ? 1 : 0) == 1;
  }

  /** Saves if it is time to, and returns the iterations until it may be again. */
  long saveIfDue(Solver solver, Job job) {
    long now = solver.iteration();
    if (savedIteration < 0) {
      savedIteration = now;
    }
    if (path != null
        && now > savedIteration
        && (every == null
            ? job.agree(System.nanoTime() - savedAtNanos) >= DEFAULT_PERIOD_NANOS
            : now % every == 0)) {
      try {
        save(solver);
      } catch (ArithmeticException diverged) {
        // The last good checkpoint stays, and the run's next check ends it with a full report.
      }
    }
    return every == null ? Long.MAX_VALUE : every - now % every;
  }

  void save(Solver solver) {
    if (path != null) {
      solver.save(path);
      savedAtNanos = System.nanoTime();
      savedIteration = solver.iteration();
    }
  }
}
