package org.blocktrack.internal.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.classfile.Attributes;
import java.lang.classfile.ClassFile;
import java.lang.classfile.MethodModel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.blocktrack.Jvm;
import org.blocktrack.internal.memory.Element;
import org.junit.jupiter.api.Test;

/** What must hold for every loop that the build generates, so a new loop is tested by itself. */
class FormsTest {
  private static final Path CLASSES = Jvm.KERNEL.resolve("org/blocktrack/internal/simd");
  private static final int PARAMETERS = 12;

  /** C2 inlines a method up to the first size, and compiles none from the second on. */
  private static final int MOST_INLINED_BYTES = 325;

  private static final int HUGE_METHOD_BYTES = 8000;

  private static List<Path> classFiles(String pattern) throws IOException {
    try (Stream<Path> files = Files.list(CLASSES)) {
      return files.filter(file -> file.getFileName().toString().matches(pattern)).toList();
    }
  }

  static List<Loop> everyLoop() throws Exception {
    for (Path file : classFiles("(Float|Double)\\w+[.]class")) {
      Class.forName(
          Loop.class.getPackageName() + "." + file.getFileName().toString().replace(".class", ""));
    }
    return Loop.all();
  }

  /** LoopsTest calls this at every width. */
  static void compareForms() throws Exception {
    List<Loop> loops = everyLoop();
    assertTrue(loops.size() > 100);
    try (Arena arena = Arena.ofConfined()) {
      Sample start = randomSample(arena);
      for (Loop loop : loops) {
        // Fold leaves different scraps behind its sums, which LoopsTest compares.
        if (!loop.name.endsWith(".fold")) {
          compareForms(loop, start, loop.confined ? arena : Arena.ofAuto());
        }
      }
    }
  }

  private static void compareForms(Loop loop, Sample start, Arena arena) {
    Sample plain = copy(start, loop.lanes, arena);
    Sample vectors = copy(start, loop.lanes, arena);
    for (int shape = 0; shape < Sample.SHAPES; shape++) {
      plain.shape = shape;
      vectors.shape = shape;
      loop.call(plain, false, 0);
      loop.call(vectors, true, 0);
      String where = loop.name + " in shape " + shape;
      for (int place = 0; place < PARAMETERS; place++) {
        assertEquals(-1, plain.memory[place].mismatch(vectors.memory[place]), where);
        assertArrayEquals(plain.floats[place], vectors.floats[place], where);
        assertArrayEquals(plain.doubles[place], vectors.doubles[place], where);
      }
    }
    boolean unchanged =
        Arrays.deepEquals(start.floats, plain.floats)
            && Arrays.deepEquals(start.doubles, plain.doubles);
    for (int place = 0; place < PARAMETERS; place++) {
      unchanged &= start.memory[place].mismatch(plain.memory[place]) < 0;
    }
    assertFalse(unchanged, loop.name + " did nothing");
  }

  /** The numbers are ordinary ones whether they are read as floats or as doubles. */
  private static Sample randomSample(Arena arena) {
    SplittableRandom random = new SplittableRandom(1);
    MemorySegment[] memory = new MemorySegment[PARAMETERS];
    Arrays.setAll(memory, _ -> arena.allocate(Sample.SEGMENT_BYTES));
    Sample sample = new Sample(1, memory);
    for (int place = 0; place < PARAMETERS; place++) {
      for (long j = 0; j < Sample.SEGMENT_BYTES / Float.BYTES; j++) {
        Element.FLOAT.set(
            memory[place], j, random.nextDouble(1.7, 2) * (random.nextBoolean() ? 1 : -1));
      }
      for (int j = 0; j < sample.floats[place].length; j++) {
        sample.doubles[place][j] = random.nextGaussian();
        sample.floats[place][j] = (float) random.nextGaussian();
      }
    }
    return sample;
  }

  private static Sample copy(Sample from, int lanes, Arena arena) {
    Sample copy =
        new Sample(
            lanes,
            Stream.of(from.memory)
                .map(each -> arena.allocate(each.byteSize()).copyFrom(each))
                .toArray(MemorySegment[]::new));
    Arrays.setAll(copy.floats, place -> from.floats[place].clone());
    Arrays.setAll(copy.doubles, place -> from.doubles[place].clone());
    copy.unit = 0.07;
    return copy;
  }

  @Test
  void everyVectorFormIsCompiledByItself() throws IOException {
    List<Path> files = classFiles(".*[$](Shared|Confined)[.]class");
    assertFalse(files.isEmpty());
    for (Path file : files) {
      for (MethodModel method : ClassFile.of().parse(file).methods()) {
        int bytes = method.findAttribute(Attributes.code()).orElseThrow().codeLength();
        assertTrue(
            method.methodName().equalsString("<init>")
                || (bytes > MOST_INLINED_BYTES && bytes < HUGE_METHOD_BYTES),
            file + " " + method.methodName() + " has " + bytes + " bytes");
      }
    }
  }
}
