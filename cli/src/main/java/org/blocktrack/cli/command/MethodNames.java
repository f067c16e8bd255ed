package org.blocktrack.cli.command;

import java.util.List;
import java.util.ListResourceBundle;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/** The lists of methods in help texts: {@code ${bundle:DAMPING}} names those with that feature. */
final class MethodNames extends ListResourceBundle {
  @Override
  protected Object[][] getContents() {
    return Stream.concat(
            Stream.<Object[]>of(new Object[] {"OTHERS", list(method -> method != Method.DRBSGT)}),
            Stream.of(Feature.values())
                .map(
                    feature ->
                        new Object[] {
                          feature.name(),
                          list(
                              method ->
                                  method != Method.AUTO
                                      && Definitions.of(method.id()).takes(feature))
                        }))
        .toArray(Object[][]::new);
  }

  private static String list(Predicate<Method> wanted) {
    List<String> ids = Stream.of(Method.values()).filter(wanted).map(Method::id).toList();
    String allButLast = String.join(", ", ids.subList(0, ids.size() - 1));
    return allButLast.isEmpty() ? ids.getLast() : allButLast + " or " + ids.getLast();
  }
}
