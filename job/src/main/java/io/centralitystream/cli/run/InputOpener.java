package io.centralitystream.cli.run;

import static io.centralitystream.records.BadInputException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.CentralityOptions.Emit;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.PairTableReader;
import io.centralitystream.cli.options.SourceFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.file.FileInput;
import io.centralitystream.folder.Locations;
import io.centralitystream.format.Notes;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.kafka.KafkaInput;
import io.centralitystream.kafka.Topic;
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

/** Inspects the input that the flags name, and says how it will be read. */
@Internal
public record InputOpener(
    SourceFlags source, GraphFlags graph, RemoteStreams remote, Consumer<String> notes) {
  private static final String STANDARD_INPUT = "-";
  private static final Duration STREAM_WINDOW = Duration.ofSeconds(10);

  /** An event's order has the record's number in this many low bits, and the file's above them. */
  private static final int RECORD_BITS = 40;

  public RunInput open() {

    if (source.reading().once()) {
      requireFitForOnce();
    }
    if (source.isOfFiles()) {
      return openFiles();
    }
    require(
        !source.reading().columns().hasSpells(),
        "the role end is for files; here, send an event with the op remove when an edge ends");
    Notes.onUtcDays(source.reading(), graph.options())
        .ifPresent(hint -> notes.accept("Hint: " + hint));
    return SqlFlags.isTable(source.input()) ? openTable() : openTopic();
  }

  private void requireFitForOnce() {
    require(
        !SqlFlags.isTable(source.input()),
        "--once is for a folder or a topic, since a table does not say where it ends now; leave it out");
    require(
        !remote.reading().stopAtEnd(),
        "--stop-at-end ends a run for good, and --once lets the next go on; give one of them");
    require(
        graph.options().emit() != Emit.FINAL,
        "--emit final does not go with --once, whose next run builds on the rows written; scores.csv has the final scores, and --emit top:K keeps the updates small");
  }

  private RunInput openFiles() {
    require(
        source.base() == null,
        "--base is for a Kafka input; with files, put the base graph into the input's folder");
    require(!remote.reading().followsClock(), "--follow-clock is for a Kafka input; leave it out");
    if (source.watches()) {
      require(
          !remote.reading().stopAtEnd(),
          "--stop-at-end is for a Kafka input; to read the files that are there now, leave out --watch");
      require(
          !Cluster.isReactive(),
          "--watch needs a single reader, which reactive mode does not allow; turn off scheduler-mode");
    }
    String input = source.input();
    InputOptions how = source.reading();
    FileInput files =
        FileInput.open(input, how.withDirectionStated(graph.statesDirection()), graph.options());
    source.tables().notesOn(files).forEach(notes);
    CentralityOptions options =
        tables().readFor(files, source.withLists(graph.settledBy(files), notes));
    require(
        files.bounded() || options.emit() != Emit.FINAL,
        "--emit final would write nothing, since --watch has no end");
    String place = input.equals(STANDARD_INPUT) ? input : Locations.resolve(input).toString();
    long bytes = files.bounded() ? files.totalBytes() : 0;
    List<Path> read = new ArrayList<>(paths(Stream.concat(Stream.of(input), source.lists())));
    read.addAll(files.files());
    return new RunInput(
        Terminal.withoutSecrets(input),
        Terminal.withoutSecrets(place) + (files.bounded() ? " (" + bytes + " bytes)" : ""),
        withPairs(files.reading(), options),
        () -> files.bounded() ? Optional.of(files.digest()) : Optional.empty(),
        options,
        read,
        files.bounded(),
        how.once(),
        bytes,
        how.onErrorOr(OnError.FAIL) == OnError.SKIP
            ? fileOrigins(Terminal.withoutSecrets(input), how.snapshots())
            : null,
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
    require(
        !source.watches() && !how.snapshots(),
        "--watch and --snapshots are for files, not for a topic");
    Topic topic = Topic.parse(source.input());
    SourceFlags.Base base = source.base();
    FileInput first = base == null ? null : openBase(base);
    CentralityOptions given =
        tables()
            .read(
                source.withLists(first == null ? graph.options() : graph.directedAs(first), notes),
                () -> Optional.ofNullable(first));
    CentralityOptions options = withStreamWindow(given);
    Map<String, String> reading = new HashMap<>(how.reading());
    List<Path> read = new ArrayList<>(paths(source.lists()));
    if (base != null && first != null) {
      reading.put("--base", first.reading() + " at " + base.timeMicros());
      read.addAll(paths(Stream.of(base.location())));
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
        how.onErrorOr(OnError.SKIP) == OnError.SKIP ? KafkaInput.origins(topic) : null,
        source.attributes(null, options),
        env ->
            remote.read(
                env, topic, how, options, first == null ? null : first.events(env, options)));
  }

  private RunInput openTable() {
    SqlStreams.Input table = remote.tables().inspect();
    CentralityOptions given =
        tables().read(source.withLists(graph.options(), notes), Optional::empty);
    CentralityOptions options = table.bounded() ? given : withStreamWindow(given);
    require(
        table.bounded() || options.emit() != Emit.FINAL,
        "--emit final would write nothing, since the table has no end");
    notes.accept(table.note(options));
    return new RunInput(
        source.input(),
        source.input(),
        withPairs(table.flags(), options),
        Optional::empty,
        options,
        paths(source.lists()),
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
    source.tables().notesOn(files).forEach(notes);
    return files;
  }

  private PairTableReader tables() {
    return source.tables().reader(source.reading(), notes);
  }

  private static List<Path> paths(Stream<String> locations) {
    return locations.filter(name -> !name.equals(STANDARD_INPUT)).map(Locations::resolve).toList();
  }
}
