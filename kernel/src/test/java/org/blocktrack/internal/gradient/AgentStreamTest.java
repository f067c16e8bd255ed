package org.blocktrack.internal.gradient;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgentStreamTest {
  /** The larger sizes have many of their draws redrawn. */
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 10_000, 300_000_001, 1_500_000_000})
  void aBatchIsWhatTheLibrarysGeneratorGivesDrawByDraw(int size) {
    XoShiRo256PlusPlus library = new XoShiRo256PlusPlus(11, -22, 33, 0x9e3779b97f4a7c15L);
    AgentStream stream = new AgentStream(library);
    for (int length = 0; length < 40; length++) {
      int[] expected = new int[length];
      for (int slot = 0; slot < length; slot += 2) {
        long bits = library.nextLong();
        int second = below(size, bits & 0xffffffffL, library);
        expected[slot] = 5 + below(size, bits >>> 32, library);
        if (slot + 1 < length) {
          expected[slot + 1] = 5 + second;
        }
      }
      int[] found = new int[length];
      stream.fill(found, 5, size);
      assertArrayEquals(expected, found);
      assertEquals(library.nextInt(), stream.nextInt());
    }
  }

  private static int below(int size, long half, XoShiRo256PlusPlus library) {
    return half * size % (1L << 32) < (1L << 32) % size
        ? library.nextInt(size)
        : (int) ((half * size) >>> 32);
  }
}
