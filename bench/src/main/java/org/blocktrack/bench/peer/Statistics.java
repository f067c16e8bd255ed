package org.blocktrack.bench.peer;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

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
}
