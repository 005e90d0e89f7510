package io.centralitystream.format.columns;

import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Condition;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;

/** Where in a row each part of an event is. A part that has no column is at {@link #NONE}. */
@Internal
public final class ColumnMap {
  public static final int NONE = -1;

  /** What the ids of the two kinds of node in a bipartite graph start with. */
  public static final String LEFT = "left:";

  public static final String RIGHT = "right:";

  private final int[] places = new int[Role.values().length];

  /** A time of day that goes with the date in the time column. */
  public int clock = NONE;

  /** Gephi's Directed or Undirected. */
  public int type = NONE;

  /** The columns of the conditions of {@code --where}, where the format places them itself. */
  public int[] tested = {};

  /** A row with more fields than this is rejected as wrongly split. */
  public int width = Integer.MAX_VALUE;

  /** Whether a row may leave its time out. */
  public boolean timeOptional;

  /** Whether the source or the target was chosen by its place alone, and so may be wrong. */
  public boolean guessed;

  /** Whether ids are quoted or numbers, so that a bare word such as NA stands for no id. */
  public boolean bareWordsAreMissing;

  /** Prefixes that keep the two sides of a bipartite graph apart, where both count from 1. */
  public String sourcePrefix = "";

  public String targetPrefix = "";

  public ColumnMap() {
    Arrays.fill(places, NONE);
  }

  public static ColumnMap of(Role... roles) {
    ColumnMap map = new ColumnMap();
    for (int place = 0; place < roles.length; place++) {
      map.put(roles[place], place);
    }
    return map;
  }

  public static ColumnMap of(Map<Role, Integer> places) {
    ColumnMap map = new ColumnMap();
    places.forEach(map::put);
    return map;
  }

  /** Gives the columns their roles: as the user states, or by their names, or by their number. */
  public static ColumnMap choose(
      List<String> names, SampleRows data, Columns stated, RequiredColumns needs, boolean blanks)
      throws BadRecord {
    ColumnMap map =
        stated.byPlace()
            ? of(stated.places())
            : names.isEmpty()
                ? UnnamedColumns.choose(data, blanks, needs)
                : NamedColumns.choose(names, data, stated, needs);
    map.type = NamedColumns.typeColumn(names, data);
    return map;
  }

  public int at(Role role) {
    return places[role.ordinal()];
  }

  public boolean has(Role role) {
    return at(role) != NONE;
  }

  public void put(Role role, int place) {
    places[role.ordinal()] = place;
  }

  public boolean hasEnds() {
    return has(Role.SOURCE) && has(Role.TARGET);
  }

  public void putEnds(PairedNames ends) {
    put(Role.SOURCE, ends.source());
    put(Role.TARGET, ends.target());
  }

  /** The place of the source or the target, whichever comes later. */
  public int lastEnd() {
    return Math.max(at(Role.SOURCE), at(Role.TARGET));
  }

  /** The last place that has a role. */
  public int last() {
    return Arrays.stream(places).max().orElseThrow();
  }

  /**
   * The column that a condition tests: by its name, or else by its role, or by its number from 1.
   */
  public int placeOf(Condition condition, List<String> names) {
    int named = condition.placeAmong(names);
    if (named != NONE) {
      return named;
    }
    return condition.column().matches("[1-9]\\d{0,4}")
        ? Integer.parseInt(condition.column()) - 1
        : condition.role().map(this::at).orElse(NONE);
  }

  public boolean uses(int place) {
    return place == clock || place == type || Arrays.stream(places).anyMatch(p -> p == place);
  }

  public boolean tests(int place) {
    return Arrays.stream(tested).anyMatch(p -> p == place);
  }
}
