package org.blocktrack.validation.verify;

import static org.blocktrack.validation.ValidationMain.COMMANDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Backend;
import org.blocktrack.Precision;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.validation.ValidationMain;
import org.blocktrack.validation.theory.Finding;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class VerifyTest {
  @Test
  void everyMethodAgreesWithTheReferenceOnSmallCases() {
    BackendReport report = SmallCases.check(KernelCase.definitions(), 6);
    assertEquals(List.of(), report.failures());
    List<String> checks = report.checks().stream().map(WorstDifference::check).toList();
    for (Definition method : KernelCase.definitions()) {
      assertEquals(2, Collections.frequency(checks, method.id()), method.id());
    }
  }

  @Tag("slow")
  @Test
  void passesOnThisMachinesBackend(@TempDir Path folder) throws Exception {
    int bits = Backend.current().vectorBits();
    JsonNode backends =
        Child.run(
                folder,
                Child.java(
                    ValidationMain.class,
                    "verify",
                    "--json",
                    "--cases",
                    6,
                    "--seed",
                    3,
                    "--backends",
                    bits == 0 ? "scalar" : bits))
            .json()
            .get("backends");
    assertEquals(1, backends.size());
    JsonNode backend = backends.get(0);
    assertEquals(Backend.current().name(), backend.get("backend").asString());
    List<String> checks =
        backend.get("checks").valueStream().map(check -> check.get("check").asString()).toList();
    Stream.concat(
            KernelCase.definitions().stream().map(Definition::id),
            Stream.of(
                "deferred engine",
                "host callback",
                "tracking pass",
                "mixing pass",
                "mixing pass in place",
                "gradient pass",
                "gradient pass in blocks"))
        .forEach(check -> assertEquals(2, Collections.frequency(checks, check), check));
    assertTrue(checks.contains(LongRuns.RELATIVE));
    assertEquals(bits == 0 ? 0 : 2, Collections.frequency(checks, BackendReport.START_UP));
    for (String trait :
        List.of(
            "more than one thread",
            QuadraticChecks.FORMED,
            "m = 1",
            "b = n",
            "batch over 100",
            "loss: softmax",
            "loss: huber",
            "loss: squared-hinge",
            "row weights",
            "balanced classes",
            "a free intercept",
            "failing links",
            "failing links, asymmetric weights",
            "lost messages",
            "gradient pass on a batch",
            CaseTraits.BRANCH + "old only")) {
      assertTrue(backend.get("seen").get(trait).asLong() > 0, trait);
    }
    for (String kind : List.of("top-k", "quantised")) {
      assertTrue(shareKept(backend, kind + " iterations, double") > 0.75, kind);
      assertTrue(shareKept(backend, kind + " iterations, float") > 0.25, kind);
    }
  }

  private static double shareKept(JsonNode backend, String iterations) {
    double kept = backend.get("seen").get(iterations).asDouble();
    return kept / (kept + backend.get("seen").get(iterations + ", cut").asDouble());
  }

  @Test
  void refusesOptionsThatWouldCheckNothing() {
    Run.with(COMMANDS, "verify", "--cases", 0).assertRefused("--cases");
    Run.with(COMMANDS, "verify", "--backends", "64").assertRefused("scalar");
  }

  @Test
  void aKernelThatThrowsFailsAndTheTableSaysWhere() {
    CheckCollector collector = new CheckCollector();
    KernelSettings settings = KernelSettings.eager(Precision.DOUBLE);
    collector.compare(
        "dsgt",
        settings,
        "case 1",
        () -> {
          throw new IllegalStateException("broken");
        });
    collector.compare("dsgt", settings, "case 2", () -> 0);
    VerifyReport verdict = new VerifyReport(0, 1, List.of(collector.report("scalar")), List.of());
    StringWriter out = new StringWriter();
    verdict.print(new PrintWriter(out));
    assertFalse(verdict.passed());
    assertTrue(
        out.toString().contains("in case 1: java.lang.IllegalStateException: broken"),
        out.toString());
  }

  @Test
  void aFaultOfTheStartUpLoopsFailsTheirBackend() {
    BackendReport sound = new CheckCollector().report("simd-256");
    CheckCollector plain = new CheckCollector();
    plain.compare("dsgt", Precision.DOUBLE, 1e-11, "case 1", () -> 1e-12);
    assertEquals(List.of(), sound.withStartUp(plain.report("simd-256")).failures());
    plain.compare("threads against one", Precision.DOUBLE, 0, "case 2", () -> 1e-16);
    plain.compare("deferred engine", Precision.DOUBLE, 1e-10, "case 3", () -> 5e-11);
    assertEquals(
        List.of(
            "start-up loops, double: off by 1.00e-16, past 0.00e+00, in threads against one, case"
                + " 2"),
        sound.withStartUp(plain.report("simd-256")).failures());
    assertEquals(
        List.of("start-up loops: It crashed."),
        sound.withStartUp(BackendReport.broken("simd-256", "It crashed.")).failures());
  }

  @Test
  void onlyAFaultOfTheKernelFailsTheTheory() {
    for (Finding.Status status : Finding.Status.values()) {
      VerifyReport verdict =
          new VerifyReport(
              0, 1, List.of(), List.of(new Finding("claim", "setting", status, 0, "")));
      assertEquals(status != Finding.Status.KERNEL_FAULT, verdict.passed());
    }
  }
}
