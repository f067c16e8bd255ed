package org.blocktrack.internal.method;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongToDoubleFunction;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.Held;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.memory.Archive;

/**
 * Drives a rule. The first round of gradients only sets Y_0 = G_0; each later one is an iteration.
 */
public final class Iteration {
  private final Rule rule;
  private final State state;
  private final Oracle oracle;
  private final LongToDoubleFunction steps;

  /** Whether moving X evaluates the gradients on the way. */
  private final boolean fused;

  private boolean started;
  private final AtomicLong completed = new AtomicLong();

  public Iteration(Rule rule, State state, LongToDoubleFunction steps) {
    this.rule = rule;
    this.state = state;
    this.steps = steps;
    oracle = rule.oracle;
    fused =
        rule.movesOnce()
            && state instanceof EagerState eager
            && oracle.agentByAgent(state).filter(eager::followEachMove).isPresent();
  }

  public void perform() {
    begin();
    if (!fused || !started) {
      oracle.evaluate(state);
    }
    finish();
  }

  /** Moves X and says which gradients are wanted. Draws come first: they overlap Y's exchange. */
  public void begin() {
    if (!started) {
      oracle.wakeAll();
      oracle.draw(0);
      return;
    }
    long iteration = completed();
    double step = steps.applyAsDouble(iteration);
    rule.wake(iteration);
    oracle.draw(iteration + 1);
    rule.move(iteration, step);
  }

  public void finish() {
    if (started) {
      rule.absorb(completed());
      completed.lazySet(completed() + 1);
    } else {
      rule.ledger.commit();
      state.settle(0, rule.ledger);
      state.publish();
      started = true;
    }
  }

  public long completed() {
    return completed.get();
  }

  public State state() {
    return state;
  }

  public Oracle oracle() {
    return oracle;
  }

  public Held held() {
    return rule.ledger;
  }

  public double numbersSent() {
    return rule.numbersSent;
  }

  public void persist(Archive archive) {
    started = archive.value(started ? 1L : 0L) == 1;
    completed.set(archive.value(completed()));
    state.persist(archive);
    oracle.persist(archive);
    rule.ledger.persist(archive);
    rule.persist(archive);
  }
}
