package org.blocktrack.validation.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassHierarchyResolver;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.CodeElement;
import java.lang.classfile.CodeTransform;
import java.lang.classfile.Instruction;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.InvokeInstruction;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Solver;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.validation.ValidationMain;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Puts mutated copies of kernel classes ahead on the class path, and runs verify on them. */
class PlantedFaultTest {
  @TempDir Path mutants;

  @Test
  void aSmallErrorFailsTheSmallCases() throws Exception {
    plant("internal/simd/DoubleElementwise.class", PlantedFaultTest::nudgeDoubleProducts);
    Run run = onMutants(SmallCases.class, "dsgt");
    assertTrue(run.out().contains("dsgt, double: off by"), run.out() + run.err());
    assertFalse(run.out().contains("float: off by"), run.out());
  }

  /** A product of two float vectors that adds instead: wrong at one precision, on SIMD alone. */
  @Tag("slow")
  @Test
  void aFaultInTheFloatVectorLoopsFailsFloatAlone() throws Exception {
    plant("internal/simd/FloatElementwise$", PlantedFaultTest::addForFloatProduct);
    JsonNode report = failingVerify(2, "--backends", "128");
    assertTrue(failed(report, "float").containsAll(List.of("drbsgt", "dsgt", "deferred engine")));
    assertEquals(List.of(), failed(report, "double"));
  }

  /** Products in the double vector loops are off by 1e-9, and the paper's schedule forgets k. */
  @Tag("slow")
  @Test
  void aSmallErrorAndAWrongStepRuleBothFail() throws Exception {
    plant("internal/simd/DoubleElementwise.class", PlantedFaultTest::nudgeDoubleProducts);
    plant("internal/rule/StepSchedule.class", PlantedFaultTest::zeroForLongs);
    JsonNode report = failingVerify(2, "--backends", "scalar", "--theory");
    assertTrue(failed(report, "double").containsAll(List.of("drbsgt", "dsgt", "deferred engine")));
    assertFalse(failed(report, "float").contains("drbsgt"));
    List<String> distance = statuses(report, "Theorem 1: the squared distance");
    assertEquals(List.of("kernel-fault"), distance);
    assertEquals(List.of("kernel-fault"), statuses(report, "Proposition 1"));
  }

  /**
   * A down link's push weight is taken from its source, and the quantiser's levels are off by 1e-9.
   */
  @Tag("slow")
  @Test
  void faultsInFailingLinksAndInQuantisingFailOnlyTheirMethods() throws Exception {
    plant("internal/engine/LiveLinks.class", PlantedFaultTest::subtractForDoubleSum);
    plant("internal/compression/Quantizer.class", PlantedFaultTest::nudgeDoubleQuotients);
    List<String> failed = failed(failingVerify(12, "--backends", "scalar"), "double");
    assertTrue(
        failed.containsAll(List.of("push-pull", "s-ab", "choco", "beer")), failed.toString());
    assertFalse(failed.contains("extra") || failed.contains("proxskip"), failed.toString());
  }

  private static void subtractForDoubleSum(CodeBuilder code, CodeElement element) {
    if (element instanceof Instruction instruction && instruction.opcode() == Opcode.DADD) {
      code.dsub();
    } else {
      code.with(element);
    }
  }

  private static void nudgeDoubleQuotients(CodeBuilder code, CodeElement element) {
    code.with(element);
    if (element instanceof Instruction instruction && instruction.opcode() == Opcode.DDIV) {
      code.loadConstant(1 + 1e-9).dmul();
    }
  }

  private static void addForFloatProduct(CodeBuilder code, CodeElement element) {
    if (element instanceof InvokeInstruction call
        && call.owner().asInternalName().endsWith("/FloatVector")
        && call.name().equalsString("mul")) {
      code.invokevirtual(call.owner().asSymbol(), "add", call.typeSymbol());
    } else {
      code.with(element);
    }
  }

  private static void nudgeDoubleProducts(CodeBuilder code, CodeElement element) {
    code.with(element);
    boolean fused =
        element instanceof InvokeInstruction call
            && call.name().equalsString("mulAdd")
            && call.type().equalsString("(DDD)D");
    if (fused
        || (element instanceof Instruction instruction && instruction.opcode() == Opcode.DMUL)) {
      code.loadConstant(1 + 1e-9).dmul();
    }
  }

  private static void zeroForLongs(CodeBuilder code, CodeElement element) {
    if (element instanceof Instruction instruction && instruction.opcode() == Opcode.L2D) {
      code.pop2().dconst_0();
    } else {
      code.with(element);
    }
  }

  /** Mutates the classes whose paths start so. The kernel may be a jar or a folder. */
  private void plant(String prefix, CodeTransform fault) throws Exception {
    Path kernel = Path.of(Solver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (FileSystem jar = Files.isDirectory(kernel) ? null : FileSystems.newFileSystem(kernel)) {
      Path root = jar == null ? kernel : jar.getPath("/");
      try (Stream<Path> files = Files.walk(root)) {
        for (Path file :
            files
                .filter(
                    path -> root.relativize(path).toString().startsWith("org/blocktrack/" + prefix))
                .toList()) {
          Path copy = mutants.resolve(root.relativize(file).toString());
          Files.createDirectories(copy.getParent());
          ClassFile tool =
              ClassFile.of(
                  ClassFile.ClassHierarchyResolverOption.of(
                      ClassHierarchyResolver.ofClassLoading(getClass().getClassLoader())));
          Files.write(
              copy,
              tool.transformClass(
                  tool.parse(file), ClassTransform.transformingMethodBodies(fault)));
        }
      }
    }
  }

  private Run onMutants(Class<?> main, Object... args) throws Exception {
    String classes = mutants + File.pathSeparator + System.getProperty("java.class.path");
    return Child.run(
        mutants,
        Child.join(
            List.of(Child.JAVA, "-Dblocktrack.backend=scalar", "-cp", classes, main.getName()),
            args));
  }

  private JsonNode failingVerify(int cases, Object... options) throws Exception {
    Run run =
        onMutants(
            ValidationMain.class,
            Child.join(List.of("verify", "--json", "--cases", cases), options).toArray());
    assertEquals(1, run.status(), run.err());
    JsonNode report = JsonMapper.shared().readTree(run.out());
    assertFalse(report.get("passed").asBoolean());
    return report;
  }

  private static List<String> failed(JsonNode report, String precision) {
    return report
        .get("backends")
        .get(0)
        .get("checks")
        .valueStream()
        .filter(
            check ->
                !check.get("passed").asBoolean()
                    && check.get("precision").asString().equals(precision))
        .map(check -> check.get("check").asString())
        .toList();
  }

  private static List<String> statuses(JsonNode report, String claim) {
    return report
        .get("theory")
        .valueStream()
        .filter(finding -> finding.get("claim").asString().startsWith(claim))
        .map(finding -> finding.get("status").asString())
        .distinct()
        .toList();
  }
}
