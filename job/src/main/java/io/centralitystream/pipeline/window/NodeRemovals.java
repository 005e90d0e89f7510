package io.centralitystream.pipeline.window;

import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where, among one bucket's ordered events of a window, nodes are removed or the graph cleared. */
final class NodeRemovals {
  /** The name under which the clearing of the graph is kept. */
  private static final String EVERY_NODE = "";

  private final Map<String, IntArrayList> positions = new LinkedHashMap<>();
  private final BitSet hits = new BitSet(0);
  private OfEdge common = new OfEdge(List.of());

  /** Positions must ascend. */
  void add(String node, int position) {
    IntArrayList ofNode = positions.computeIfAbsent(node, key -> new IntArrayList(2));
    ofNode.add(position);
    if (node.equals(EVERY_NODE)) {
      common = new OfEdge(List.of(ofNode));
    }
  }

  /** The removals that take an event's edge away. */
  OfEdge of(EventBuffer events, int event) {
    if (positions.size() == common.lists.size()) {
      return common;
    }
    List<IntArrayList> lists = new ArrayList<>(common.lists);
    ByteReader names = events.readNames(event);
    for (int end = 0; end < 2; end++) {
      IntArrayList ofNode = positions.get(names.readName());
      if (ofNode != null) {
        lists.add(ofNode);
      }
    }
    return new OfEdge(lists);
  }

  /** Writes the removals in the form of {@link NetChanges}. */
  void write(int bucket, ByteWriter out) {
    positions.forEach(
        (node, ofNode) -> {
          out.writeCount(bucket);
          out.writeName(node);
          if (!node.equals(EVERY_NODE)) {
            out.writeCount(ofNode.size());
            out.writeCount(ofNode.intStream().filter(hits::get).count());
          }
        });
  }

  /** The removals of an edge's two ends, and of everything. */
  final class OfEdge {
    private final List<IntArrayList> lists;

    private OfEdge(List<IntArrayList> lists) {
      this.lists = lists;
    }

    boolean anyBefore(int position) {
      return firstAfter(-1) < position;
    }

    /** Whether one lies between the two positions; it is then noted as having had an effect. */
    boolean hitsBetween(int from, int to) {
      int first = firstAfter(from);
      if (first < to) {
        hits.set(first);
      }
      return first < to;
    }

    private int firstAfter(int position) {
      int first = Integer.MAX_VALUE;
      for (int i = 0; i < lists.size(); i++) {
        IntArrayList list = lists.get(i);
        if (list.topInt() > position) {
          int index = -1 - Arrays.binarySearch(list.elements(), 0, list.size(), position);
          first = Math.min(first, list.getInt(index));
        }
      }
      return first;
    }
  }
}
