package io.centralitystream.bench;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.graph.EdgeKey;
import io.centralitystream.records.BadInputException;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Random;
import java.util.function.Consumer;

/** Makes a seeded graph at second 0, and then removes or adds one edge a second. */
final class Generator {
  enum Kind {
    /** Erdős and Rényi: every pair is as likely. */
    RANDOM,
    /** Watts and Strogatz: a ring lattice, with one edge in ten led elsewhere. */
    SMALL_WORLD,
    /** Barabási and Albert: nodes attract edges by their degree. */
    PREFERENTIAL
  }

  private static final int HEAVIEST = 10;

  /** What one hash table holds. */
  private static final int MOST_EDGES = 800_000_000;

  private final Kind kind;
  private final int nodes;
  private final int edgesPerNode;
  private final Random random;
  private final LongSet present;
  private final LongArrayList edges;

  Generator(Kind kind, int nodes, int edgesPerNode, long seed) {
    if (edgesPerNode < 1 || nodes < 4L * edgesPerNode + 1) {
      throw new BadInputException(
          "--edges-per-node must be at least 1, and --nodes more than four times as large");
    }
    if ((long) nodes * edgesPerNode > MOST_EDGES) {
      throw new BadInputException("--nodes times --edges-per-node must be at most 800 million");
    }
    this.kind = kind;
    this.nodes = nodes;
    this.edgesPerNode = edgesPerNode;
    random = new Random(seed);
    edges = new LongArrayList(nodes * edgesPerNode + 1);
    present = new LongOpenHashSet(nodes * edgesPerNode + 1);
  }

  /** Gives the events, with whole weights from 1 to 10, and so many changes in each second. */
  void generate(int seconds, int changesPerSecond, Consumer<EdgeEvent> events) {
    for (int node = 0; node < nodes; node++) {
      int wanted = kind == Kind.PREFERENTIAL ? Math.min(node, edgesPerNode) : edgesPerNode;
      for (int i = 0; i < wanted; i++) {
        events.accept(add(node, 0));
      }
    }
    boolean removing = true;
    for (int second = 1; second <= seconds; second++) {
      for (int i = 0; i < changesPerSecond; i++, removing = !removing) {
        events.accept(removing ? remove(second) : add(random.nextInt(nodes), second));
      }
    }
  }

  /** Writes the events as a CSV file that {@code run} reads without further options. */
  void write(int seconds, int changesPerSecond, Path file) throws IOException {
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.print("op,source,target,weight,time\n");
      generate(
          seconds,
          changesPerSecond,
          event -> {
            String op = event.op() == EdgeEvent.Op.ADD ? "add," : "remove,";
            String ends = event.source() + ',' + event.target();
            out.print(
                op + ends + ',' + (int) event.weight() + ',' + event.timeMillis() / 1000 + '\n');
          });
      if (out.checkError()) {
        throw new IOException("cannot write " + file);
      }
    }
  }

  /** The graph after the events so far, as {@link EdgeKey}s of the nodes' numbers. */
  LongList edges() {
    return edges;
  }

  private EdgeEvent add(int first, int second) {
    int source = first;
    for (int attempt = 0; ; attempt++) {
      int target = partner(source, attempt);
      if (source != target && present.add(EdgeKey.of(source, target, false))) {
        edges.add(EdgeKey.of(source, target));
        return EdgeEvent.add(
            Integer.toString(source),
            Integer.toString(target),
            1 + random.nextInt(HEAVIEST),
            Instant.ofEpochSecond(second));
      }
      // In a small dense graph a node may have no partner left.
      source = attempt > nodes ? random.nextInt(nodes) : source;
    }
  }

  private int partner(int source, int attempt) {
    if (kind == Kind.PREFERENTIAL) {
      long edge = edges.isEmpty() ? 0 : edges.getLong(random.nextInt(edges.size()));
      return random.nextBoolean() ? EdgeKey.source(edge) : EdgeKey.target(edge);
    }
    boolean onRing = kind == Kind.SMALL_WORLD && attempt < edgesPerNode;
    return onRing && random.nextInt(10 * (attempt + 1)) > 0
        ? (source + 1 + attempt) % nodes
        : random.nextInt(nodes);
  }

  private EdgeEvent remove(int second) {
    int place = random.nextInt(edges.size());
    long edge = edges.set(place, edges.topLong());
    edges.popLong();
    present.remove(EdgeKey.of(EdgeKey.source(edge), EdgeKey.target(edge), false));
    return EdgeEvent.remove(
        Integer.toString(EdgeKey.source(edge)),
        Integer.toString(EdgeKey.target(edge)),
        Instant.ofEpochSecond(second));
  }
}
