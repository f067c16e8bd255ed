package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;

/**
 * Tunes and runs every round in one setting. Each run takes one thread, and they share the cores.
 */
final class Experiment {
  /** The paths' seeds count from 1, so a step is never judged on the draws that chose it. */
  private static final long SEARCH_SEED = 0;

  /** A method with a number of iterations: what one search tunes. */
  private record Task(Method method, long iterations) {}

  private record Entry(Round round, Task task, Graph graph) {}

  private final Setting setting;
  private final Progress progress;
  private final List<Entry> entries;
  private final List<Task> tasks;
  private final long expectedRows;
  private final AtomicLong rowsRead = new AtomicLong();

  Experiment(Setting setting, Progress progress) {
    this.setting = setting;
    this.progress = progress;
    entries = Stream.of(Round.values()).flatMap(this::entriesOf).toList();
    tasks = entries.stream().map(Entry::task).distinct().toList();
    // A task is searched once, and then run with two rules on two graphs.
    expectedRows =
        tasks.stream()
                .mapToLong(t -> rows(t) * (StepSearch.USUAL_RUNS + 4L * setting.paths(t.method())))
                .sum()
            + rows(tasks.getFirst()) * setting.paths(Method.DSGT);
  }

  private Stream<Entry> entriesOf(Round round) {
    return round.methods().stream()
        .map(method -> new Task(method, round.budget.iterations(setting, method)))
        .flatMap(task -> round.graphs().stream().map(graph -> new Entry(round, task, graph)));
  }

  Results run() {
    Map<Task, Step> tuned = inParallel(tasks, this::tune);
    List<RunSpec> trials = entries.stream().map(entry -> trial(entry, tuned)).distinct().toList();
    Map<RunSpec, Ensemble> ensembles = inParallel(trials, this::sample);
    return new Results(
        setting,
        entries.stream()
            .map(entry -> new Results.Run(entry.round(), known(ensembles, trial(entry, tuned))))
            .toList());
  }

  private static <K, V> Map<K, V> inParallel(List<K> keys, Function<K, V> work) {
    return keys.parallelStream().collect(Collectors.toMap(key -> key, work));
  }

  private static <K, V> V known(Map<K, V> map, K key) {
    return Objects.requireNonNull(map.get(key));
  }

  private RunSpec trial(Entry entry, Map<Task, Step> tuned) {
    Step step =
        switch (entry.round().rule) {
          case PAPER -> Step.PAPER;
          case TUNED -> known(tuned, entry.task());
          case DIVIDED ->
              new Step(Step.PAPER.gamma() / setting.problem().size().blocks(), Step.PAPER.offset());
        };
    return new RunSpec(entry.task().method(), entry.graph(), step, entry.task().iterations());
  }

  private Step tune(Task task) {
    return new StepSearch(
            task.iterations(),
            step -> {
              RunSpec trial = new RunSpec(task.method(), Graph.RING, step, task.iterations());
              double objective = setting.lateObjective(trial, SEARCH_SEED);
              count(task, "tuning");
              return objective;
            })
        .best();
  }

  private Ensemble sample(RunSpec trial) {
    List<Trace> paths =
        LongStream.rangeClosed(1, setting.paths(trial.method()))
            .parallel()
            .mapToObj(
                seed -> {
                  Trace trace = setting.trace(trial, seed);
                  count(new Task(trial.method(), trial.iterations()), "running");
                  return trace;
                })
            .toList();
    return new Ensemble(trial, setting.problem().optimum(), paths);
  }

  private long rows(Task task) {
    return task.iterations() * setting.rowsRead(task.method());
  }

  private void count(Task done, String activity) {
    double share = (double) rowsRead.addAndGet(rows(done)) / expectedRows;
    progress.update(Math.min(share, 0.99), activity + " " + done.method());
  }
}
