package org.blocktrack.validation.reference;

/** Algorithm 1 of Yousefian, Yevale and Kaushik. The line numbers are the paper's. */
public final class Drbsgt {
  /** How a block ℓ stands to an agent's new and old draws: the four cases of line 6. */
  public enum Branch {
    BOTH,
    NEW_ONLY,
    OLD_ONLY,
    NEITHER
  }

  private final Gradients gradients;
  private final Choices choices;
  private final int[] blockOf;
  private final long[] taken = new long[Branch.values().length];
  private int k;
  private double[][] x;
  private double[][] y;

  /** ∇f_i(x_{i,k}, ξ_{i,k}), of which only block ℓ_{i,k} is ever read. */
  private double[][] gradient;

  public Drbsgt(Gradients gradients, Choices choices, double[][] x0) {
    this.gradients = gradients;
    this.choices = choices;
    blockOf = choices.blockOfCoordinate();
    // Line 1.
    x = x0;
    // Line 2: y_{i,0} is the sampled gradient on block ℓ_{i,0}, and 0 elsewhere.
    gradient = gradients.at(0, x);
    y = new double[x.length][blockOf.length];
    for (int i = 0; i < x.length; i++) {
      for (int c = 0; c < blockOf.length; c++) {
        y[i][c] = blockOf[c] == choices.block(0, i) ? gradient[i][c] : 0;
      }
    }
  }

  /** One turn of the loop of line 3. */
  public void iterate(double gamma, double[][] w) {
    // Line 4: x_{i,k+1} = Σ_j W_ij (x_{j,k} − γ_k y_{j,k}).
    x = Matrices.times(w, Matrices.plus(x, -gamma, y));
    // Line 5: ξ_{i,k+1} and ℓ_{i,k+1} are the given choices.
    double[][] next = gradients.at(k + 1, x);
    // Line 6.
    double[][] mixed = Matrices.times(w, y);
    y = new double[x.length][blockOf.length];
    for (int i = 0; i < x.length; i++) {
      for (int c = 0; c < blockOf.length; c++) {
        y[i][c] =
            switch (branch(blockOf[c], choices.block(k + 1, i), choices.block(k, i))) {
              case BOTH -> mixed[i][c] + next[i][c] - gradient[i][c];
              case NEW_ONLY -> mixed[i][c] + next[i][c];
              case OLD_ONLY -> mixed[i][c] - gradient[i][c];
              case NEITHER -> mixed[i][c];
            };
      }
    }
    gradient = next;
    k++;
  }

  @SuppressWarnings("EnumOrdinal") // A private tally, on the hot path of million-step runs.
  private Branch branch(int block, int newDraw, int oldDraw) {
    Branch branch;
    if (block == newDraw) {
      branch = block == oldDraw ? Branch.BOTH : Branch.NEW_ONLY;
    } else {
      branch = block == oldDraw ? Branch.OLD_ONLY : Branch.NEITHER;
    }
    taken[branch.ordinal()]++;
    return branch;
  }

  /** How many tracker entries have been updated by this case. */
  @SuppressWarnings("EnumOrdinal")
  public long taken(Branch branch) {
    return taken[branch.ordinal()];
  }

  public State state() {
    return new State(x, y);
  }
}
