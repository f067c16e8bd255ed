package org.blocktrack.internal.method;

import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.MixingPass;
import org.blocktrack.internal.engine.State;

/** The synchronous rules that differ only in the order of mixing and stepping. D is G' − G. */
public final class Rules {
  private Rules() {}

  private abstract static class Synchronous extends Rule {
    Synchronous(Parts parts, State state) {
      super(parts, state);
    }

    @Override
    final boolean movesOnce() {
      return true;
    }
  }

  /** X' = W(X − γY), Y' = WY + D: the paper's Algorithm 1, on either engine. */
  public static Rule stepThenMix(Rule.Parts parts, State state) {
    return new Synchronous(parts, state) {
      @Override
      void move(long iteration, double step) {
        state.advance(iteration, step);
        countRows(iteration, 2);
      }
    };
  }

  /** X' = RX − γY, Y' = CY + D. */
  public static Rule mixThenStep(Rule.Parts parts, EagerState state) {
    return new Synchronous(parts, state) {
      @Override
      void move(long iteration, double step) {
        state.move(iteration, MixingPass.MIX_THEN_STEP, step);
        countRows(iteration, 2);
      }
    };
  }

  /** X' = R(X − γY), Y' = C(Y + D). */
  public static Rule mixTrackerLast(Rule.Parts parts, EagerState state) {
    return new Synchronous(parts, state) {
      @Override
      void move(long iteration, double step) {
        state.move(iteration, MixingPass.STEP_THEN_MIX_X, step);
        countRows(iteration, 2);
      }

      @Override
      void absorb(long iteration) {
        ledger.commit();
        state.y().publish();
        state.mixer(iteration).mix(MixingPass.MIX_Y, 0);
        state.settle(iteration, ledger);
      }
    };
  }

  /** X' = WX − γG. Y is G itself. */
  public static Rule untracked(Rule.Parts parts, EagerState state) {
    return new Synchronous(parts, state) {
      @Override
      void move(long iteration, double step) {
        state.move(iteration, MixingPass.MIX_X_THEN_STEP, step);
        countRows(iteration, 1);
      }

      @Override
      void absorb(long iteration) {
        for (int agent = 0; agent < resources.local(); agent++) {
          ops.scale(state.y().row(agent), 0, 1, oracle.fresh(agent), 0, resources.features());
          ledger.keep(agent);
        }
      }
    };
  }
}
