package io.centralitystream.report;

import io.centralitystream.api.Measure;
import io.centralitystream.api.Metric;
import io.centralitystream.attributes.AttributeStore;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.graph.EdgeKey;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The last graph with the coordinates that the folder has stored, for the page's map. */
final class NetworkMap {
  private static final int MOST_EDGES = 200_000;
  private static final int POINTS_IN_ALL_LINES = 600_000;
  private static final int LONGEST_NAME = 60;

  /**
   * The arrays of bytes hold little-endian numbers of 32 bits, and scores as {@link Histories}
   * does.
   *
   * @param points each node's x and y, as floats, from an origin whose y is {@code originY}
   * @param places for each row of the table, its node here, or -1
   * @param codes for each category a byte for each node: the number of its value, or 255
   * @param shapeSizes the number of each edge's points in {@code shapes}; 0 for a straight one
   * @param thinned whether some of the graph was left out for its size
   */
  record Content(
      boolean lonLat,
      double originY,
      byte[] points,
      List<String> names,
      int[] places,
      List<byte[]> codes,
      List<byte[]> scores,
      byte[] ends,
      byte[] shapeSizes,
      byte[] shapes,
      List<String> edgeLabels,
      byte[] edgeLabelOf,
      List<byte[]> edgeScores,
      boolean thinned) {}

  private static final class Dot {
    final int node;
    final byte[] codes;
    String name;
    double[] point = {};
    int place = -1;

    Dot(int node, String id, int categories) {
      this.node = node;
      name = id;
      codes = new byte[categories];
      Arrays.fill(codes, (byte) -1);
    }
  }

  private static final class Line {
    final Dot source;
    final Dot target;
    double[] shape = {};
    int label = -1;

    Line(Dot source, Dot target) {
      this.source = source;
      this.target = target;
    }
  }

  private final Playback run;
  private final Captions captions;
  private final List<EdgeScores> edgeScores;
  private final int usualMetric;
  private final Map<String, Dot> dots = new LinkedHashMap<>();
  private final Long2ObjectLinkedOpenHashMap<Line> lines = new Long2ObjectLinkedOpenHashMap<>();
  private final Object2IntLinkedOpenHashMap<String> labels = new Object2IntLinkedOpenHashMap<>();

  NetworkMap(Playback run, Captions captions, List<EdgeScores> edgeScores) {
    this.run = run;
    this.captions = captions;
    this.edgeScores = edgeScores;
    List<Metric> metrics = run.stored.measures.stream().map(Measure::metric).toList();
    usualMetric = Math.max(0, metrics.indexOf(Metric.BETWEENNESS));
  }

  /** Null if no node of the graph has coordinates. */
  @Nullable Content read(AttributeStore store, IntList listed) throws IOException {
    LongArrayList edges = new LongArrayList();
    run.graph.forEach((source, target, weight) -> edges.add(keyOf(source, target)));
    for (long edge : highest(edges)) {
      lines.put(edge, new Line(dotOf(EdgeKey.source(edge)), dotOf(EdgeKey.target(edge))));
    }
    IntStream isolated =
        IntStream.range(0, run.ids.capacity())
            .filter(node -> run.graph.degree(node) == 0 && run.hasScore(node))
            .limit(MOST_EDGES);
    IntStream.concat(listed.intStream().filter(run::isPresent), isolated).forEach(this::dotOf);
    store.forEachNode(this::takeNode);
    dots.values().removeIf(dot -> dot.point.length == 0);
    lines.values().removeIf(line -> line.source.point.length * line.target.point.length == 0);
    if (dots.isEmpty()) {
      return null;
    }
    store.forEachEdge(edge -> takeEdge(edge, store.edgeCrs().equals(store.crs())));
    // GeoJSON counts as degrees even where a file holds metres.
    boolean lonLat =
        store.isLonLat()
            && dots.values().stream()
                .allMatch(dot -> Math.abs(dot.point[0]) <= 360 && Math.abs(dot.point[1]) <= 90);
    return content(lonLat, listed, !run.whole || edges.size() > MOST_EDGES);
  }

  /**
   * By the first metric of edges, or else by the ends' scores in the metric that the map starts
   * with.
   */
  private long[] highest(LongArrayList edges) {
    if (edges.size() <= MOST_EDGES) {
      return edges.toLongArray();
    }
    double[] scores = edges.longStream().mapToDouble(this::importance).toArray();
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    double least = sorted[sorted.length - MOST_EDGES];
    return IntStream.concat(
            IntStream.range(0, scores.length).filter(i -> scores[i] > least),
            IntStream.range(0, scores.length).filter(i -> scores[i] == least))
        .limit(MOST_EDGES)
        .mapToLong(edges::getLong)
        .toArray();
  }

  private double importance(long edge) {
    int source = EdgeKey.source(edge);
    int target = EdgeKey.target(edge);
    double score;
    if (edgeScores.isEmpty()) {
      double[] ofNodes = run.scores(usualMetric);
      score = Math.min(ofNodes[source], ofNodes[target]);
    } else {
      score = edgeScores.get(0).of(source, target);
    }
    return Double.isNaN(score) ? -1 : score;
  }

