package org.blocktrack.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.blocktrack.cli.report.Curve;
import org.blocktrack.cli.report.Page;
import org.blocktrack.cli.report.PathReport;
import org.blocktrack.cli.report.RunReport;
import org.blocktrack.cli.report.Series.Style;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.fit.Coefficients;
import org.jspecify.annotations.Nullable;

/** What one fit puts in its trace file and its page. */
record FitRecord(
    RunResult result,
    Trace trace,
    Map<String, String> facts,
    @Nullable Coefficients table,
    @Nullable PathReport path) {
  /** A run that was finished before it resumed has a single point, which replaces no file. */
  void write(OutputOptions outputs, boolean wasFinished) {
    Predicate<Path> wanted = file -> !(wasFinished && Files.exists(file));
    if (outputs.trace != null && wanted.test(outputs.trace)) {
      trace.writeCsv(outputs.trace, result.traceColumns(trace));
    }
    if (outputs.report != null && wanted.test(outputs.report)) {
      Page page = new Page("Blocktrack fit").facts(facts);
      if (table != null) {
        page.heading("Coefficients")
            .paragraph(CoefficientOptions.caption(table))
            .table(CoefficientOptions.shown(table));
      }
      if (path != null) {
        path.addTo(page);
      }
      Curve curve = new Curve(Style.numbered(result.method().id(), 0), List.of(trace));
      new RunReport(List.of(curve), false)
          .addTo(page, RunResult.noteOnWork(List.of(result)))
          .write(outputs.report);
    }
  }
}
