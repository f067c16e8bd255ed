package org.blocktrack.cli.command;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.data.TestFile;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.cli.model.Predictions;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.FittedModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Applies a saved model to a data file. */
@Command(
    name = "predict",
    description =
        "Apply a saved model: print one prediction a row, and score them if there are labels.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  blocktrack predict model.json test.svm",
      "  blocktrack predict model.json new.csv --scores --out predictions.csv",
      "  blocktrack predict model.json images.idx.gz --labels labels.idx.gz --json"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the required fields.
final class PredictCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "MODEL", description = "A file written by fit --model.")
  private Path modelFile;

  @Parameters(
      index = "1",
      paramLabel = "DATA",
      description = "Rows with or without labels, in any format that fit reads.")
  private Path dataFile;

  @Option(names = "--labels", paramLabel = "FILE", description = "The labels, if DATA has none.")
  private @Nullable Path labels;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the predictions here, and print only the summary.")
  private @Nullable Path output;

  @Option(
      names = "--scores",
      description = "Add each row's margin and its probability of +1, or those of every class.")
  private boolean scores;

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Option(
      names = "--unlabelled",
      description = "LIBSVM lines start with a feature, and not with label:weight.")
  private boolean unlabelled;

  @Mixin private ReadOptions reading;

  @Override
  public Integer call() throws IOException {
    if (output != null) {
      OutputFile.checkWritable(
          output, Stream.of(modelFile, dataFile, labels).filter(Objects::nonNull).toList());
    }
    FittedModel model = ModelOptions.read(modelFile);
    ReadSettings settings =
        reading.settings("--unlabelled", unlabelled ? ReadSettings.Weights.ABSENT : null);
    var file = new TestFile(dataFile, labels, settings);
    try (Dataset data = file.loadToPredict(model.preprocessing())) {
      print(new Predictions(model, data, scores));
    }
    return 0;
  }

  private void print(Predictions predictions) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    predictions.data().summary().warnings().forEach(text -> err.println("warning: " + text));
    if (output != null) {
      OutputFile.write(
          output,
          stream -> predictions.writeLines(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
    }
    if (json) {
      predictions.writeJson(out, output == null);
    } else {
      if (output == null) {
        predictions.writeLines(new BufferedWriter(out));
      }
      PrintWriter summary = output == null ? err : out;
      predictions.data().summary().lines().forEach(summary::println);
      summary.println(predictions.score());
      summary.flush();
    }
    err.flush();
  }
}
