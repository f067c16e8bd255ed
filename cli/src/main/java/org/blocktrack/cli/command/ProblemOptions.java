package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.Precision;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.fit.Penalty;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.tune.Plan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that define the objective and the network. */
final class ProblemOptions {
  @Mixin DataOptions data = new DataOptions();
  @Mixin private LossOptions lossOptions = new LossOptions();

  @Option(
      names = "--mu",
      paramLabel = "M",
      description =
          "The weight of the L2 term, or 1/N for one over the rows or their weights (0.1).")
  private String mu = Double.toString(Penalty.DEFAULT_MU);

  @Option(
      names = "--l1",
      paramLabel = "W",
      description = "The weight of an L1 term, for ${bundle:PROXIMAL_TERM}.")
  private double l1;

  @Option(
      names = "--box",
      paramLabel = "LOW,HIGH",
      description = "Confine every weight, for ${bundle:PROXIMAL_TERM}.")
  private @Nullable String box;

  @Mixin NetworkOptions network = new NetworkOptions();

  /** Fails before the data is read. */
  void check(SolverOptions solverOptions) {
    loss();
    data.settings();
    Arguments.check("--l1", l1 >= 0 && Double.isFinite(l1), l1, "a number from 0");
    ends();
    givenMu();
    solverOptions.check();
  }

  private LossFunction loss() {
    return lossOptions.loss(data.namesPositives());
  }

  private double @Nullable [] ends() {
    return box == null ? null : Arguments.numbers("--box", box, 2, "LOW,HIGH");
  }

  /** Each weighted row counts once for a checkpoint of release 1.1.0. */
  Problem load(SolverOptions solverOptions, Job job, boolean eachRowOnce) {
    return load(solverOptions, job, eachRowOnce, null);
  }

  Problem load(SolverOptions solverOptions, Job job, boolean eachRowOnce, @Nullable Plan tuning) {
    check(solverOptions);
    LossFunction loss = loss();
    double givenMu = givenMu();
    if (job.site() == null) {
      Difference.requireNone(
          job.ranks(),
          loss
              + (data.freeIntercept ? " with a free intercept, " : ", ")
              + solverOptions.describeEnd()
              + (tuning == null ? "" : ", tuning " + tuning));
    }
    Topology known = topologyBeforeTheData(job, solverOptions.seed);
    // Only a run to a tolerance needs a unique optimum. Others keep every one-hot value.
    boolean references =
        new Penalty(givenMu, l1, ends(), false).isNone()
            && solverOptions.seeksTolerance()
            && tuning == null;
    Dataset dataset =
        load(
            solverOptions,
            job,
            known,
            recipe -> {
              recipe.eachRowOnce = eachRowOnce;
              recipe.references = references && recipe.intercept;
            });
    int parts = dataset.shards().parts().size();
    Topology topology =
        known == null
            ? network.load(solverOptions.seed, parts)
            : parts == 0 ? known : NetworkOptions.require(known, parts);
    Stream.concat(topology.warnings().stream(), dataset.summary().warnings().stream())
        .forEach(job::warn);
    dataset.summary().largest().warning().ifPresent(job::warn);
    double rows = eachRowOnce ? (double) dataset.summary().rows() : dataset.summary().weight();
    if (eachRowOnce && dataset.rowWeights() != null) {
      job.warn(
          "the checkpoint is from release 1.1.0, so a weighted row counts once in 1/N,"
              + " --standardize and --class-weights, as it did there; fit again from the start to"
              + " count the weights");
    }
    double weight = perRow() ? givenMu / rows : givenMu;
    String description =
        loss
            + ", mu "
            + (tuning != null && !tuning.ofL1()
                ? "tuned"
                : perRow() ? mu + " = " + MessageText.brief(weight) : Double.toString(weight))
            + (tuning != null && tuning.ofL1() ? ", L1 tuned" : l1 > 0 ? ", L1 " + l1 : "")
            + (box == null ? "" : ", box " + box)
            + (data.freeIntercept ? ", free intercept" : "")
            + (dataset.rowWeights() == null ? "" : ", weighted rows")
            + (lossOptions.balanced() ? ", balanced classes" : "");
    var penalty =
        new Penalty(weight, l1, ends(), data.freeIntercept || dataset.summary().hasReferences());
    return new Problem(
        Task.of(dataset, loss, lossOptions.balanced(), penalty, job.ranks()),
        topology,
        description);
  }

  /** Null if only the data can tell how many agents there are. */
  private @Nullable Topology topologyBeforeTheData(Job job, long seed) {
    if (job.site() != null) {
      return job.site().topology();
    }
    if (data.agentsByFiles().isPresent()) {
      return network.load(seed, data.agentsByFiles().getAsInt());
    }
    return data.splitsByColumn() && network.files().isEmpty() ? null : network.load(seed);
  }

  private Dataset load(
      SolverOptions solverOptions, Job job, @Nullable Topology topology, Consumer<Recipe> more) {
    var target =
        new TargetRun(
            loss().labels(),
            solverOptions.precision == Precision.FLOAT,
            topology == null ? job.ranks().size() : topology.network().agents(),
            solverOptions.seed,
            job.ranks());
    job.begin("columns and counts");
    Dataset dataset =
        data.load(
            target,
            more.andThen(
                recipe -> {
                  recipe.agentNames = topology == null ? List.of() : topology.names();
                  recipe.consent = job.site() == null ? null : job.site().consent();
                }));
    job.begin("fit");
    return dataset;
  }

  /** The runner's rows once more, with their preprocessing learned from all but some. */
  Dataset reload(Runner runner, @Nullable IntPredicate heldOut) {
    return load(
        runner.options(),
        runner.job(),
        runner.problem().topology(),
        recipe -> recipe.heldOut = heldOut);
  }

  private boolean perRow() {
    return mu.toUpperCase(Locale.ROOT).endsWith("/N");
  }

  /** Before any division by the rows. */
  private double givenMu() {
    double given;
    try {
      given = Double.parseDouble(perRow() ? mu.substring(0, mu.length() - 2) : mu);
    } catch (NumberFormatException e) {
      given = Double.NaN;
    }
    Arguments.check(
        "--mu",
        given >= 0 && Double.isFinite(given),
        Double.isNaN(given) ? mu : given,
        "a number from 0, or 1/N");
    return given;
  }

  List<Path> files() {
    return Stream.concat(data.files().stream(), network.files().stream()).toList();
  }
}
