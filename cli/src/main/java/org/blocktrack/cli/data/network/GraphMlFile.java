package org.blocktrack.cli.data.network;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.apache.commons.io.input.ProxyInputStream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.ext.DefaultHandler2;

/**
 * Reads GraphML with the JDK's streaming parser. JGraphT's importer would not do: it resolves
 * outside entities, and does not report an edge's own direction.
 */
final class GraphMlFile extends DefaultHandler2 {
  private static final int DEEPEST = 1000;

  private final Input input;
  private final GraphDraft draft;
  private final BoundedPieces stream;
  private final Set<String> weightKeys = new HashSet<>();
  private Way usual = Way.BOTH;
  private int depth;
  private int graphs;

  private boolean inWeight;

  /** Holds one tag or comment to the limit on a line, since the parser keeps each whole. */
  private final class BoundedPieces extends ProxyInputStream {
    private long sinceLastPiece;

    BoundedPieces(InputStream stream) {
      super(stream);
    }

    @Override
    protected void afterRead(int count) {
      sinceLastPiece += Math.max(0, count);
      if (sinceLastPiece > Limits.LINE_BYTES) {
        throw input.refuse(
            "a tag or comment is over the limit of %s; remove it"
                .formatted(MessageText.size(Limits.LINE_BYTES)));
      }
    }
  }

  private GraphMlFile(Input input, InputStream stream) {
    this.input = input;
    this.stream = new BoundedPieces(stream);
    draft = new GraphDraft(input, GraphFormat.GRAPHML);
  }

  static GraphDraft read(TextFile file) {
    Input input = file.input();
    try (InputStream stream = input.open()) {
      var reader = new GraphMlFile(input, stream);
      // An editor that saves as UTF-16 leaves the declaration of the old encoding in place.
      var source =
          file.charset().equals(StandardCharsets.UTF_8)
              ? new InputSource(reader.stream)
              : new InputSource(new InputStreamReader(reader.stream, file.charset()));
      parser(reader).parse(source, reader);
      reader.draft.requireAllDeclared();
      return reader.draft;
    } catch (SAXException e) {
      String place = e instanceof SAXParseException at ? ", line " + at.getLineNumber() : "";
      throw new BadInputException(
          "%s%s: the XML is truncated or damaged (%s); copy or save it again"
              .formatted(
                  input.name(), place, MessageText.printable(String.valueOf(e.getMessage()))),
          e);
    } catch (IOException e) {
      throw input.failure(e);
    }
  }

  /** One that opens nothing but the stream that it is given. */
  private static SAXParser parser(GraphMlFile handler) throws SAXException {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultNSInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("http://xml.org/sax/properties/declaration-handler", handler);
      parser.setProperty("jdk.xml.maxElementDepth", DEEPEST);
      // No entity can be declared, and these limits would count every &amp; of a large file.
      parser.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
      parser.setProperty("jdk.xml.totalEntitySizeLimit", 0);
      return parser;
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException("The JDK's XML parser could not be set up.", e);
    }
  }

  @Override
  public void internalEntityDecl(String name, String value) {
    throw refuseEntity(name);
  }

  @Override
  public void externalEntityDecl(String name, @Nullable String publicId, String systemId) {
    throw refuseEntity(name);
  }

  private BadInputException refuseEntity(String name) {
    return input.refuse(
        "it declares the entity %s, and entities are never read; save it without its DOCTYPE"
            .formatted(MessageText.quote(name)));
  }

  @Override
  public void startElement(String space, String name, String qualified, Attributes attributes) {
    stream.sinceLastPiece = 0;
    depth++;
    if (depth == 1 && !name.equals("graphml")) {
      throw input.refuse(
          "this is XML of the kind %s; save it as %s"
              .formatted(MessageText.quote(name), GraphFile.FORMATS));
    }
    // Editors keep their drawings in other namespaces, under the same names.
    if (!space.isEmpty() && !space.contains("graphml.graphdrawing.org")) {
      return;
    }
    switch (name) {
      case "key" -> {
        if ("weight".equals(attributes.getValue("attr.name"))) {
          weightKeys.add(required(attributes, name, "id"));
        }
      }
      case "graph" -> startGraph(attributes);
      case "node" -> draft.declare(required(attributes, name, "id"));
      case "edge" -> addEdge(attributes);
      case "data" -> inWeight = weightKeys.contains(attributes.getValue("key"));
      case "hyperedge" -> throw input.refuse("it has a hyperedge; give edges with two ends");
      default -> {}
    }
  }

  private void startGraph(Attributes attributes) {
    if (graphs++ > 0) {
      throw input.refuse(
          "it holds several or nested graphs; ungroup the nodes, and keep one graph");
    }
    usual = "directed".equals(attributes.getValue("edgedefault")) ? Way.ONE : Way.BOTH;
  }

  private void addEdge(Attributes attributes) {
    int from = draft.node(required(attributes, "edge", "source"));
    int to = draft.node(required(attributes, "edge", "target"));
    draft.edge(
        from,
        to,
        switch (attributes.getValue("directed")) {
          case null -> usual;
          case "true", "1" -> Way.ONE;
          default -> Way.BOTH;
        });
  }

  private String required(Attributes attributes, String element, String name) {
    String value = attributes.getValue(name);
    if (value == null) {
      throw input.refuse("one <%s> has no %s; give it one".formatted(element, name));
    }
    return value;
  }

  @Override
  public void characters(char[] text, int start, int length) {
    stream.sinceLastPiece = 0;
    if (inWeight) {
      // The parser may hand over a text in parts, and the first tells a 1 from the rest well
      // enough.
      draft.weigh(NumberStyle.PLAIN.parse(new String(text, start, length).strip()));
      inWeight = false;
    }
  }

  @Override
  public void endElement(String space, String name, String qualified) {
    depth--;
    inWeight = false;
  }
}
