package io.centralitystream.cli.options;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.PairTables;
import io.centralitystream.api.ValueTable;
import io.centralitystream.api.ValueTable.Label;
import io.centralitystream.file.FileInput;
import io.centralitystream.file.NodeTableFile;
import io.centralitystream.format.dialect.Tntp;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.pipeline.IdWatch;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.Combinations;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tables that {@link PairFlags} name. Options from a run's folder have only the labels of
 * their tables; where no flag replaces one, it is read again from where that run found it.
 */
@Internal
public final class PairTableReader {
  private final PairFlags flags;
  private final InputOptions reading;
  private final Consumer<String> notes;

  // Of what has been read.
  private @Nullable NodeColumns nodes;
  private String nodeFile = "";
  private final Map<String, Set<String>> weighedByColumn = new LinkedHashMap<>();
  private final Set<String> tripEnds = new LinkedHashSet<>();
  private String demandName = "";

  PairTableReader(PairFlags flags, InputOptions reading, Consumer<String> notes) {
    this.flags = flags;
    this.reading = reading;
    this.notes = notes;
  }

  /**
   * The options with their tables.
   *
   * @param input opened only if it must be its own node table; empty for a topic or a SQL table
   */
  public CentralityOptions read(CentralityOptions options, Supplier<Optional<FileInput>> input) {
    PairTables earlier = options.tables();
    List<Label> stored =
        Stream.of(
                earlier.sourceWeights(), earlier.targetWeights(), earlier.closed(), earlier.kept())
            .filter(ValueTable::isSet)
            .map(ValueTable::label)
            .toList();
    List<String> columns = new ArrayList<>();
    Stream.of(flags.sourceWeight(), flags.targetWeight(), flags.noThrough)
        .filter(Objects::nonNull)
        .forEach(columns::add);
    stored.forEach(label -> columns.add(label.column()));
    if (!columns.isEmpty() || flags.keepNodes) {
      String storedFile = stored.isEmpty() ? "" : stored.get(0).file();
      nodes = readNodes(Objects.requireNonNullElse(flags.nodeTable, storedFile), columns, input);
    }
    PairTables tables =
        new PairTables(
            weights("--source-weight", flags.sourceWeight(), earlier.sourceWeights()),
            weights("--target-weight", flags.targetWeight(), earlier.targetWeights()),
            table("--demand", flags.demand, earlier.demand(), Label::file, this::readDemand),
            ofColumn("--no-through", flags.noThrough, earlier.closed(), this::closed),
            ofColumn(
                "--keep-nodes",
                flags.keepNodes ? "" : null,
                earlier.kept(),
                none -> PairTables.ofNodes(nodes().ids)));
    CentralityOptions whole = options.withTables(tables);
    Combinations.check(whole);
    return whole;
  }

  /**
   * As {@link #read}, and holds the ids against those in a bounded input, which it reads for that.
   */
  public CentralityOptions readFor(FileInput input, CentralityOptions options) {
    CentralityOptions whole = read(options, () -> Optional.of(input));
    if (input.bounded() && (nodes != null || !tripEnds.isEmpty())) {
      Set<String> ids = new LinkedHashSet<>();
      input.forEach(
          whole,
          event -> {
            if (event.op() == EdgeEvent.Op.ADD) {
              ids.add(event.source());
              ids.add(event.target());
            }
          },
          rejected -> {});
      match(ids, whole);
    }
    return whole;
  }

  /**
   * Notes the ids that the tables and the graph do not share, and refuses a table that shares none.
   */
  public void match(Set<String> graph, CentralityOptions options) {
    if (graph.isEmpty()) {
      return;
    }
    if (nodes != null) {
      String fate = options.tables().kept().isSet() ? "have no edge" : "match no node";
      match(nodes.name, nodes.ids, graph, fate);
    }
    if (!tripEnds.isEmpty()) {
      match(demandName, tripEnds, graph, "match no node, so their trips do not count");
    }
    for (var column : weighedByColumn.entrySet()) {
      String fate = "have no " + column.getKey() + " in " + nodes().name + ", and weigh 0";
      note(graph, column.getValue(), "nodes", fate);
    }
  }

