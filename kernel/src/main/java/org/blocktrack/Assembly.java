package org.blocktrack;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Ledger;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.MemoryBudget;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.method.Iteration;
import org.blocktrack.internal.method.NetworkDane;
import org.blocktrack.internal.method.PairGossip;
import org.blocktrack.internal.method.Proximal;
import org.blocktrack.internal.method.PushPullGossip;
import org.blocktrack.internal.method.PushSum;
import org.blocktrack.internal.method.Recipe;
import org.blocktrack.internal.method.Rule;
import org.blocktrack.internal.method.Rules;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.RankCheckpoints;
import org.jspecify.annotations.Nullable;

/** Puts a solver together from its settings, and frees everything if that fails. */
final class Assembly {
  private final SolverBuilder settings;
  private final Source.Problem problem;
  private final Plan plan;
  private final Resources resources;
  private final @Nullable CheckpointFile saved;

  private Assembly(SolverBuilder settings) throws IOException {
    this.settings = settings;
    Plan.checkMethod(settings);
    Exchange exchange = settings.exchange;
    int agents = settings.network.agents();
    int features = settings.objective.source().features();
    RunIdentity.requireAgreement(settings);
    saved =
        settings.checkpoint == null
            ? null
            : new RankCheckpoints(settings.checkpoint, exchange).open();
    problem = settings.objective.source().bind(exchange, agents);
    plan =
        Plan.of(
            settings,
            problem,
            saved == null ? settings.engine : RunIdentity.engine(settings, saved));
    boolean builtIn = settings.objective.source() instanceof LinearSource;
    int threads =
        builtIn
            ? ThreadTeam.sizeFor(
                Math.min(settings.threads, Runtime.getRuntime().availableProcessors()),
                plan.stepNanos() / exchange.size())
            : settings.threads;
    MemoryBudget.require(
        plan.bytes(settings, threads),
        "The state of " + agents + " agents with " + features + " features",
        "Use float, fewer agents or features, or more machines.");
    resources =
        new Resources(
            new Workspace(plan.element()),
            Kernels.vectors(plan.element()),
            new ThreadTeam(threads),
            exchange,
            agents,
            features);
  }

  static Solver build(SolverBuilder settings) {
    try {
      Assembly assembly = new Assembly(settings);
      boolean built = false;
      try {
        Solver solver = assembly.assemble();
        built = true;
        return solver;
      } finally {
        if (!built) {
          assembly.resources.team().close();
          assembly.resources.space().close();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "The checkpoint " + settings.checkpoint + " cannot be read: " + e, e);
    }
  }

  private Solver assemble() throws IOException {
    List<Links> rounds = settings.network.rounds();
    State state =
        plan.engine() == Engine.DEFERRED
            ? new DeferredState(resources, rounds.getFirst(), plan.gradientBlocks())
            : new EagerState(resources, rounds, plan.gradientBlocks(), !plan.recipe().pushSum());
    Draws draws = new Draws(resources, settings.seed, plan.script().choices());
    Oracle oracle = problem.oracle(resources, plan, draws, state);
    Schedule schedule = new Schedule(settings, plan, resources, problem, saved);
    RunIdentity identity = new RunIdentity(settings, plan, problem, schedule);
    Ledger ledger =
        new Ledger(
            resources, oracle, state, plan.recipe().estimate() == Recipe.Estimate.BLOCK_MEMORY);
    Rule rule = rule(new Rule.Parts(resources, rounds, oracle, ledger, draws), state, schedule);
    Iteration iteration = new Iteration(rule, state, schedule.steps()::at);
    Monitor monitor =
        new Monitor(resources, iteration, problem, settings.objective.proximal(), schedule);
    boolean external =
        settings.objective.source() instanceof HostSource host && host.callback() == null;
    Solver solver = new Solver(resources, plan, iteration, monitor, schedule, identity, external);
    if (saved != null) {
      identity.requireSameRun(saved);
      saved.read(solver::persist);
      state.publish();
    } else {
      place(state);
      monitor.noteStart();
      if (!external) {
        iteration.perform();
      }
    }
    return solver;
  }

  private Rule rule(Rule.Parts parts, State state, Schedule schedule) {
    if (!(state instanceof EagerState eager)) {
      return Rules.stepThenMix(parts, state);
    }
    return switch (plan.recipe().update()) {
      case STEP_THEN_MIX -> Rules.stepThenMix(parts, eager);
      case MIX_THEN_STEP -> Rules.mixThenStep(parts, eager);
      case MIX_TRACKER_LAST -> Rules.mixTrackerLast(parts, eager);
      case UNTRACKED -> Rules.untracked(parts, eager);
      case PUSH_SUM -> PushSum.gradient(parts, eager, plan.blocks());
      case PROXIMAL_PUSH_SUM ->
          PushSum.proximal(
              parts, eager, plan.blocks(), settings.objective.proximal(), schedule.damping());
      case PAIR_GOSSIP -> new PairGossip(parts, eager);
      case PUSH_PULL_GOSSIP -> new PushPullGossip(parts, eager);
      case LOCAL_SOLVE -> new NetworkDane(parts, eager, settings.mixingRounds, schedule.damping());
    };
  }

  private void place(State state) {
    Proximal box = settings.objective.proximal();
    if (settings.start == null && box.confine(0) == 0) {
      return;
    }
    int features = resources.features();
    try (Workspace scratch = new Workspace(plan.element())) {
      MemorySegment row = scratch.row(features);
      for (int local = 0; local < resources.local(); local++) {
        int agent = resources.first() + local;
        double[] point =
            settings.start == null ? new double[features] : settings.start.apply(agent);
        Require.that(
            point.length == features,
            "The start of agent "
                + agent
                + " has "
                + point.length
                + " values. Give "
                + features
                + ".");
        for (int j = 0; j < features; j++) {
          plan.element().set(row, j, box.confine(point[j]));
        }
        Require.that(
            Double.isFinite(resources.ops().norm(row, features)),
            "The start of agent "
                + agent
                + " is not finite in this precision. Give smaller values.");
        state.place(local, row);
      }
    }
  }
}
