package org.blocktrack.validation.verify;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.blocktrack.Backend;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.cli.Progress;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.validation.theory.Finding;
import org.blocktrack.validation.theory.Theory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Holds the kernel to the reference on this machine. */
@Command(
    name = "verify",
    description = "Hold the kernel to the reference implementation on this machine.",
    footer = {
      "",
      "Exit status 1 means that the kernel is at fault. A bound of the paper that fails for the",
      "reference too is shown as a finding, and leaves the status 0.",
      "",
      "Examples:",
      "  blocktrack verify",
      "  blocktrack verify --theory",
      "  blocktrack verify --backends 256,scalar --cases 200 --seed 7 --json"
    })
public final class VerifyCommand implements Callable<Integer> {
  /** The widest first: where the processor lacks it, it is emulated and takes longest. */
  private static final List<String> BACKENDS = List.of("512", "256", "128", "scalar");

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(names = "--theory", description = "Also test the paper's lemmas, recursions and rates.")
  private boolean theory;

  @Option(
      names = "--cases",
      paramLabel = "N",
      description = "Small random cases for each method, beside the large ones (24).")
  private int cases = 24;

  @Option(names = "--seed", paramLabel = "S", description = "Fixes the cases (0).")
  private long seed;

  @Option(
      names = "--backends",
      split = ",",
      paramLabel = "B",
      description = "Some of 512, 256, 128 and scalar (all).")
  private List<String> backends = new ArrayList<>(BACKENDS);

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Override
  public Integer call() throws InterruptedException, ExecutionException {
    if (cases < 1) {
      throw new BadInputException("--cases is " + cases + ". Give 1 or more.");
    }
    if (backends.isEmpty() || !BACKENDS.containsAll(backends)) {
      throw new BadInputException(
          "--backends is '"
              + String.join(",", backends)
              + "'. Choose from "
              + String.join(", ", BACKENDS)
              + ".");
    }
    VerifyReport report = check(BACKENDS.stream().filter(backends::contains).toList());
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      Json.print(out, report.json());
    } else {
      report.print(out);
    }
    return report.passed() ? 0 : Failures.FAILED;
  }

  private VerifyReport check(List<String> chosen) throws InterruptedException, ExecutionException {
    // The million iterations are made once, on the backend that this machine really uses.
    String own = Integer.toString(Backend.current().vectorBits());
    String longest = chosen.contains(own) ? own : chosen.getLast();
    try (Progress progress = new Progress(spec.commandLine().getErr(), "verify");
        ExecutorService pool =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors())) {
      List<Future<BackendReport>> launched = new ArrayList<>();
      for (String backend : chosen) {
        launched.add(
            pool.submit(
                () -> BackendProcess.launch(backend, false, seed, cases, backend.equals(longest))));
      }
      if (chosen.contains(own)) {
        launched.add(pool.submit(() -> BackendProcess.launch(own, true, seed, cases, false)));
      }
      Future<List<Finding>> findings =
          pool.submit(() -> theory ? Theory.check(seed) : List.<Finding>of());
      List<Future<?>> jobs = new ArrayList<>(launched);
      if (theory) {
        jobs.add(findings);
      }
      for (long done = 0; done < jobs.size(); done = jobs.stream().filter(Future::isDone).count()) {
        progress.update((double) done / jobs.size(), done + " of " + jobs.size() + " parts done");
        Thread.sleep(100);
      }
      List<BackendReport> reports = new ArrayList<>();
      for (int at = 0; at < chosen.size(); at++) {
        BackendReport report = launched.get(at).get();
        reports.add(
            chosen.get(at).equals(own) ? report.withStartUp(launched.getLast().get()) : report);
      }
      return new VerifyReport(seed, cases, reports, findings.get());
    }
  }
}
