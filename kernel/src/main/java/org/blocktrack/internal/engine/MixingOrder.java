package org.blocktrack.internal.engine;

/** What one round of mixing does. R and C are the pull and push weights; often both are W. */
public enum MixingOrder {
  /** X ← R(X − γY), Y ← CY. */
  STEP_THEN_MIX(true, true, true),
  /** X ← RX − γY, Y ← CY. */
  MIX_THEN_STEP(true, true, false),
  /** X ← R(X − γY). */
  STEP_THEN_MIX_X(true, false, true),
  /** X ← RX − γY. */
  MIX_X_THEN_STEP(true, false, false),
  /** Y ← CY. */
  MIX_Y(false, true, false);

  final boolean mixesX;
  final boolean mixesY;
  final boolean stepsFirst;

  MixingOrder(boolean mixesX, boolean mixesY, boolean stepsFirst) {
    this.mixesX = mixesX;
    this.mixesY = mixesY;
    this.stepsFirst = stepsFirst;
  }

  /** How many of the two matrices travel. */
  public int matrices() {
    return mixesX && mixesY ? 2 : 1;
  }
}
