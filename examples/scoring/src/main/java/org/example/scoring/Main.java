package org.example.scoring;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.blocktrack.model.Model;
import org.blocktrack.model.Prediction;

/**
 * Prints what {@code predict --scores} does for a model and a CSV file with a header and no quotes.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    Model model = Model.load(Path.of(args[0]));
    List<String> lines = Files.readAllLines(Path.of(args[1]));
    String[] names = lines.getFirst().split(",", -1);
    lines.subList(1, lines.size()).parallelStream()
        .map(line -> describe(model, model.predict(row(names, line))))
        .forEachOrdered(System.out::println);
  }

  private static Map<String, String> row(String[] names, String line) {
    String[] cells = line.split(",", -1);
    Map<String, String> row = new HashMap<>();
    for (int column = 0; column < names.length; column++) {
      row.put(names[column], cells[column]);
    }
    return row;
  }

  private static StringBuilder describe(Model model, Prediction prediction) {
    double[] margins = prediction.margins();
    var line =
        new StringBuilder(
            model.classes().isEmpty() ? Double.toString(prediction.mean()) : prediction.label());
    for (double margin : margins) {
      line.append(',').append(margin);
    }
    if (model.loss().givesProbabilities()) {
      for (int place = margins.length == 1 ? 1 : 0; place < model.classes().size(); place++) {
        line.append(',').append(prediction.probability(place));
      }
    }
    return line;
  }
}
