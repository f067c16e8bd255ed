package org.blocktrack.cli.command;

import java.util.Map;
import org.blocktrack.Method;

/**
 * What one row of a comparison stands for.
 *
 * @param method as it was asked for
 * @param values of the varied options that apply to it
 */
record Entrant(Method method, Map<String, String> values) {
  String name() {
    return method.id() + (values.isEmpty() ? "" : " (" + Variant.describe(values) + ")");
  }
}
