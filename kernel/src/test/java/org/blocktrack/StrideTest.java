package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassModel;
import java.lang.classfile.CodeElement;
import java.lang.classfile.Instruction;
import java.lang.classfile.MethodModel;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.BranchInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.classfile.instruction.LabelTarget;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Element;
import org.junit.jupiter.api.Test;

/** Finds the loops over a segment whose stride C2 can see. Stride says what they would cost. */
class StrideTest {
  private static final String ACCESS =
      ".*/(Element[.](get|set|read|write)|MemorySegment[.](get|set)(AtIndex)?|Rows[.](start|column|value|label)|Labels[.]at)";

  @Test
  void everyLoopOverASegmentHidesItsStride() throws IOException {
    List<String> faults = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Jvm.KERNEL)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        // These forms have checked that no segment is confined.
        faults.addAll(file.toString().endsWith("$Shared.class") ? List.of() : faultsOf(file));
      }
    }
    assertEquals(List.of(), faults, "Step these loops by Stride.of.");
  }

  @Test
  void aPlainLoopIsFound() throws IOException {
    assertEquals(
        List.of("org/blocktrack/StrideTest.plainSum"),
        faultsOf(Path.of("target/test-classes/org/blocktrack/StrideTest.class")));
  }

  static double plainSum(MemorySegment doubles, int length) {
    double sum = 0;
    for (long j = 0; j < length; j++) {
      sum += Element.DOUBLE.get(doubles, j);
    }
    return sum;
  }

  private static List<String> faultsOf(Path file) throws IOException {
    ClassModel type = ClassFile.of().parse(file);
    return type.methods().stream()
        .filter(StrideTest::hasFault)
        .map(method -> type.thisClass().asInternalName() + "." + method.methodName())
        .toList();
  }

  private static boolean hasFault(MethodModel method) {
    List<CodeElement> code =
        method.code().stream()
            .flatMap(each -> each.elementStream())
            .filter(each -> each instanceof Instruction || each instanceof LabelTarget)
            .toList();
    // Only the innermost loops are turned into a nest.
    for (int end = 0, lastEnd = -1; end < code.size(); end++) {
      int start = startOfLoop(code, end);
      if (start >= 0) {
        List<CodeElement> body = code.subList(start, end);
        if (start > lastEnd
            && endsWithConstantStep(body)
            && body.stream().anyMatch(StrideTest::isAccess)) {
          return true;
        }
        lastEnd = end;
      }
    }
    return false;
  }

  /** Where the element at the end jumps back to, or −1. */
  private static int startOfLoop(List<CodeElement> code, int end) {
    for (int start = 0; code.get(end) instanceof BranchInstruction jump && start < end; start++) {
      if (code.get(start) instanceof LabelTarget label && label.label().equals(jump.target())) {
        return start;
      }
    }
    return -1;
  }

  private static boolean endsWithConstantStep(List<CodeElement> body) {
    return is(body.getLast(), Opcode.IINC)
        || (body.size() > 3 && is(body.get(body.size() - 3), Opcode.LCONST_1));
  }

  private static boolean is(CodeElement element, Opcode opcode) {
    return element instanceof Instruction instruction && instruction.opcode() == opcode;
  }

  private static boolean isAccess(CodeElement element) {
    return element instanceof InvokeInstruction call
        && (call.owner().asInternalName() + "." + call.name()).matches(ACCESS);
  }
}
