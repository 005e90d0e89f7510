package io.centralitystream.format;

import java.util.Arrays;
import java.util.Map;

/** Where in a row each part of an event is. A part that has no column is at {@link #NONE}. */
final class ColumnMap {
  static final int NONE = -1;

  private final int[] places = new int[Role.values().length];

  /** A time of day that goes with the date in the time column. */
  int clock = NONE;

  /** Gephi's Directed or Undirected. */
  int type = NONE;

  /** A row with more fields than this is taken for one that was cut in the wrong places. */
  int width = Integer.MAX_VALUE;

  /** Whether a row may leave its time out. */
  boolean timeOptional;

  /** What tells the two kinds of node apart, where each kind is numbered from 1. */
  String sourcePrefix = "";

  String targetPrefix = "";

  ColumnMap() {
    Arrays.fill(places, NONE);
  }

  static ColumnMap of(Role... roles) {
    ColumnMap map = new ColumnMap();
    for (int place = 0; place < roles.length; place++) {
      map.put(roles[place], place);
    }
    return map;
  }

  static ColumnMap of(Map<Role, Integer> places) {
    ColumnMap map = new ColumnMap();
    places.forEach(map::put);
    return map;
  }

  int at(Role role) {
    return places[role.ordinal()];
  }

  boolean has(Role role) {
    return at(role) != NONE;
  }

  void put(Role role, int place) {
    places[role.ordinal()] = place;
  }

  boolean uses(int place) {
    return place == clock || place == type || Arrays.stream(places).anyMatch(p -> p == place);
  }
}
