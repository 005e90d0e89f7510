package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.flink.annotation.Internal;

/** Gives roles to columns or JSON fields by their names alone. */
@Internal
public final class HeaderNames {
  /** Names that stand for the op only if the values are op words. */
  private static final Set<String> PERHAPS_OP =
      Set.of("type", "kind", "event", "eventtype", "change", "changetype", "optype");

  /** The words for the two ends that go together. */
  private static final Map<String, String> PARTNERS =
      Map.of(
          "source", "(target|destination|dest)",
          "src", "(dst|dest|tgt|trg)",
          "from", "to",
          "sender", "(receiver|recipient)",
          "origin", "(destination|dest)",
          "start", "end");

  private HeaderNames() {}

  public static boolean perhapsOp(String name) {
    return PERHAPS_OP.contains(Role.key(name));
  }

  /** Whether these names have both ends of an edge among them. */
  public static boolean namesBothEnds(List<String> names, Columns stated) {
    return !candidates(names, stated, Role.SOURCE).isEmpty()
        && !candidates(names, stated, Role.TARGET).isEmpty();
  }

  /** A role that no name claims is left out. */
  public static ColumnMap match(List<String> names, Columns stated) throws BadRecord {
    ColumnMap map = new ColumnMap();
    List<Role> roles = new ArrayList<>(List.of(Role.values()));
    roles.sort(Comparator.comparing(role -> !stated.names().containsKey(role)));
    for (Role role : roles) {
      List<Integer> places = new ArrayList<>(candidates(names, stated, role));
      places.removeIf(map::uses);
      if (places.size() > 1
          && Role.key(names.get(places.get(0))).equals(Role.key(names.get(places.get(1))))) {
        throw new BadRecord(
            "the name %s comes twice; rename one, or give the roles in order with --columns"
                .formatted(Excerpt.quoted(names.get(places.get(0)))));
      }
      map.put(role, places.isEmpty() ? ColumnMap.NONE : places.get(0));
    }
    if (!stated.namesAnEnd()) {
      pairEnds(names, stated, map);
    }
    return map;
  }

  public static String listed(List<String> names) {
    return names.stream().limit(12).map(Excerpt::quoted).collect(Collectors.joining(", "))
        + (names.size() > 12 ? ", ..." : "");
  }

  /**
   * Among several candidates, picks two names that belong together: of from, to and source, the
   * ends are from and to.
   */
  private static void pairEnds(List<String> names, Columns stated, ColumnMap map) throws BadRecord {
    List<Integer> sources = candidates(names, stated, Role.SOURCE);
    List<Integer> targets = candidates(names, stated, Role.TARGET);
    if (sources.size() * targets.size() <= 1) {
      return;
    }
    for (int source : sources) {
      for (int target : targets) {
        if (arePartners(Role.key(names.get(source)), Role.key(names.get(target)))) {
          map.put(Role.SOURCE, source);
          map.put(Role.TARGET, target);
          return;
        }
      }
    }
    throw new BadRecord(
        "more than two of %s could be an edge's ends; give --columns source=NAME,target=NAME"
            .formatted(listed(names)));
  }

  private static boolean arePartners(String source, String target) {
    return PARTNERS.entrySet().stream()
        .filter(pair -> source.startsWith(pair.getKey()))
        .anyMatch(
            pair -> target.matches(pair.getValue() + source.substring(pair.getKey().length())));
  }

  /** The columns that could have the role, best first. */
  private static List<Integer> candidates(List<String> names, Columns stated, Role role) {
    String wanted = stated.names().get(role);
    if (wanted == null) {
      List<Integer> places = placesOf(names, name -> role.rank(name) >= 0);
      places.sort(Comparator.comparing(place -> role.rank(names.get(place))));
      return places;
    }
    if (wanted.equals(Columns.SKIP)) {
      return List.of();
    }
    List<Integer> exact = placesOf(names, wanted::equals);
    String key = Role.key(wanted);
    return exact.isEmpty() && !key.isEmpty()
        ? placesOf(names, n -> Role.key(n).equals(key))
        : exact;
  }

  private static List<Integer> placesOf(List<String> names, Predicate<String> test) {
    List<Integer> places = new ArrayList<>();
    for (int place = 0; place < names.size(); place++) {
      if (test.test(names.get(place))) {
        places.add(place);
      }
    }
    return places;
  }
}
