package io.centralitystream.paths.repair;

import io.centralitystream.graph.Graph;
import io.centralitystream.graph.Lengths;
import io.centralitystream.paths.search.MultiSourceBfs;
import io.centralitystream.paths.search.Traversals;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Chooses the places from which a gate's changed pairs are found: a vertex cover of those pairs.
 * Each costs a row, and all of the smaller side would do. But most pairs have one end close to the
 * gate, so the first few levels of both sides are often a far smaller cover.
 *
 * <p>It chooses in rounds, and after each is told which partners the chosen places have. A pair of
 * two places that are not chosen can only change if each is a partner of the other's nearest chosen
 * ancestor, its <em>head</em>. Places for which that still may hold are <em>open</em>.
 */
final class PairCover {
  private static final int NEVER = Integer.MAX_VALUE;

  /** A round that closes places is worth trying if finishing costs this many times as much. */
  private static final int ROUNDS_HOPED_FOR = 2;

  /** With more partners than this for each place, pairs are too dense for a small cover. */
  private static final int MOST_PARTNERS = 64;

  private final Sides sides;
  private final Representatives representatives;

  /** In preorder. */
  private final IntArrayList open = new IntArrayList();

  private final IntArrayList partners = new IntArrayList();

  // By place.
  private int[] turns = {};
  private int[] heads = {};
  private boolean[] isOpen = {};
  private boolean[] isWanted = {};

  // By turn.
  private int[] firstPartner = {};
  private int[] lastPartner = {};

  private int chosen;
  private long chosenNodes;
  private boolean listed;
  private boolean finished;
  private double spent;

  PairCover(Sides sides, Representatives representatives) {
    this.sides = sides;
    this.representatives = representatives;
  }

  /** Starts with some chosen places. They must include every root, or else cover all pairs. */
  void start(int[] first) {
    if (turns.length < sides.size()) {
      int capacity = sides.size() + sides.size() / 2;
      turns = new int[capacity];
      heads = new int[capacity];
      isOpen = new boolean[capacity];
      isWanted = new boolean[capacity];
      firstPartner = new int[capacity];
      lastPartner = new int[capacity];
    }
    Arrays.fill(turns, 0, sides.size(), NEVER);
    chosen = 0;
    chosenNodes = 0;
    partners.clear();
    listed = false;
    spent = 0;
    choose(first);
    int sidesLeft = 0;
    for (int side = 0; side < sides.count(); side++) {
      int place = sides.start(side);
      while (place < sides.start(side + 1) && !isCandidate(place)) {
        place++;
      }
      sidesLeft += place < sides.start(side + 1) ? 1 : 0;
    }
    finished = sidesLeft < 2;
  }

  /** A pair is credited by the end that has the earlier turn. */
  int turn(int place) {
    return turns[place];
  }

  /** Whether the places chosen so far cover all pairs. Until then, it needs their partners. */
  boolean isFinished() {
    return finished;
  }

  /** Whether a place is known to be in no pair that is still to be credited. */
  boolean isClosed(int place) {
    return listed && !isOpen[place] && turns[place] == NEVER;
  }

  /** Lists those of a range of places that may be partners of a chosen one, or of a later one. */
  void listLater(int chosenPlace, int from, int to, IntArrayList into) {
    into.clear();
    for (int place = from; place < to; ) {
      boolean counts = representatives.count(place) > 0;
      if (counts && isClosed(place)) {
        place = sides.subtreeEnd(place);
        continue;
      }
      if (counts && turns[place] > turns[chosenPlace]) {
        into.add(place);
      }
      place++;
    }
  }

  /** Starts the list of a chosen place's partners with a later turn. */
  void startPartners(int place) {
    firstPartner[turns[place]] = partners.size();
    lastPartner[turns[place]] = partners.size();
  }

  void addPartner(int place, int partner) {
    partners.add(partner);
    lastPartner[turns[place]]++;
  }

  int firstPartner(int place) {
    return firstPartner[turns[place]];
  }

  int partnersEnd(int place) {
    return lastPartner[turns[place]];
  }

  int partner(int index) {
    return partners.getInt(index);
  }

  /** Lets go of the lists, unless another round needs them. */
  void releasePartners() {
    if (finished) {
      partners.clear();
    }
  }

  /** How many nodes the chosen places stand for. */
  long chosenNodes() {
    return chosenNodes;
  }

  /**
   * Chooses the next places: the top of the open ones on the narrower side, or all that are open on
   * the smaller side. Going on by rounds never costs more than twice the latter.
   */
  int[] next(Traversals traversals, Graph graph) {
    boolean firstRound = !listed;
    list();
    if (!firstRound) {
      close();
    }
    IntArrayList tops = new IntArrayList();
    for (int i = 0, end = 0; i < open.size(); i++) {
      if (open.getInt(i) >= end) {
        tops.add(open.getInt(i));
        end = sides.subtreeEnd(open.getInt(i));
      }
    }
    int[] rest = exceptOneSide(open, side -> 1);
    int[] round = exceptOneSide(tops, side -> 1);
    double price = traversals.cost(graph, round.length);
    finished =
        traversals.cost(graph, rest.length) <= spent + ROUNDS_HOPED_FOR * price
            || partners.size() > (long) MOST_PARTNERS * sides.size();
    spent += price;
    if (finished || !traversals.usesLanes(graph, round.length + 1)) {
      return choose(finished ? rest : round);
    }
    return filledUp(choose(round), graph.directed());
  }

