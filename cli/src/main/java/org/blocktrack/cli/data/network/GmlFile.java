package org.blocktrack.cli.data.network;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;

/**
 * Reads GML. JGraphT's importer would not do: it does not report {@code directed}, and drops edges
 * whose ids are beyond 32 bits without a word.
 */
final class GmlFile {
  private static final Set<String> USED =
      Set.of("id", "label", "name", "source", "target", "weight", "value", "directed");

  private final GmlTokens tokens;
  private final GraphDraft draft;
  private boolean directed;
  private int graphs;

  /** Takes a key, with the tokens at its value. It must read a list to its end. */
  private interface Pairs {
    void accept(String key);
  }

  private GmlFile(GmlTokens tokens, GraphDraft draft) {
    this.tokens = tokens;
    this.draft = draft;
  }

  static GraphDraft read(TextFile file) {
    try (LineReader lines = file.lines()) {
      var reader = new GmlFile(new GmlTokens(lines), new GraphDraft(file.input(), GraphFormat.GML));
      while (reader.tokens.next()) {
        reader.readPair(reader::inFile);
      }
      reader.draft.redirect(Way.UNSTATED, reader.directed ? Way.ONE : Way.BOTH);
      reader.draft.requireAllDeclared();
      return reader.draft;
    }
  }

  private void inFile(String key) {
    if (!key.equals("graph") || !tokens.is("[")) {
      skipValue();
    } else if (graphs++ > 0) {
      throw tokens.refuse("a second graph starts; keep one in the file");
    } else {
      readList(this::inGraph);
    }
  }

  private void inGraph(String key) {
    switch (key) {
      case "node" -> {
        Map<String, String> node = readRecord();
        int number = draft.declare(required(node, "id"));
        Optional.ofNullable(node.getOrDefault("label", node.get("name")))
            .ifPresent(label -> draft.label(number, label));
      }
      case "edge" -> {
        Map<String, String> edge = readRecord();
        int from = draft.node(required(edge, "source"));
        String own = edge.get("directed");
        Way way = own == null ? Way.UNSTATED : own.equals("0") ? Way.BOTH : Way.ONE;
        draft.edge(from, draft.node(required(edge, "target")), way);
        draft.weigh(
            NumberStyle.PLAIN.parse(edge.getOrDefault("weight", edge.getOrDefault("value", "1"))));
      }
      case "directed" -> {
        directed = !tokens.text().equals("0");
        skipValue();
      }
      default -> skipValue();
    }
  }

  private Map<String, String> readRecord() {
    Map<String, String> values = new HashMap<>();
    if (tokens.is("[")) {
      readList(
          key -> {
            if (USED.contains(key) && !tokens.is("[")) {
              values.putIfAbsent(key, tokens.text());
            }
            skipValue();
          });
    }
    return values;
  }

  private String required(Map<String, String> values, String key) {
    String value = values.get(key);
    if (value == null) {
      throw tokens.refuse("a node or edge that ends here has no " + key + "; give it one");
    }
    return value;
  }

  private void readList(Pairs pairs) {
    for (advance(); !tokens.is("]"); advance()) {
      readPair(pairs);
    }
  }

  private void readPair(Pairs pairs) {
    String key = tokens.text();
    boolean valid = tokens.isKey();
    if (valid) {
      advance();
    }
    if (!valid || tokens.is("]")) {
      throw tokens.refuse(MessageText.quote(key) + " is not a GML key with a value; correct it");
    }
    pairs.accept(key);
  }

  /** Without recursion, since a damaged file may nest lists without end. */
  private void skipValue() {
    for (long depth = tokens.is("[") ? 1 : 0; depth > 0; ) {
      advance();
      depth += tokens.is("[") ? 1 : tokens.is("]") ? -1 : 0;
    }
  }

  private void advance() {
    if (!tokens.next()) {
      throw draft.input().refuse("the GML is truncated, or lacks a ]; copy or save it again");
    }
  }
}
