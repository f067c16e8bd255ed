package org.blocktrack.validation.reproduce;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.Purpose;
import org.blocktrack.cli.data.Synthetic;
import org.jspecify.annotations.Nullable;

/** Runs every setting, holding one data set at a time. */
final class Study {
  private final Design design;
  private final @Nullable MnistFiles mnist;
  private final PrintWriter err;
  private final List<Results> results = new ArrayList<>();

  Study(Design design, @Nullable MnistFiles mnist, PrintWriter err) {
    this.design = design;
    this.mnist = mnist;
    this.err = err;
  }

  List<Results> run() {
    if (mnist != null) {
      run("MNIST", design.mnist(), mnist.load(design.mnist()));
    }
    Design.Size size = design.gaussian();
    run(
        "Gaussian",
        size,
        DataRequest.of(Synthetic.gaussian(size.rows(), size.features(), 5, 0.5))
            .load(new Purpose(true, true, 1, 0)));
    return results;
  }

  private void run(String name, Design.Size size, Dataset data) {
    int settings =
        design.gaussian().agents().size() + (mnist == null ? 0 : design.mnist().agents().size());
    try (data) {
      err.println(name + ": finding the minimum");
      Problem problem = Problem.of(name, size, data.samples());
      for (int agents : size.agents()) {
        Setting setting = new Setting(problem, agents);
        String title = "%s (%s of %s)".formatted(setting.name(), results.size() + 1, settings);
        try (Progress progress = new Progress(err, title)) {
          results.add(new Experiment(setting, progress).run());
        }
        err.println(title + ": done");
      }
    }
  }
}
