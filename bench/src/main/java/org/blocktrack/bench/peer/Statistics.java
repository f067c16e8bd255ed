package org.blocktrack.bench.peer;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The commands that run glum and glmnet. */
public final class Statistics {
  private static final String RSCRIPT = System.getenv().getOrDefault("RSCRIPT", "Rscript");

  private Statistics() {}

  public static Optional<String> missingGlum() {
    return Python.missing("glum", "glum");
  }

  public static Optional<String> missingGlmnet() {
    return ExternalPrograms.works(RSCRIPT, "-e", "library(glmnet)")
        ? Optional.empty()
        : Optional.of("needs an Rscript with glmnet: install it, or set RSCRIPT");
  }

  public static List<String> poisson(Path rows, double mu) {
    return Python.command("glum", "poisson.py", rows, mu);
  }

  public static List<String> lasso(Path rows, double lambda, int features) {
    return ExternalPrograms.command(RSCRIPT, "lasso.R", rows, lambda, features);
  }

  /** A whole process, at the loosest threshold that meets the gap. */
  public static List<String> crossValidation(Path file) {
    return ExternalPrograms.firstToPass(
        Stream.of(1e-6, 1e-7, 1e-8, 1e-9, 1e-10)
            .map(threshold -> ExternalPrograms.command(RSCRIPT, "path.R", file, threshold)),
        "check");
  }
}
