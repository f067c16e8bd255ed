package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * Drives a rule. The first round of gradients only sets Y_0 = G_0; each later one is an iteration.
 */
public final class Iteration {
  private final Rule rule;
  private final Rule.Parts parts;
  private final Oracle oracle;
  private final StepSchedule steps;

  /** Whether moving X evaluates the gradients on the way. */
  private final boolean fused;

  private final AtomicLong completed = new AtomicLong();
  private boolean started;

  Iteration(SteppingMethod method, Rule.Parts parts, StepSchedule steps) {
    this.parts = parts;
    this.steps = steps;
    rule = method.rule(parts);
    oracle = parts.oracle();
    fused =
        rule.endsWithMixing()
            && parts.state() instanceof EagerState eager
            && oracle.agentByAgent(eager).filter(eager::followEachMove).isPresent();
  }

  public void perform() {
    begin();
    if (!fused || !started) {
      oracle.evaluate(parts.state());
    }
    finish();
  }

  /** Moves X and says which gradients are wanted. */
  public void begin() {
    if (started) {
      rule.move(completed(), steps.at(completed()));
    } else {
      oracle.wakeAll();
      oracle.draw(0);
    }
  }

  public void finish() {
    if (started) {
      rule.absorb(completed());
      completed.lazySet(completed() + 1);
    } else {
      rule.start();
      parts.state().publish();
      started = true;
    }
  }

  /** The problem has changed, so G is computed anew at the same X, and Y gains the difference. */
  void retake() {
    boolean everyBlock = parts.sampling().estimator().keepsEveryBlock();
    oracle.forget(completed());
    for (int block = 0; block < (everyBlock ? oracle.blocks().count() : 1); block++) {
      parts.state().quiesce();
      oracle.wakeAll();
      oracle.draw(completed(), everyBlock ? block : Oracle.ANY_BLOCK);
      oracle.evaluate(parts.state());
      rule.retake();
    }
    parts.state().publish();
  }

  /** Takes the state of a run on another problem, but not what that remembered of its rows. */
  void inherit(Iteration other) {
    Deque<MemorySegment> sections = new ArrayDeque<>();
    other.persist(sections::add, false);
    persist(section -> section.copyFrom(sections.remove()), false);
  }

  public long completed() {
    return completed.get();
  }

  public Rule rule() {
    return rule;
  }

  public State state() {
    return parts.state();
  }

  public Oracle oracle() {
    return oracle;
  }

  public StoredGradients gradients() {
    return parts.gradients();
  }

  void persist(Archive archive, boolean withRows) {
    started = archive.value(started);
    completed.set(archive.value(completed()));
    parts.state().persist(archive);
    if (withRows) {
      oracle.persist(archive);
    } else {
      oracle.persistDraws(archive);
    }
    parts.gradients().persist(archive);
    rule.persist(archive);
  }
}
