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
 * Tunes and runs every comparison in one setting. Each run takes one thread, and they share the
 * cores.
 */
final class Experiment {
  /** The paths' seeds count from 1, so a step is never judged on the draws that chose it. */
  private static final long SEARCH_SEED = 0;

  /** A method with a number of iterations: what one search tunes. */
  private record TuningTask(Method method, long iterations) {}

  private record PlannedRun(Comparison comparison, TuningTask task, Graph graph) {}

  private final PaperSetting setting;
  private final Progress progress;
  private final List<PlannedRun> plannedRuns;
  private final List<TuningTask> tasks;
  private final long expectedRows;
  private final AtomicLong rowsRead = new AtomicLong();

  Experiment(PaperSetting setting, Progress progress) {
    this.setting = setting;
    this.progress = progress;
    plannedRuns = Stream.of(Comparison.values()).flatMap(this::runsOf).toList();
    tasks = plannedRuns.stream().map(PlannedRun::task).distinct().toList();
    // A task is searched once, and then run with two rules on two graphs.
    expectedRows =
        tasks.stream()
                .mapToLong(t -> rows(t) * (StepSearch.USUAL_RUNS + 4L * setting.paths(t.method())))
                .sum()
            + rows(tasks.getFirst()) * setting.paths(Method.DSGT);
  }

  private Stream<PlannedRun> runsOf(Comparison comparison) {
    return comparison.methods().stream()
        .map(method -> new TuningTask(method, comparison.budget.iterations(setting, method)))
        .flatMap(
            task ->
                comparison.graphs().stream().map(graph -> new PlannedRun(comparison, task, graph)));
  }

  SettingResults run() {
    Map<TuningTask, StepSchedule> tuned = inParallel(tasks, this::tune);
    List<RunSpec> specs =
        plannedRuns.stream().map(planned -> spec(planned, tuned)).distinct().toList();
    Map<RunSpec, Ensemble> ensembles = inParallel(specs, this::sample);
    return new SettingResults(
        setting,
        plannedRuns.stream()
            .map(
                planned ->
                    new SettingResults.Run(
                        planned.comparison(), known(ensembles, spec(planned, tuned))))
            .toList());
  }

  private static <K, V> Map<K, V> inParallel(List<K> keys, Function<K, V> work) {
    return keys.parallelStream().collect(Collectors.toMap(key -> key, work));
  }

  private static <K, V> V known(Map<K, V> map, K key) {
    return Objects.requireNonNull(map.get(key));
  }

  private RunSpec spec(PlannedRun planned, Map<TuningTask, StepSchedule> tuned) {
    StepSchedule step =
        switch (planned.comparison().stepSource) {
          case PAPER -> StepSchedule.PAPER;
          case TUNED -> known(tuned, planned.task());
          case DIVIDED ->
              new StepSchedule(
                  StepSchedule.PAPER.gamma() / setting.problem().size().blocks(),
                  StepSchedule.PAPER.offset());
        };
    return new RunSpec(planned.task().method(), planned.graph(), step, planned.task().iterations());
  }

  private StepSchedule tune(TuningTask task) {
    return new StepSearch(
            task.iterations(),
            step -> {
              RunSpec spec = new RunSpec(task.method(), Graph.RING, step, task.iterations());
              double objective = setting.lateObjective(spec, SEARCH_SEED);
              count(task, "tuning");
              return objective;
            })
        .best();
  }

  private Ensemble sample(RunSpec spec) {
    List<Trace> paths =
        LongStream.rangeClosed(1, setting.paths(spec.method()))
            .parallel()
            .mapToObj(
                seed -> {
                  Trace trace = setting.trace(spec, seed);
                  count(new TuningTask(spec.method(), spec.iterations()), "running");
                  return trace;
                })
            .toList();
    return new Ensemble(spec, setting.problem().optimum(), paths);
  }

  private long rows(TuningTask task) {
    return task.iterations() * setting.rowsRead(task.method());
  }

  private void count(TuningTask done, String activity) {
    double share = (double) rowsRead.addAndGet(rows(done)) / expectedRows;
    progress.update(Math.min(share, 0.99), activity + " " + done.method());
  }
}
