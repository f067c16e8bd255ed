package org.blocktrack.cli.command;

import java.util.List;
import java.util.ListResourceBundle;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.blocktrack.Ability;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;

/** The lists in help texts: {@code ${bundle:DAMPING}} names the methods with that ability. */
final class HelpLists extends ListResourceBundle {
  @Override
  protected Object[][] getContents() {
    return Stream.concat(
            Stream.of(
                new Object[] {"OTHERS", methods(method -> method != Method.DRBSGT)},
                new Object[] {"LOSSES", losses()}),
            Stream.of(Ability.values())
                .map(
                    ability ->
                        new Object[] {ability.name(), methods(method -> method.has(ability))}))
        .toArray(Object[][]::new);
  }

  static String losses() {
    return list(LossFunction.all().stream().map(LossFunction::id).toList());
  }

  private static String methods(Predicate<Method> wanted) {
    return list(Stream.of(Method.values()).filter(wanted).map(Method::id).toList());
  }

  private static String list(List<String> ids) {
    String allButLast = String.join(", ", ids.subList(0, ids.size() - 1));
    return allButLast.isEmpty() ? ids.getLast() : allButLast + " or " + ids.getLast();
  }
}