  private void match(String table, Set<String> ids, Set<String> graph, String fate) {
    if (ids.stream().noneMatch(graph::contains)) {
      throw IdWatch.mismatch(table, ids.iterator().next(), graph.iterator().next());
    }
    note(ids, graph, "ids in " + table, fate);
  }

  private void note(Set<String> all, Set<String> known, String things, String fate) {
    List<String> others = all.stream().filter(id -> !known.contains(id)).toList();
    if (!others.isEmpty()) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%,d of the %,d %s %s, such as %s.",
              others.size(),
              all.size(),
              things,
              fate,
              Excerpt.quoted(others.get(0))));
    }
  }

  private NodeColumns readNodes(
      String file, List<String> columns, Supplier<Optional<FileInput>> input) {
    NodeColumns table =
        new NodeColumns(file.isEmpty() ? "the input" : file, columns, reading.decimalMark());
    Consumer<Feature> add = node -> table.add(node.source(), node.values(), node.origin());
    if (!file.isEmpty()) {
      nodeFile = lasting(file);
      NodeTableFile.read(file, reading, add);
      return table;
    }
    input
        .get()
        .ifPresent(
            files -> {
              files.forEachNode(add);
              files.zones().ifPresent(network -> addZones(network, table));
            });
    if (table.ids.isEmpty()) {
      throw new BadInputException(
          "the input does not describe its nodes, as node weights, --no-through and --keep-nodes need; give --node-table FILE, with a row for each node");
    }
    return table;
  }

  private static void addZones(Tntp network, NodeColumns table) {
    for (int node = 1; node <= network.nodes(); node++) {
      table.add(
          Integer.toString(node),
          Map.of(Tntp.ZONE, node < network.firstThroughNode() ? "1" : "0"),
          "");
    }
  }

  private ValueTable<String> weights(
      String flag, @Nullable String given, ValueTable<String> earlier) {
    String typed = flags.flagFor(flag);
    return ofColumn(
        typed,
        given,
        earlier,
        column -> {
          Map<String, Double> weights = nodes().weights(typed, column);
          weighedByColumn.put(column, weights.keySet());
          return PairTables.ofWeights(weights);
        });
  }

  private ValueTable<String> closed(String column) {
    List<String> closed = nodes().flagged("--no-through", column);
    if (closed.isEmpty()) {
      notes.accept("No node has a true " + column + ", so --no-through changes nothing.");
    }
    return PairTables.ofNodes(closed);
  }

  private ValueTable<CentralityOptions.Pair> readDemand(String file) {
    Map<CentralityOptions.Pair, Double> trips = FileInput.readDemand(file, reading, notes);
    trips.keySet().forEach(pair -> Collections.addAll(tripEnds, pair.source(), pair.target()));
    demandName = file;
    return PairTables.ofDemand(trips).from(lasting(file), "");
  }

  private ValueTable<String> ofColumn(
      String flag,
      @Nullable String given,
      ValueTable<String> earlier,
      Function<String, ValueTable<String>> read) {
    return table(
        flag, given, earlier, Label::column, column -> read.apply(column).from(nodeFile, column));
  }

  /**
   * @param stored gives the flag's value in the earlier run
   */
  private <K> ValueTable<K> table(
      String flag,
      @Nullable String given,
      ValueTable<K> earlier,
      Function<Label, String> stored,
      Function<String, ValueTable<K>> read) {
    if (given == null && !earlier.isSet()) {
      return earlier;
    }
    ValueTable<K> table;
    try {
      table = read.apply(given == null ? stored.apply(earlier.label()) : given);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(flag + ": " + e.getMessage());
    } catch (BadInputException e) {
      throw given == null
          ? new BadInputException(
              "the run had %s, and needs its file again: %s".formatted(flag, e.getMessage()))
          : e;
    }
    if (given == null && !table.equals(earlier)) {
      throw new BadInputException(
          "the values for %s have changed since the run; name a file that has the run's with %s"
              .formatted(flag, flag.equals("--demand") ? flag : "--node-table"));
    }
    return table;
  }

  private NodeColumns nodes() {
    return Objects.requireNonNull(nodes);
  }

  /** Where a command in another folder finds the file. A URL's user and query may be secret. */
  private static String lasting(String file) {
    return file.matches("-|\\w+://.*")
        ? file.replaceAll("(?<=://)[^/]*@|\\?.*", "")
        : new File(file).getAbsolutePath();
  }
}
