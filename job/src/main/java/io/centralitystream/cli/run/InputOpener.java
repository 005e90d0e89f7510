package io.centralitystream.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.PairTableReader;
import io.centralitystream.cli.options.SourceFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.file.FileInput;
import io.centralitystream.file.ListFile;
import io.centralitystream.folder.Locations;
import io.centralitystream.format.Notes;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.kafka.KafkaInput;
import io.centralitystream.kafka.Topic;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.Origins;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;
import org.jspecify.annotations.Nullable;

/** Inspects the input that the flags name, and says how it will be read. */
@Internal
public record InputOpener(
    SourceFlags source, GraphFlags graph, RemoteStreams remote, Consumer<String> notes) {
  private static final String STANDARD_INPUT = "-";
  private static final Duration STREAM_WINDOW = Duration.ofSeconds(10);

  /** An event's order has the record's number in this many low bits, and the file's above them. */
  private static final int RECORD_BITS = 40;

  public RunInput open() {
    boolean files = source.isOfFiles();
    if (source.reading().once()) {
      requireFitForOnce();
    }
    if (!files && source.reading().columns().hasSpells()) {
      throw new BadInputException(
          "the role end is for files; here, send an event with the op remove when an edge ends");
    }
    if (!files) {
      Notes.onUtcDays(source.reading(), graph.options())
          .ifPresent(hint -> notes.accept("Hint: " + hint));
    }
    if (SqlFlags.isTable(source.input())) {
      return openTable();
    }
    return Topic.isUrl(source.input()) ? openTopic() : openFiles();
  }

  private void requireFitForOnce() {
    if (SqlFlags.isTable(source.input())) {
      throw new BadInputException(
          "--once is for a folder or a topic, since a table does not say where it ends now; leave it out");
    }
    if (remote.reading().stopAtEnd()) {
      throw new BadInputException(
          "--stop-at-end ends a run for good, and --once lets the next go on; give one of them");
    }
    if (graph.options().emit() == CentralityOptions.Emit.FINAL) {
      throw new BadInputException(
          "--emit final does not go with --once, whose next run builds on the rows written; scores.csv has the final scores, and --emit top:K keeps the updates small");
    }
  }

  private RunInput openFiles() {
    if (source.base() != null) {
      throw new BadInputException(
          "--base is for a Kafka input; with files, put the base graph into the input's folder");
    }
    if (remote.reading().followsClock()) {
      throw new BadInputException("--follow-clock is for a Kafka input; leave it out");
    }
    if (source.watches() && remote.reading().stopAtEnd()) {
      throw new BadInputException(
          "--stop-at-end is for a Kafka input; to read the files that are there now, leave out --watch");
    }
    if (source.watches() && Cluster.isReactive()) {
      throw new BadInputException(
          "--watch needs a single reader, which reactive mode does not allow; turn off scheduler-mode");
    }
    String input = source.input();
    FileInput files =
        FileInput.open(
            input, source.reading().withDirectionStated(graph.statesDirection()), graph.options());
    files.notes().stream().filter(source.tables()::leavesOpen).forEach(notes);
    CentralityOptions options = tables().readFor(files, withLists(graph.settledBy(files)));
    if (!files.bounded() && options.emit() == CentralityOptions.Emit.FINAL) {
      throw new BadInputException("--emit final would write nothing, since --watch has no end");
    }
    String place = input.equals(STANDARD_INPUT) ? input : Locations.resolve(input).toString();
    long bytes = files.bounded() ? files.totalBytes() : 0;
    return new RunInput(
        Terminal.withoutSecrets(input),
        Terminal.withoutSecrets(place) + (files.bounded() ? " (" + bytes + " bytes)" : ""),
        withPairs(files.reading(), options),
        () -> files.bounded() ? Optional.of(files.digest()) : Optional.empty(),
        options,
        Stream.concat(
                paths(
                    input,
                    source.pairs(),
                    source.nodes(),
                    source.nodeTable(),
                    source.tables().demand())
                    .stream(),
                files.files().stream())
            .toList(),
        files.bounded(),
        source.reading().once(),
        bytes,
        source.reading().onErrorOr(OnError.FAIL) == OnError.SKIP
            ? Optional.of(fileOrigins(Terminal.withoutSecrets(input), source.reading().snapshots()))
            : Optional.empty(),
        source.attributes(files, options),
        env -> files.events(env, options));
  }

  /** Records count from 0, but in a snapshot from 1, after the event that clears the graph. */
  private static Origins fileOrigins(String input, boolean snapshots) {
    return order ->
        "%s, file %d, record %d"
            .formatted(
                input,
                (order >> RECORD_BITS) + 1,
                (order & ((1L << RECORD_BITS) - 1)) + (snapshots ? 0 : 1));
  }

  private RunInput openTopic() {
    InputOptions how = source.reading();
    if (source.watches() || how.snapshots()) {
      throw new BadInputException("--watch and --snapshots are for files, not for a topic");
    }
    Topic topic = Topic.parse(source.input());
    SourceFlags.Base base = source.base();
    FileInput first = base == null ? null : openBase(base);
    CentralityOptions given =
        tables()
            .read(
                withLists(first == null ? graph.options() : graph.directedAs(first)),
                () -> Optional.ofNullable(first));
    CentralityOptions options = withStreamWindow(given);
    Map<String, String> reading = new HashMap<>(how.reading());
    List<Path> read =
        new ArrayList<>(
            paths(source.pairs(), source.nodes(), source.nodeTable(), source.tables().demand()));
    if (base != null && first != null) {
      reading.put("--base", first.reading() + " at " + base.timeMicros());
      read.addAll(paths(base.location()));
      read.addAll(first.files());
    }
    return new RunInput(
        topic.toString(),
        "the topic " + topic.name(),
        withPairs(reading, options),
        Optional::empty,
        options,
        read,
        remote.reading().stopAtEnd(),
        how.once(),
        0,
        how.onErrorOr(OnError.SKIP) == OnError.SKIP
            ? Optional.of(KafkaInput.origins(topic))
            : Optional.empty(),
        source.attributes(null, options),
        env ->
            remote.read(
                env, topic, how, options, first == null ? null : first.events(env, options)));
  }

  private RunInput openTable() {
    SqlStreams.Input table = remote.tables().inspect();
    CentralityOptions given = tables().read(withLists(graph.options()), Optional::empty);
    CentralityOptions options = table.bounded() ? given : withStreamWindow(given);
    if (!table.bounded() && options.emit() == CentralityOptions.Emit.FINAL) {
      throw new BadInputException("--emit final would write nothing, since the table has no end");
    }
    notes.accept(table.note(options));
    return new RunInput(
        source.input(),
        source.input(),
        withPairs(table.flags(), options),
        Optional::empty,
        options,
        paths(source.pairs(), source.nodes(), source.nodeTable(), source.tables().demand()),
        table.bounded(),
        false,
        0,
        table.origins(),
        source.attributes(null, options),
        env -> remote.tables().read(env, table, options));
  }

  /** The answers for other pairs would stay among those for these. */
  private static Map<String, String> withPairs(
      Map<String, String> reading, CentralityOptions options) {
    CRC32 checksum = new CRC32();
    options.pairs().stream()
        .map(pair -> pair.source() + "\0" + pair.target() + "\0")
        .sorted()
        .forEach(pair -> checksum.update(pair.getBytes(UTF_8)));
    Map<String, String> all = new HashMap<>(reading);
    all.put(
        "--pairs",
        options.pairs().isEmpty()
            ? "not set"
            : "a list with checksum " + Long.toHexString(checksum.getValue()));
    return all;
  }

  private static CentralityOptions withStreamWindow(CentralityOptions options) {
    return options.windowMillis() == 0 ? options.withWindow(STREAM_WINDOW) : options;
  }

  private FileInput openBase(SourceFlags.Base base) {
    FileInput files =
        FileInput.openBase(
            base.location(),
            base.reading().withDirectionStated(graph.statesDirection()),
            graph.options(),
            base.timeMicros());
    files.notes().stream().filter(source.tables()::leavesOpen).forEach(notes);
    return files;
  }

  private PairTableReader tables() {
    return source.tables().reader(source.reading(), notes);
  }

  private CentralityOptions withLists(CentralityOptions given) {
    String nodes = source.nodes();
    CentralityOptions options =
        nodes == null ? given : given.withNodes(ListFile.nodes("--nodes", nodes, source.reading()));
    String pairs = source.pairs();
    return pairs == null
        ? options
        : options.withPairs(FileInput.readPairs(pairs, source.reading(), notes));
  }

  private static List<Path> paths(@Nullable String... locations) {
    return Stream.of(locations)
        .filter(location -> location != null && !location.equals(STANDARD_INPUT))
        .map(Locations::resolve)
        .toList();
  }
}
