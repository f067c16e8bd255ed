package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScriptedPushSumTest {
  @ParameterizedTest
  @EnumSource(names = {"ATC", "BLOCK_SONATA"})
  void scriptedBlocksChooseWhatIsSentAndLeaveTheGradientWhole(Method method) {
    SolverBuilder builder =
        Solver.builder(Problems.logistic(30, 9), Network.ring(3)).method(method).blocks(3);
    double[] inTurn = Problems.stateAfter(builder, 3);
    int[][] sameTurns = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}};
    assertArrayEquals(
        inTurn, Problems.stateAfter(builder.script(Script.empty().withBlocks(sameTurns)), 3));
  }
}