  private long keyOf(int source, int target) {
    return EdgeKey.of(source, target, run.graph.directed());
  }

  private Dot dotOf(int node) {
    return dots.computeIfAbsent(
        run.ids.text(node), id -> new Dot(node, id, captions.categories.size()));
  }

  private void takeNode(Feature node) {
    Dot dot = dots.get(node.source());
    if (dot == null) {
      return;
    }
    dot.name = node.label().orElse(dot.name);
    dot.point = node.point().filter(NetworkMap::isFinite).orElse(dot.point);
    for (int i = 0; i < dot.codes.length; i++) {
      Captions.Category category = captions.categories.get(i);
      String value = node.values().get(captions.names.get(category.attribute()));
      if (value != null) {
        dot.codes[i] = (byte) category.values().indexOf(Captions.cut(value));
      }
    }
  }

  private void takeEdge(Feature edge, boolean fitsNodes) {
    Dot source = dots.get(edge.source());
    Dot target = dots.get(edge.target());
    Line line =
        source == null || target == null ? null : lines.get(keyOf(source.node, target.node));
    if (line == null) {
      return;
    }
    edge.label()
        .map(label -> Captions.cut(label, LONGEST_NAME))
        .ifPresent(label -> line.label = labels.computeIfAbsent(label, added -> labels.size()));
    double[] points = edge.lines().stream().flatMapToDouble(Arrays::stream).toArray();
    int count = points.length / 2;
    int kept = Math.min(count, POINTS_IN_ALL_LINES / lines.size());
    line.shape = new double[fitsNodes && kept > 2 && isFinite(points) ? 2 * kept : 0];
    Arrays.setAll(line.shape, i -> points[(int) (i / 2 * (count - 1L) / (kept - 1)) * 2 + i % 2]);
  }

  private static boolean isFinite(double[] coordinates) {
    return Arrays.stream(coordinates).allMatch(value -> Math.abs(value) < Float.MAX_VALUE / 2);
  }

  private Content content(boolean lonLat, IntList listed, boolean thinned) {
    List<Dot> nodes = List.copyOf(dots.values());
    IntStream.range(0, nodes.size()).forEach(place -> nodes.get(place).place = place);
    List<Line> edges = List.copyOf(lines.values());
    double[] origin = nodes.get(0).point;
    // A network around the Pacific is not torn at the date line.
    boolean wraps = lonLat && nodes.stream().allMatch(dot -> Math.abs(dot.point[0]) > 90);
    List<byte[]> codes = new ArrayList<>();
    for (int category = 0; category < captions.categories.size(); category++) {
      byte[] ofNodes = new byte[nodes.size()];
      for (Dot dot : nodes) {
        ofNodes[dot.place] = dot.codes[category];
      }
      codes.add(ofNodes);
    }
    return new Content(
        lonLat,
        origin[1],
        offsets(nodes.stream().map(dot -> dot.point).toList(), origin, wraps),
        nodes.stream().map(dot -> Captions.cut(dot.name, LONGEST_NAME)).toList(),
        listed
            .intStream()
            .mapToObj(node -> dots.get(run.ids.text(node)))
            .mapToInt(dot -> dot == null ? -1 : dot.place)
            .toArray(),
        codes,
        run.byMetric(metric -> packed(nodes, dot -> run.scores(metric)[dot.node])),
        bytesOf(edges.stream().flatMapToInt(e -> IntStream.of(e.source.place, e.target.place))),
        bytesOf(edges.stream().mapToInt(line -> line.shape.length / 2)),
        offsets(edges.stream().map(line -> line.shape).toList(), origin, wraps),
        List.copyOf(labels.keySet()),
        bytesOf(edges.stream().mapToInt(line -> line.label)),
        edgeScores.stream()
            .map(scores -> packed(edges, line -> scores.of(line.source.node, line.target.node)))
            .toList(),
        thinned);
  }

  /** Floats are exact enough for what is near the origin, and half the size. */
  private static byte[] offsets(List<double[]> shapes, double[] origin, boolean wraps) {
    IntArrayList bits = new IntArrayList();
    for (double[] shape : shapes) {
      for (int i = 0; i < shape.length; i++) {
        double offset = shape[i] - origin[i % 2];
        offset = wraps && i % 2 == 0 ? Math.IEEEremainder(offset, 360) : offset;
        bits.add(Float.floatToIntBits((float) offset));
      }
    }
    return bytesOf(bits.intStream());
  }

  private static <T> byte[] packed(List<T> shapes, ToDoubleFunction<T> score) {
    return bytesOf(shapes.stream().mapToDouble(score).mapToInt(Histories::packed));
  }

  private static byte[] bytesOf(IntStream numbers) {
    int[] all = numbers.toArray();
    ByteBuffer bytes = ByteBuffer.allocate(all.length * Integer.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(all);
    return bytes.array();
  }
}
