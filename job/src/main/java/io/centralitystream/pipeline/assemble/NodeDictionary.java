package io.centralitystream.pipeline.assemble;

import io.centralitystream.pipeline.window.Name;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.Arrays;
import org.apache.flink.api.common.state.MapState;

/** Gives each node of the graph a dense id. The ids of nodes that are gone are used again. */
final class NodeDictionary {
  static final int ABSENT = PrefetchingMap.ABSENT;

  private final Slots ids = new Slots();

  /** Most names are short enough to be looked up as a number, which saves two cache misses. */
  private final PrefetchingMap shortNames = new PrefetchingMap();

  private final Object2IntOpenHashMap<String> longNames = new Object2IntOpenHashMap<>();
  private String[] names = {};

  NodeDictionary() {
    longNames.defaultReturnValue(ABSENT);
  }

  int size() {
    return ids.count();
  }

  /** Every id is below this. */
  int capacity() {
    return names.length;
  }

  int find(Name name) {
    long packed = name.packed();
    return packed == Name.TOO_LONG ? longNames.getInt(name.toString()) : shortNames.get(packed);
  }

  /** Brings short names into the cache, and replaces each by its id, or by {@link #ABSENT}. */
  void prefetch(long[] packed, int count) {
    shortNames.getAll(packed, count);
  }

  int add(Name name) {
    int id = ids.take();
    put(id, name.toString(), name.packed());
    return id;
  }

  void remove(int id) {
    long packed = Name.of(names[id]).packed();
    if (packed == Name.TOO_LONG) {
      longNames.removeInt(names[id]);
    } else {
      shortNames.remove(packed);
    }
    names[id] = "";
    ids.free(id);
  }

  String name(int id) {
    return names[id];
  }

  Int2ObjectMap<String> copy() {
    Int2ObjectMap<String> copy = new Int2ObjectOpenHashMap<>(size());
    for (int id = ids.next(0); id >= 0; id = ids.next(id + 1)) {
      copy.put(id, names[id]);
    }
    return copy;
  }

  void snapshot(MapState<Long, NodeBlock> state) throws Exception {
    ids.snapshot(
        state,
        block -> {
          int[] used = ids.inBlock(block);
          return new NodeBlock(
              used, Arrays.stream(used).mapToObj(this::name).toArray(String[]::new));
        });
  }

  void restore(NodeBlock block) {
    for (int i = 0; i < block.ids().length; i++) {
      ids.restore(block.ids()[i]);
      put(block.ids()[i], block.names()[i], Name.of(block.names()[i]).packed());
    }
  }

  private void put(int id, String name, long packed) {
    names = ObjectArrays.grow(names, id + 1);
    names[id] = name;
    if (packed == Name.TOO_LONG) {
      longNames.put(name, id);
    } else {
      shortNames.put(packed, id);
    }
  }
}
