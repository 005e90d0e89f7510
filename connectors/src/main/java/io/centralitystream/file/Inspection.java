package io.centralitystream.file;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.format.EdgeFile;
import io.centralitystream.format.EventReader;
import io.centralitystream.format.Notes;
import io.centralitystream.format.ResolvedFlags;
import io.centralitystream.format.SharedDialect;
import io.centralitystream.format.Survey;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.OnError;
import io.centralitystream.format.text.BufferedStart;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.records.BadInputException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the start of every file on the client, to settle their shared dialect and the notes for the
 * user.
 */
final class Inspection {
  private static final int MOST_NAMED = 3;

  /** This many records are read before the job starts, to catch a fault that every row has. */
  private static final int TRIAL_RECORDS = 100;

  /** What the files have in common, and what any of them has. */
  record Found(SharedDialect dialect, boolean documents, boolean attributes, boolean spells) {}

  private final InputOptions input;
  private final CentralityOptions options;
  private final List<StoredFile> files = new ArrayList<>();
  private final Survey survey;
  private final List<String> lakeNotes;
  private final ResolvedFlags flags;
  private @Nullable EdgeFile first;
  private final Map<String, List<StoredFile>> byDescription = new LinkedHashMap<>();
  private final Map<String, List<String>> unusedBy = new HashMap<>();
  private final Map<StoredFile, Integer> firstRows = new HashMap<>();
  private final Set<String> kindsOfHint = new HashSet<>();
  private final Set<String> hints = new LinkedHashSet<>();
  private boolean anyDocument;
  private boolean anyAttributes;
  private boolean anySpells;
  private SharedDialect dialect = SharedDialect.none();

  Inspection(Listing listing, InputOptions input, CentralityOptions options) {
    this.input = input;
    this.options = options;
    this.survey = new Survey(input, options);
    this.flags = new ResolvedFlags(input);
    this.lakeNotes = LakeTables.check(listing);
    try (Lookahead ahead = new Lookahead(listing.files(), this::inspectUnlessZipped)) {
      for (StoredFile stored : listing.files()) {
        guarded(stored, () -> unzipAndAdd(listing, stored, ahead));
      }
    }
  }

  private Optional<EdgeFile> inspectUnlessZipped(StoredFile stored) {
    RawFile start = new BufferedStart(stored);
    return ZipArchive.recognises(start) ? Optional.empty() : Optional.of(inspect(start));
  }

  private EdgeFile inspect(RawFile bytes) {
    return EdgeFile.inspect(bytes, input, options);
  }

  private void unzipAndAdd(Listing listing, StoredFile stored, Lookahead ahead) {
    Optional<EdgeFile> inspected = ahead.take(stored);
    if (inspected.isPresent()) {
      files.add(stored);
      add(stored, inspected.get());
      return;
    }
    RawFile start = new BufferedStart(stored);
    for (StoredFile part : ZipArchive.recognises(start) ? listing.unzip(stored) : List.of(stored)) {
      files.add(part);
      guarded(
          part, () -> add(part, inspect(part.equals(stored) ? start : new BufferedStart(part))));
    }
  }

  /** A watched folder with {@code --on-error skip} leaves a bad file to its reader. */
  private void guarded(StoredFile file, Runnable step) {
    try {
      step.run();
    } catch (UncheckedIOException e) {
      throw Listing.unreadable(file.name(), e);
    } catch (BadInputException e) {
      if (input.watchMillis() == 0 || input.onErrorOr(OnError.FAIL) == OnError.FAIL) {
        throw e;
      }
      hints.add("skipping " + e.getMessage());
    }
  }

  private void add(StoredFile stored, EdgeFile file) {
    dialect = dialect.with(file);
    first = first == null ? file : first;
    flags.add(file);
    anyDocument |= file.isDocument();
    anySpells |= file.hasOwnSpells();
    anyAttributes |= file.hasAttributes();
    firstRows.put(stored, file.firstRows());
    if (input.watchMillis() == 0) {
      survey.add(file, dialect);
    }
    if (file.hasRows() || byDescription.isEmpty()) {
      List<StoredFile> alike =
          byDescription.computeIfAbsent(
              file.hasRows() ? file.description() : "", key -> new ArrayList<>());
      if (alike.isEmpty()) {
        unusedBy.put(file.description(), file.unused());
      }
      for (String hint : file.hints()) {
        // Of files that are read alike, a later one adds only hints of another kind.
        if (kindsOfHint.add(hint.replaceAll("'[^']*'|\\d+", "")) || alike.isEmpty()) {
          hints.add(hint);
        }
      }
      alike.add(stored);
    }
  }

  void tryFirstRecords() {
    if (first != null) {
      try (EventReader reader = first.read(dialect, false, new EventReader.Place(0, 0), n -> {})) {
        reader.read(TRIAL_RECORDS, event -> {}, rejected -> {});
      }
    }
  }

  /** The files, with each zip archive replaced by those in it. */
  List<StoredFile> files() {
    return files;
  }

  SortedMap<String, String> reading(List<Split.OfFile> splits) {
    if (input.snapshots()) {
      for (Split.OfFile split : splits) {
        Instant time = Instant.EPOCH.plus(split.timeMicros(), ChronoUnit.MICROS);
        flags.put("--snapshot-time", split.file().lastName() + " at " + time);
      }
    }
    return flags.of(dialect);
  }

  Found found() {
    return new Found(dialect, anyDocument, anyAttributes, anySpells || input.columns().hasSpells());
  }

  List<String> notes(Listing listing, List<Split.OfFile> splits) {
    List<String> notes = new ArrayList<>();
    List<StoredFile> others = new ArrayList<>();
    Set<String> unused = new LinkedHashSet<>();
    byDescription.remove("");
    byDescription.forEach(
        (description, alike) -> {
          if (notes.size() < MOST_NAMED) {
            notes.add("Reading " + named(alike) + " as " + description);
          } else {
            others.addAll(alike);
            unused.addAll(unusedBy.getOrDefault(description, List.of()));
          }
        });
    if (!others.isEmpty()) {
      notes.add("Reading " + named(others) + " in other ways" + Notes.notUsed(unused));
    }
    if (notes.isEmpty() && !splits.isEmpty() && input.watchMillis() == 0) {
      notes.add(
          "No edges were found at the start of "
              + named(splits.stream().map(Split.OfFile::file).toList()));
    }
    if (!listing.leftOut().isEmpty()) {
      List<String> names = listing.leftOut();
      int more = names.size() - MOST_NAMED;
      notes.add(
          "Not read: "
              + String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
              + (more > 0 ? " and " + more + " more" : ""));
    }
    if (dialect.mixedDirections()) {
      notes.add(
          "Some edges are declared directed and some not; in a directed run those go both ways");
    }
    notes.addAll(lakeNotes);
    if (input.snapshots()) {
      notes.addAll(new Snapshots(input).notes(splits, file -> firstRows.getOrDefault(file, 0)));
    }
    Stream.concat(hints.stream().limit(4 * MOST_NAMED), survey.hints().stream())
        .forEach(hint -> notes.add("Hint: " + hint));
    return notes;
  }

  private static String named(List<StoredFile> files) {
    int others = files.size() - 1;
    return files.get(0).name()
        + (others == 0 ? "" : " and " + others + (others == 1 ? " more file" : " more files"));
  }
}
