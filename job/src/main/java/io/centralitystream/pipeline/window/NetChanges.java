package io.centralitystream.pipeline.window;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.pipeline.names.ByteReader;
import io.centralitystream.pipeline.names.ByteWriter;
import io.centralitystream.pipeline.names.Name;
import io.centralitystream.records.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.apache.flink.annotation.Internal;

/**
 * Reads the bytes of a {@link Released.Part}, which a {@link ChangeWriter} writes.
 *
 * <p>A removal is the bucket, the node's name (empty for every node), the number of such events and
 * how many of them took away an addition of this window. An edge is its bucket and flags, its key,
 * and the additions that still count, each with its expiry, weight and order where those apply.
 */
@Internal
public final class NetChanges {
  /** The edge was removed at some point, so its earlier additions no longer count. */
  public static final int RESET = 1;

  /** The first event was a removal, which is ignored if the graph did not have the edge. */
  static final int REMOVES_OLD = 2;

  static final int FLAG_BITS = 2;

  /** Receives a part's removals. */
  public interface Removals {
    void removeAll();

    void removeNode(String node, int events, int hits);
  }

  private final ByteReader in;
  private final boolean weighted;
  private final boolean expiring;
  private final boolean itemized;
  private final long ttlShift;
  private final long window;
  private final Name key = new Name();
  private int header;
  private int additionsLeft;
  private long expiry = Long.MAX_VALUE;
  private double weight = 1;
  private long order;

  /** A cursor before the part's first edge. */
  public NetChanges(Released.Part part, CentralityOptions options) {
    in = new ByteReader(part.edges());
    weighted = EventRules.weighted(options);
    expiring = options.edgeTtlMillis() > 0 || part.spells();
    itemized = part.itemized();
    ttlShift = part.ttlShift();
    window = part.window() == Windows.WHOLE_INPUT ? Long.MIN_VALUE : part.window();
  }

  /** Splits a part that release 0.1.0 stored: its counts first, then the changes by bucket. */
  public static List<Released.Part> byBucket(Released.Part part, CentralityOptions options) {
    Map<Integer, ByteWriter> removals = new TreeMap<>();
    Map<Integer, ByteWriter> edges = new TreeMap<>();
    for (ByteReader in = new ByteReader(part.removals()); in.hasMore(); ) {
      int start = in.position();
      ByteWriter out = removals.computeIfAbsent((int) in.readCount(), bucket -> new ByteWriter());
      if (!in.readName().isEmpty()) {
        in.readCount();
        in.readCount();
      }
      out.write(part.removals(), start, in.position());
    }
    NetChanges changes = new NetChanges(part, options);
    for (int start = 0; changes.nextEdge(); start = changes.in.position()) {
      changes.skipAdditions();
      edges
          .computeIfAbsent(changes.header >>> FLAG_BITS, bucket -> new ByteWriter())
          .write(part.edges(), start, changes.in.position());
    }
    List<Released.Part> parts = new ArrayList<>();
    byte[] none = {};
    parts.add(part.with(part.counts(), none, none));
    removals.values().forEach(out -> parts.add(part.with(EventCounts.NONE, out.take(), none)));
    edges.values().forEach(out -> parts.add(part.with(EventCounts.NONE, none, out.take())));
    return parts;
  }

  public static void readRemovals(Released.Part part, Removals removals) {
    ByteReader in = new ByteReader(part.removals());
    while (in.hasMore()) {
      in.readCount();
      String node = in.readName();
      if (node.isEmpty()) {
        removals.removeAll();
      } else {
        removals.removeNode(node, (int) in.readCount(), (int) in.readCount());
      }
    }
  }

  public boolean nextEdge() {
    skipAdditions();
    if (!in.hasMore()) {
      return false;
    }
    header = (int) in.readCount();
    in.readEdge(key);
    additionsLeft = (int) in.readCount();
    return true;
  }

  public boolean nextAddition() {
    if (additionsLeft == 0) {
      return false;
    }
    additionsLeft--;
    if (expiring) {
      long given = in.readSigned();
      // A late addition that expired before its window stays gone, also if the TTL has since grown.
      expiry = given < window ? Long.MIN_VALUE : given - ttlShift;
    }
    if (weighted) {
      weight = in.readWeight();
    }
    if (itemized) {
      order = in.readSigned();
    }
    return true;
  }

  private void skipAdditions() {
    while (additionsLeft > 0) {
      nextAddition();
    }
  }

  public boolean resets() {
    return (header & RESET) != 0;
  }

  public boolean removesOld() {
    return (header & REMOVES_OLD) != 0;
  }

  public Name key() {
    return key;
  }

  /** The first window end at which the addition no longer counts, by the job's first TTL. */
  public long expiry() {
    return expiry;
  }

  public double weight() {
    return weight;
  }

  /** The addition's position in the input, unless it may stand for several. */
  public OptionalLong order() {
    return itemized ? OptionalLong.of(order) : OptionalLong.empty();
  }
}
