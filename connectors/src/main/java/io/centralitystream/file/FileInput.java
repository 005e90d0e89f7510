package io.centralitystream.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.EdgeEventType;
import io.centralitystream.format.DemandFile;
import io.centralitystream.format.EventReader;
import io.centralitystream.format.PairsFile;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.dialect.Tntp;
import io.centralitystream.format.feature.Feature;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.EventStreams.EndingEvent;
import io.centralitystream.records.Rejected;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.commons.io.FilenameUtils;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** A file, folder or glob, inspected on the client and ready to be read. */
@Internal
public final class FileInput {
  /** The source's counter of bytes taken from the files, as they are stored. */
  public static final String BYTES_READ = "bytesRead";

  /** The source's counter of skipped records. */
  public static final String REJECTED = "rejected";

  private static final Duration WATCH_WINDOW = Duration.ofSeconds(10);

  private final String location;
  private final InputOptions input;
  private final CentralityOptions asGiven;
  private final List<Split.OfFile> splits;
  private final @Nullable Duration snapshotWindow;
  private final Inspection.Found found;
  private final List<String> notes;
  private final SortedMap<String, String> resolved;
  private final boolean spooled;

  private FileInput(
      String location, InputOptions input, CentralityOptions options, long untimedMicros) {
    this.location = location;
    this.input = input;
    this.asGiven = options;
    if (input.snapshots() && input.columns().hasSpells()) {
      throw new BadInputException(
          "a snapshot's edges last until the next one; leave the role end or --snapshots out");
    }
    Listing listing = Listing.of(location);
    Inspection inspection = new Inspection(listing, input, options);
    List<StoredFile> files = inspection.files();
    requireFiles(location, listing, files, input);
    List<Split.OfFile> listed =
        IntStream.range(0, files.size())
            .mapToObj(i -> new Split.OfFile(files.get(i), i, untimedMicros, 0))
            .toList();
    Snapshots snapshots = new Snapshots(input);
    if (input.snapshots()) {
      snapshots.requireOrder(files);
    }
    this.splits = input.snapshots() ? snapshots.ordered(listed, Long.MIN_VALUE) : listed;
    this.snapshotWindow = input.snapshots() ? snapshots.defaultWindow(files) : null;
    if (bounded()) {
      inspection.tryFirstRecords();
    }
    this.resolved = bounded() ? inspection.reading(splits) : input.reading();
    this.found = inspection.found();
    this.spooled = listing.isSpooled();
    this.notes = inspection.notes(listing, splits);
  }

  private static void requireFiles(
      String location, Listing listing, List<StoredFile> files, InputOptions input) {
    String name = Listing.printable(location);
    if (input.watchMillis() > 0 && listing.isSingleFile()) {
      throw new BadInputException(
          name
              + (input.once() ? ": --once" : ": --watch")
              + " needs a folder or a glob, in which new files appear");
    }
    if (input.watchMillis() == 0 && files.isEmpty()) {
      DataNames names = new DataNames(List.of());
      String passedOver =
          listing.leftOut().stream()
              .min(Comparator.comparing(file -> !names.isData(FilenameUtils.getName(file))))
              .map(file -> "; to read a file like " + file + ", give its own path")
              .orElse("");
      throw new BadInputException(name + ": there are no files to read here" + passedOver);
    }
  }

  /**
   * Lists and inspects the input. {@code -} is standard input.
   *
   * @param options as the user gave them: a default window would make a third column the time
   * @throws BadInputException if the input is missing, unreadable or ambiguous
   */
  public static FileInput open(String location, InputOptions input, CentralityOptions options) {
    return new FileInput(location, input, options, 0);
  }

  /** Opens the graph from which another input starts. Events without times get the given one. */
  public static FileInput openBase(
      String location, InputOptions input, CentralityOptions options, long timeMicros) {
    return new FileInput(location, input.forBase(), options, timeMicros);
  }

  public static List<CentralityOptions.Pair> readPairs(
      String location, InputOptions input, Consumer<String> notes) {
    return PairsFile.read(Listing.singleFile("--pairs", location), input, notes);
  }

  public static Map<CentralityOptions.Pair, Double> readDemand(
      String location, InputOptions input, Consumer<String> notes) {
    return DemandFile.read(Listing.singleFile("--demand", location), input, notes);
  }

  /** What the first file says of its zones, if it is a road network in TNTP's format. */
  public Optional<Tntp> zones() {
    return splits.stream()
        .limit(1)
        .filter(split -> !split.file().startsWith("PAR1") && !ZipArchive.recognises(split.file()))
        .findFirst()
        .flatMap(split -> Tntp.withZones(new Head(new TextFile(split.file(), input), input)));
  }

  /** Lines for the user: how the input is read, and hints. */
  public List<String> notes() {
    return notes;
  }

  /** The files that were listed; for a member of a zip archive, the archive. */
  public List<Path> files() {
    return storedPaths().map(Storage::flinkPath).toList();
  }

  private Stream<String> storedPaths() {
    return splits.stream().map(split -> split.file().storedPath()).distinct();
  }

  /**
   * How the files are read, by the flags that would change it. A value is the same whether it was
   * detected or given, and in every release. A watched folder has only what was given, since its
   * files come and go.
   */
  public SortedMap<String, String> reading() {
    return resolved;
  }

  /**
   * Changes with the files' content. Local files are read whole for it, which is many times faster
   * than parsing them. Of others, only the size and the time of the last change count.
   */
  public String digest() {
    CRC32C sum = new CRC32C();
    for (String path : storedPaths().toList()) {
      try {
        Storage.addTo(sum, path);
      } catch (IOException e) {
        throw Listing.unreadable(path, e);
      }
    }
    splits.forEach(
        split -> sum.update((split.file().folders() + split.timeMicros()).getBytes(UTF_8)));
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }

