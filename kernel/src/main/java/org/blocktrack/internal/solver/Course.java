package org.blocktrack.internal.solver;

import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.newton.Inference;
import org.blocktrack.internal.newton.Spent;
import org.jspecify.annotations.Nullable;

/**
 * How a method moves, and how its progress is judged. Arrays are new, and in the host's order. What
 * takes in all the agents is collective.
 */
public sealed interface Course permits SteppingCourse, NewtonCourse {
  /** Decides when a run looks at its state, and whether what it sees ends it. */
  interface Stopping {
    /** The next iteration at which to look. */
    long next();

    Optional<Ending> look(boolean last);

    /** Whether the last look was at one of the fixed iterations at which a method is reviewed. */
    default boolean reviewed() {
      return false;
    }
  }

  /** What one of this process's agents holds. */
  enum Held {
    POINT,
    TRACKER,
    GRADIENT
  }

  void perform();

  long completed();

  /** Throws if the iteration just made has plainly failed. It sends nothing unless it throws. */
  void requireSound();

  /** Whether a process without peers should end its run at once. */
  boolean overflowedAlone();

  /** The tolerance is a function of the objective, or null for none. */
  Stopping stopping(@Nullable DoubleUnaryOperator tolerance);

  Gauge gauge();

  void mean(double[] into);

  /** Takes in a change of the problem, after which the run counts as new. */
  void refresh();

  /** The agent is numbered among this process's. */
  double[] read(Held what, int agent);

  /** By this process. */
  Spent spent();

  /** At the mean. */
  Inference inference();

  /** Throws if the state is not worth saving, and else gives the settings that describe it. */
  Map<String, String> beforeSaving();

  void persist(Archive archive, Map<String, String> described);

  /** Waits until no message is under way. */
  void quiesce();
}
