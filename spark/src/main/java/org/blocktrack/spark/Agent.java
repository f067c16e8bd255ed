package org.blocktrack.spark;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.BarrierTaskContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.util.TaskInterruptListener;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Ranks;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.net.Key;
import org.blocktrack.net.Member;
import org.blocktrack.net.Mesh;
import org.blocktrack.net.MeshObserver;
import scala.Tuple2;

/** One task of the barrier stage, which is one agent. */
record Agent(Settings settings, BarrierTaskContext task, StagedRows rows) {
  private static final String REFUSAL = "!";

  /** Between two looks at the budget, and at whether Spark wants the task to end. */
  private static final long ITERATIONS_UNWATCHED = 50;

  /**
   * Returns the first task's solution, or a refusal as text, since Spark would try an exception
   * again.
   */
  static Iterator<Object> run(Settings settings, Iterator<Tuple2<Long, byte[]>> blocks)
      throws IOException {
    try (var rows = new StagedRows()) {
      return new Agent(settings, BarrierTaskContext.get(), rows)
          .join(blocks).stream().<Object>map(Solution::parts).iterator();
    } catch (IllegalArgumentException e) {
      return List.<Object>of(String.valueOf(e.getMessage())).iterator();
    }
  }

  private List<Solution> join(Iterator<Tuple2<Long, byte[]>> blocks) throws IOException {
    String refusal = "";
    try {
      rows.load(blocks, settings.classifies());
    } catch (IllegalArgumentException e) {
      refusal = REFUSAL + e.getMessage();
    } catch (OutOfMemoryError e) {
      refusal = REFUSAL + lackOfMemory(e);
    }
    Network network = settings.network(task.numPartitions());
    if (network.agents() == 1) {
      requireNoRefusal(refusal);
      return fit(network, Ranks.alone());
    }
    Key key = Key.generate();
    String host = SparkEnv.get().blockManager().blockManagerId().host();
    try (Mesh mesh = listen(key, host)) {
      String[] cards =
          task.allGather(
              refusal.isEmpty() ? host + " " + mesh.port() + " " + key.fingerprint() : refusal);
      List<Member> members =
          IntStream.range(0, cards.length).mapToObj(rank -> member(rank, cards[rank])).toList();
      task.addTaskInterruptListener(
          (TaskInterruptListener) (_, _) -> Thread.startVirtualThread(mesh::close));
      return mesh.run(
          members,
          network,
          ranks -> {
            try {
              return fit(network, ranks);
            } catch (IllegalArgumentException e) {
              mesh.refuse(String.valueOf(e.getMessage()));
              throw e;
            }
          });
    }
  }

  /**
   * A failure here must fail the stage, since the other tasks would wait for this one's card for
   * ever.
   */
  private static Mesh listen(Key key, String host) throws IOException {
    try {
      return Mesh.open(
          key,
          InetSocketAddress.createUnresolved(host, 0),
          Duration.ofSeconds(
              SparkEnv.get().conf().getTimeAsSeconds("spark.network.timeout", "120s")),
          new MeshObserver() {});
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static void requireNoRefusal(String card) {
    if (card.startsWith(REFUSAL)) {
      throw new BadInputException(card.substring(REFUSAL.length()));
    }
  }

  private static Member member(int rank, String card) {
    requireNoRefusal(card);
    String[] words = card.split(" ", 3);
    return new Member(
        "task " + rank,
        InetSocketAddress.createUnresolved(words[0], Integer.parseInt(words[1])),
        words[2]);
  }

  private List<Solution> fit(Network network, Ranks ranks) {
    try (Arena arena = Arena.ofShared()) {
      var problem = new Problem(settings, rows, ranks);
      Solution solution =
          problem.isConstant()
              ? problem.ofConstantLabels()
              : solve(problem, problem.objective(rows, arena), network, ranks);
      return ranks.rank() == 0 ? List.of(solution) : List.of();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(lackOfMemory(e), e);
    }
  }

  private static String lackOfMemory(OutOfMemoryError cause) {
    return "A task has too little memory ("
        + cause.getMessage()
        + "). For the heap, raise spark.executor.memory; otherwise "
        + StagedRows.MEND
        + ".";
  }

  private Solution solve(Problem problem, Objective objective, Network network, Ranks ranks) {
    rows.close();
    try (Solver solver =
        Solver.builder(objective, network)
            .ranks(ranks)
            .method(Method.of(settings.method()))
            .threads(task.cpus())
            .build()) {
      Outcome outcome =
          solver.run(
              settings.maxIter() == 0 ? 0 : Long.MAX_VALUE,
              value -> Math.max(Double.MIN_NORMAL, settings.tol() * value),
              budget(solver, problem.totals.rows()));
      BadInputException.unless(outcome.stop() != Stop.DIVERGED, outcome.message());
      Metrics metrics =
          solver
              .latestMetrics()
              .filter(latest -> latest.iteration() == solver.iteration())
              .orElseGet(solver::metrics);
      String warning =
          switch (outcome.stop()) {
            case CONVERGED -> "";
            case CANCELLED, BUDGET ->
                "The fit has used up maxIter, with a gap of at most "
                    + metrics.gapBound()
                    + ". Raise it for the optimum.";
            default -> outcome.message();
          };
      return problem.solution(solver.mean(), metrics.objective(), metrics.gapBound(), warning);
    }
  }

  /**
   * An iteration of MLlib's is a pass over the rows, so maxIter counts passes, but for Newton's
   * method, whose steps it counts.
   */
  private RunObserver budget(Solver solver, long allRows) {
    int[] newtonSteps = {0};
    return _ -> {
      task.killTaskIfInterrupted();
      boolean newton = solver.method() == Method.NEWTON;
      double used = newton ? newtonSteps[0]++ : solver.gradientWork() / (double) allRows;
      if (used >= settings.maxIter()) {
        solver.cancel();
      }
      return newton ? 1 : Math.clamp(solver.iteration(), 1, ITERATIONS_UNWATCHED);
    };
  }
}