  /** Whether the files say that they are directed. Mixed ones are. */
  public Optional<Boolean> declaredDirected() {
    Set<Declared> declared = found.dialect().directions();
    return declared.isEmpty()
        ? Optional.empty()
        : Optional.of(declared.contains(Declared.DIRECTED));
  }

  /** Empty where the whole input is one window unless the user says otherwise. */
  public Optional<Duration> defaultWindow() {
    if (snapshotWindow != null) {
      return Optional.of(snapshotWindow);
    }
    return bounded() ? Optional.empty() : Optional.of(WATCH_WINDOW);
  }

  public boolean bounded() {
    return input.watchMillis() == 0;
  }

  /** The final value of {@link #BYTES_READ} in a bounded run without a restart. */
  public long totalBytes() {
    return splits.stream().mapToLong(split -> split.file().bytes()).sum();
  }

  /**
   * Adds the source to a job. {@code settled} are the run's final options, with its direction and
   * window.
   */
  public EventStreams events(StreamExecutionEnvironment env, CentralityOptions settled) {
    String uid = input.isBase() ? "base" : "files";
    EdgeFileSource source =
        new EdgeFileSource(Listing.absolute(location), splits, reading(settled));
    SingleOutputStreamOperator<EventBatch> batches =
        env.fromSource(source, WatermarkStrategy.noWatermarks(), uid, EventBatch.TYPE)
            .uid(uid + "-source");
    SingleOutputStreamOperator<?> events =
        found.spells()
            ? batches.flatMap(
                (batch, out) -> batch.events().forEach(out::collect), EndingEvent.TYPE)
            : batches.flatMap(
                (batch, out) -> batch.events().forEach(each -> out.collect(each.event())),
                EdgeEventType.TYPE);
    events.name("events").uid(uid + "-events");
    SingleOutputStreamOperator<Rejected> rejected =
        batches.flatMap((batch, out) -> batch.rejected().forEach(out::collect), Rejected.TYPE);
    rejected.name("rejected").uid(uid + "-rejected");
    if (!bounded()) {
      // Files arrive one by one, so more readers would mostly wait.
      List.of(batches, events, rejected).forEach(step -> step.setParallelism(1));
    }
    return new EventStreams(events, rejected, input.once());
  }

  /** Reads everything without Flink, file by file. Only snapshots come in time order. */
  public void forEach(
      CentralityOptions settled, Consumer<EdgeEvent> events, Consumer<Rejected> rejected) {
    if (input.columns().hasSpells()) {
      throw new BadInputException(
          Listing.printable(location) + ": the role end has no meaning here; leave it out");
    }
    forEachWithEnd(settled, each -> events.accept(each.event()), rejected);
  }

  /** As {@link #forEach}, for those that can take spells. */
  public void forEachWithEnd(
      CentralityOptions settled, Consumer<EndingEvent> events, Consumer<Rejected> rejected) {
    for (Split.OfFile split : splits) {
      try (EventReader reader = reading(settled).open(split, bytes -> {})) {
        reader.read(Long.MAX_VALUE, event -> events.accept(reader.withEnd(event)), rejected);
      }
    }
  }

  /** The name of each snapshot's last file, by its time in epoch milliseconds. */
  public NavigableMap<Long, String> snapshots() {
    NavigableMap<Long, String> names = new TreeMap<>();
    if (input.snapshots() && bounded()) {
      splits.forEach(
          split -> names.put(Math.floorDiv(split.timeMicros(), 1000), split.file().name()));
    }
    return names;
  }

  /** Whether any file is a graph document, which also describes its nodes. */
  public boolean hasDocuments() {
    return found.documents();
  }

  /** Whether any file has a named column beyond those that make the events. */
  public boolean hasAttributes() {
    return found.attributes();
  }

  /**
   * Where a later command finds the same files. Empty for a pipe, a watched folder and a URL with a
   * password.
   */
  public Optional<String> lastingLocation() {
    boolean hasPassword = location.matches("[^/]+://[^/]*:[^/]*@.*");
    return spooled || hasPassword || !bounded()
        ? Optional.empty()
        : Optional.of(Listing.absolute(location));
  }

  /**
   * Gives each addition with its attributes, and the documents' nodes, file by file.
   *
   * @return the reference system of the coordinates; empty if it is unknown
   */
  public String forEachFeature(
      CentralityOptions settled,
      Consumer<Feature> nodes,
      BiConsumer<EdgeEvent, Feature> additions) {
    List<String> sides = input.bipartite() ? List.of(ColumnMap.LEFT, ColumnMap.RIGHT) : List.of("");
    Consumer<Feature> onSides =
        node -> sides.forEach(side -> nodes.accept(node.between(side + node.source(), "")));
    String crs = "";
    for (Split.OfFile split : splits) {
      try (EventReader reader = reading(settled).open(split, bytes -> {})) {
        crs = reader.readFeatures(onSides, additions);
      } catch (BadInputException e) {
        // The reader of a watched folder deals with a bad file as --on-error says.
        if (bounded()) {
          throw e;
        }
      }
    }
    return crs;
  }

  /** The nodes that the documents declare; one that several files have comes several times. */
  public void forEachNode(Consumer<Feature> nodes) {
    if (found.documents()) {
      forEachFeature(asGiven, nodes, (event, edge) -> {});
    }
  }

  private Reading reading(CentralityOptions settled) {
    return new Reading(input, asGiven, settled, found.dialect());
  }
}
