package io.centralitystream.pipeline.assemble;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Repeat;
import io.centralitystream.codec.Codec;
import io.centralitystream.graph.WeightRange;
import io.centralitystream.pipeline.window.EventCounts;
import io.centralitystream.pipeline.window.EventRules;
import io.centralitystream.pipeline.window.LiveAdditions;
import io.centralitystream.pipeline.window.NetChanges;
import io.centralitystream.pipeline.window.Released;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * What the parts of one window add up to.
 *
 * @param edges that get a weight; counted only where weights count, as are the next two
 * @param heaviest of one addition, or where weights are summed, of one edge's additions together
 */
record Offer(
    long window,
    long lastEventMillis,
    long closedAtMillis,
    EventCounts counts,
    long edges,
    double lightest,
    double heaviest) {

  /** Names the expiries of the part's additions too. */
  static Offer of(Released.Part part, CentralityOptions options, LongConsumer expiries) {
    long edges = 0;
    double lightest = Double.POSITIVE_INFINITY;
    double heaviest = 0;
    long named = LiveAdditions.NEVER;
    boolean plain = !EventRules.weighted(options) && options.edgeTtlMillis() == 0 && !part.spells();
    for (NetChanges edge = new NetChanges(part, options); !plain && edge.nextEdge(); edges++) {
      double sum = 0;
      while (edge.nextAddition()) {
        if (WeightRange.holds(edge.weight())) {
          sum = edge.weight() + (options.repeat() == Repeat.SUM ? sum : 0);
          lightest = Math.min(lightest, edge.weight());
          heaviest = Math.max(heaviest, sum);
        }
        if (edge.expiry() != named && edge.expiry() > part.window() - part.ttlShift()) {
          named = edge.expiry();
          expiries.accept(named);
        }
      }
    }
    return new Offer(
        part.window(),
        part.lastEventMillis(),
        part.closedAtMillis(),
        part.counts(),
        edges,
        lightest,
        heaviest);
  }

  /** Of a window in which additions only expire. */
  static Offer none(long window) {
    long now = System.currentTimeMillis();
    return new Offer(window, Long.MIN_VALUE, now, EventCounts.NONE, 0, Double.POSITIVE_INFINITY, 0);
  }

  boolean hasEvents() {
    return lastEventMillis != Long.MIN_VALUE;
  }

  Offer plus(Offer other) {
    return new Offer(
        window,
        Math.max(lastEventMillis, other.lastEventMillis),
        Math.max(closedAtMillis, other.closedAtMillis),
        counts.plus(other.counts),
        edges + other.edges,
        Math.min(lightest, other.lightest),
        Math.max(heaviest, other.heaviest));
  }

  /** With a later window, as one. */
  Offer then(Offer later, Repeat repeat) {
    Offer both = plus(later);
    return new Offer(
        later.window,
        both.lastEventMillis,
        closedAtMillis,
        both.counts,
        both.edges,
        both.lightest,
        repeat == Repeat.SUM ? heaviest + later.heaviest : both.heaviest);
  }

  public static final class Form implements Codec<Offer> {
    private static final int COUNTS_VERSION = 2;

    @Override
    public void write(Offer offer, DataOutputView out) throws IOException {
      out.writeLong(offer.window);
      out.writeLong(offer.lastEventMillis);
      out.writeLong(offer.closedAtMillis);
      offer.counts.write(out);
      out.writeLong(offer.edges);
      out.writeDouble(offer.lightest);
      out.writeDouble(offer.heaviest);
    }

    @Override
    public Offer read(DataInputView in, int version) throws IOException {
      return new Offer(
          in.readLong(),
          in.readLong(),
          in.readLong(),
          EventCounts.read(in, COUNTS_VERSION),
          in.readLong(),
          in.readDouble(),
          in.readDouble());
    }
  }
}