  /**
   * Fills the last batch of 64 with the open places nearest to the gate, which costs nothing. On a
   * directed graph they must be on the same side.
   */
  private int[] filledUp(int[] round, boolean directed) {
    int side = sides.sideOf(round[0]);
    int from = directed ? sides.start(side) : 0;
    int to = directed ? sides.start(side + 1) : sides.size();
    int room = Math.floorMod(-round.length, MultiSourceBfs.LANES);
    IntArrayList places = new IntArrayList(round);
    double level = 0;
    while (room > 0 && level != Lengths.UNREACHED) {
      double next = Lengths.UNREACHED;
      for (int i = 0; i < open.size() && room > 0; i++) {
        int place = open.getInt(i);
        if (place >= from && place < to && isOpen[place]) {
          if (sides.distance(place) == level) {
            places.add(place);
            room--;
          } else if (sides.distance(place) > level && sides.distance(place) < next) {
            next = sides.distance(place);
          }
        }
      }
      level = next;
    }
    choose(Arrays.copyOfRange(places.elements(), round.length, places.size()));
    return places.toIntArray();
  }

  /** Chooses all places but those of the side whose rows would cost most, at a price by side. */
  int[] finish(IntToDoubleFunction priceOnSide) {
    list();
    finished = true;
    return choose(exceptOneSide(open, priceOnSide));
  }

  private boolean isCandidate(int place) {
    return turns[place] == NEVER && representatives.count(place) > 0;
  }

  private void list() {
    if (!listed) {
      open.clear();
      for (int place = 0; place < sides.size(); place++) {
        isOpen[place] = isCandidate(place);
        if (isOpen[place]) {
          open.add(place);
        }
      }
      listed = true;
    }
  }

  private int[] choose(int[] places) {
    for (int place : places) {
      turns[place] = chosen++;
      isOpen[place] = false;
      chosenNodes += representatives.count(place);
    }
    return places;
  }

  /** Closes the places that can be in no further pair, again while that halves the open ones. */
  private void close() {
    keepOpen(place -> isOpen[place]);
    for (int i = 0; i < open.size(); i++) {
      int place = open.getInt(i);
      int parent = representatives.anchor(sides.parent(place));
      heads[place] =
          turns[parent] != NEVER ? turns[parent] : isOpen[parent] ? heads[parent] : NEVER;
    }
    keepOpen(place -> heads[place] != NEVER);
    int before;
    do {
      before = open.size();
      BitSet live = new BitSet();
      for (int i = 0; i < open.size(); i++) {
        live.set(heads[open.getInt(i)]);
        isWanted[open.getInt(i)] = false;
      }
      for (int head = live.nextSetBit(0); head >= 0; head = live.nextSetBit(head + 1)) {
        live.set(head, wantOpenPartners(head));
      }
      keepOpen(place -> isWanted[place] && live.get(heads[place]));
    } while (2 * open.size() < before);
  }

  /** Marks a head's open partners, forgets the others, and says whether it has any. */
  private boolean wantOpenPartners(int head) {
    int[] all = partners.elements();
    int kept = firstPartner[head];
    for (int i = kept; i < lastPartner[head]; i++) {
      if (isOpen[all[i]]) {
        isWanted[all[i]] = true;
        all[kept++] = all[i];
      }
    }
    lastPartner[head] = kept;
    return kept > firstPartner[head];
  }

  private void keepOpen(IntPredicate stays) {
    int kept = 0;
    for (int i = 0; i < open.size(); i++) {
      int place = open.getInt(i);
      isOpen[place] = stays.test(place);
      open.set(kept, place);
      kept += isOpen[place] ? 1 : 0;
    }
    open.size(kept);
  }

  private int[] exceptOneSide(IntArrayList places, IntToDoubleFunction priceOnSide) {
    int from = 0;
    int to = 0;
    double dearest = Double.NEGATIVE_INFINITY;
    for (int side = 0, start = 0; side < sides.count(); side++) {
      int found = Arrays.binarySearch(places.elements(), 0, places.size(), sides.start(side + 1));
      int end = found < 0 ? -found - 1 : found;
      double price = (end - start) * priceOnSide.applyAsDouble(side);
      if (price > dearest) {
        dearest = price;
        from = start;
        to = end;
      }
      start = end;
    }
    int[] others = new int[places.size() - (to - from)];
    places.getElements(0, others, 0, from);
    places.getElements(to, others, from, places.size() - to);
    return others;
  }
}
