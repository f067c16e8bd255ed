package org.blocktrack.validation.verify;

import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.model.internal.text.BadInputException;
import tools.jackson.databind.JsonNode;

/** A value of a case file, with the name by which an error points to it. */
record CaseField(JsonNode node, String name) {
  /** Any length from 1. */
  static final int ANY = -1;

  CaseField get(String key) {
    return new CaseField(node.path(key), name.isEmpty() ? key : name + "." + key);
  }

  boolean present() {
    return !node.isMissingNode() && !node.isNull();
  }

  String text() {
    require(node.isString(), "a name in quotes");
    return node.asString();
  }

  double number() {
    require(
        node.isNumber() && Double.isFinite(node.numberValue().doubleValue()), "a finite number");
    return node.numberValue().doubleValue();
  }

  /** False if it is absent. */
  boolean isTrue() {
    return present() && truth();
  }

  boolean truth() {
    require(node.isBoolean(), "true or false");
    return node.booleanValue();
  }

  double numberOr(double absent) {
    return present() ? number() : absent;
  }

  double notNegative() {
    require(number() >= 0, "a number from 0");
    return number();
  }

  double fraction() {
    require(node.isNumber() && number() > 0 && number() <= 1, "a number above 0 and at most 1");
    return number();
  }

  int whole(int least, int most) {
    require(
        node.isNumber() && number() == Math.rint(number()) && number() >= least && number() <= most,
        "a whole number from " + least + " to " + most);
    return (int) number();
  }

  /** The items of a list, of which there must be one for each of so many things. */
  List<CaseField> items(int length, String each) {
    require(
        node.isArray() && (length == ANY ? !node.isEmpty() : node.size() == length),
        "a list" + (length == ANY ? "" : " of " + length) + ", with an entry for each " + each);
    return IntStream.range(0, node.size())
        .mapToObj(index -> new CaseField(node.get(index), name + "[" + index + "]"))
        .toList();
  }

  List<CaseField> itemsOrNone(String each) {
    return node.isArray() && node.isEmpty() ? List.of() : items(ANY, each);
  }

  double[] numbers(int length, String each) {
    return items(length, each).stream().mapToDouble(CaseField::number).toArray();
  }

  int[] wholes(int length, String each, int least, int most) {
    return items(length, each).stream().mapToInt(item -> item.whole(least, most)).toArray();
  }

  double[][] matrix(int rows, String eachRow, int columns, String eachColumn) {
    return items(rows, eachRow).stream()
        .map(row -> row.numbers(columns, eachColumn))
        .toArray(double[][]::new);
  }

  void requireAbsent(String reason) {
    require(!present(), "left out, as " + reason);
  }

  /** Refuses the value unless the method can use it. */
  void requireFeature(Definition method, Feature feature) {
    if (!method.takes(feature)) {
      requireAbsent(method.id() + " cannot " + feature.ability());
    }
  }

  void require(boolean valid, String wanted) {
    if (!valid) {
      throw new BadInputException("'" + name + "' is " + found() + ". It must be " + wanted + ".");
    }
  }

  private String found() {
    if (!present()) {
      return "missing";
    }
    String text = node.toString();
    if (node.isArray() && text.length() > 20) {
      return "a list of " + node.size();
    }
    return text.length() > 40 ? text.substring(0, 40) + "..." : text;
  }
}
