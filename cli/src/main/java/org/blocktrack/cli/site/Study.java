package org.blocktrack.cli.site;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.blocktrack.Network;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.cli.data.network.Wiring;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.net.Member;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The file that all sites share.
 *
 * @param fit options of that command, which have not been checked
 */
public record Study(List<Site> sites, Topology topology, List<String> fit) {
  private static final int VERSION = 1;
  private static final int LONGEST = 1 << 20;

  /** It goes into messages and into the audit as it is. */
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N} ._'-]{0,63}");

  private static final Pattern ADDRESS =
      Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)]):(\\d{1,5})");

  /** The address is null if it only dials out. */
  public record Site(String name, @Nullable InetSocketAddress address, String key) {}

  public static Study read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return of(
          JsonMapper.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .build()
              .readTree(in.readNBytes(LONGEST)));
    } catch (IOException e) {
      throw Input.unreadable(file.toString(), e);
    } catch (JacksonException e) {
      throw new BadInputException(
          file
              + " is no JSON of up to 1 MB: "
              + MessageText.printable(e.getOriginalMessage())
              + "; mend it",
          e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Study of(JsonNode study) {
    BadInputException.unless(
        !study.has("version")
            || (study.path("version").isInt() && study.path("version").intValue() == VERSION),
        "this release reads studies of version " + VERSION + "; use a newer one");
    requireKeys(study, "a study", List.of("version", "sites", "links", "fit"));
    List<Site> sites = items(study.path("sites"), "'sites'").stream().map(Study::site).toList();
    List<String> names = sites.stream().map(Site::name).toList();
    BadInputException.unless(sites.size() >= 2, "a study needs two 'sites' or more; list them");
    BadInputException.unless(
        Set.copyOf(names).size() == sites.size()
            && sites.stream().map(Site::key).distinct().count() == sites.size(),
        "two sites have the same name or key; give each its own");
    Network network =
        study.has("links") ? linked(study.path("links"), names) : Network.ring(sites.size());
    String description =
        MessageText.count(sites.size(), "site")
            + (study.has("links") ? " with the study's links" : " on a ring");
    return new Study(
        sites,
        new Topology(
            network,
            description,
            names,
            OptionalInt.empty(),
            List.of(),
            new Wiring("", 1, network)),
        texts(study.path("fit"), "'fit'"));
  }

  private static void requireKeys(JsonNode object, String what, List<String> known) {
    BadInputException.unless(
        object.isObject(), what + " must be an object with the keys " + MessageText.list(known));
    object
        .propertyNames()
        .forEach(
            key ->
                BadInputException.unless(
                    known.contains(key),
                    "%s has no key %s; use %s"
                        .formatted(what, MessageText.quote(key), MessageText.list(known))));
  }

  private static List<JsonNode> items(JsonNode array, String what) {
    BadInputException.unless(
        array.isArray() || array.isMissingNode(), what + " must be a list; put it in brackets");
    return array.valueStream().toList();
  }

  private static List<String> texts(JsonNode array, String what) {
    List<JsonNode> items = items(array, what);
    BadInputException.unless(
        items.stream().allMatch(JsonNode::isString),
        what + " must hold only texts; put each in quotes");
    return items.stream().map(JsonNode::stringValue).toList();
  }

  private static Site site(JsonNode site) {
    requireKeys(site, "a site", List.of("name", "address", "key"));
    String name = site.path("name").stringValue("");
    BadInputException.unless(
        name != null && NAME.matcher(name).matches(),
        "the site "
            + MessageText.quote(String.valueOf(name))
            + " needs a name of up to 64 letters, digits, blanks and . _ ' -, which begins with a"
            + " letter or digit");
    JsonNode address = site.path("address");
    var read =
        new Site(
            name,
            address.isMissingNode() || address.isNull()
                ? null
                : address(name, address.asString("")),
            site.path("key").asString("").toLowerCase(Locale.ROOT));
    Member _ = member(read);
    return read;
  }

  private static InetSocketAddress address(String name, String text) {
    Matcher parts = ADDRESS.matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    String host = port == 0 ? "" : parts.group(parts.group(1) == null ? 2 : 1);
    BadInputException.unless(
        port >= 1 && port <= 0xffff && !host.matches("[0:.]+"),
        "the address of %s is %s; give the host and port at which the others reach it, as in 10.0.0.7:7001"
            .formatted(name, MessageText.quote(text)));
    return InetSocketAddress.createUnresolved(host, port);
  }

  private static Network linked(JsonNode links, List<String> names) {
    List<int[]> edges = new ArrayList<>();
    for (JsonNode link : items(links, "'links'")) {
      List<String> ends = texts(link, "a link");
      BadInputException.unless(
          ends.size() == 2 && names.containsAll(ends) && !ends.get(0).equals(ends.get(1)),
          "the link %s must name two of the sites"
              .formatted(MessageText.printable(ends.toString())));
      edges.add(ends.stream().mapToInt(names::indexOf).toArray());
    }
    try {
      return Network.undirected(names.size(), edges.toArray(int[][]::new));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(named(String.valueOf(e.getMessage()), names), e);
    }
  }

  private static Member member(Site site) {
    return new Member(site.name, site.address, site.key);
  }

  public List<Member> members() {
    return sites.stream().map(Study::member).toList();
  }

  /** Puts the sites' names in place of the numbers of ranks and agents. */
  public static String named(String message, List<String> names) {
    return Pattern.compile("\\b(?:[Rr]ank|agent) (\\d{1,6})\\b")
        .matcher(message)
        .replaceAll(
            found -> {
              int number = Integer.parseInt(found.group(1));
              return Matcher.quoteReplacement(
                  number < names.size() ? names.get(number) : found.group());
            });
  }
}
