package io.centralitystream.folder;

import static io.centralitystream.settings.StoredOptions.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.centralitystream.api.CentralityOptions;
import io.centralitystream.records.BadInputException;
import io.centralitystream.settings.RunOption;
import io.centralitystream.settings.RunOption.Bearing;
import io.centralitystream.settings.StoredOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * The content of run.json: what a run read, and the options that give its scores their meaning.
 *
 * @param input without secrets
 * @param jobId the id that a cluster fixed for the job beforehand, else empty
 * @param id ties a run's state to its folders
 * @param reading how the input was read, by the flags that would change that
 * @param formerScores the names of those that a restore has dropped, whose rows are still there
 * @param sampledPairs from which {@code --error} estimated the latest window, or 0
 */
@Internal
public record RunInfo(
    String input,
    CentralityOptions options,
    boolean estimates,
    boolean rawIds,
    String jobId,
    String id,
    Map<String, String> reading,
    Set<String> formerScores,
    int sampledPairs) {
  private static final int FORMAT = 1;

  public static RunInfo of(
      String input, CentralityOptions options, boolean estimates, boolean rawIds, String jobId) {
    return new RunInfo(input, options, estimates, rawIds, jobId, "", Map.of(), Set.of(), 0);
  }

  public RunInfo withId(String runId) {
    return new RunInfo(
        input, options, estimates, rawIds, jobId, runId, reading, formerScores, sampledPairs);
  }

  public RunInfo withReading(Map<String, String> how) {
    return new RunInfo(
        input, options, estimates, rawIds, jobId, id, how, formerScores, sampledPairs);
  }

  /** For a folder that holds the rows of an earlier description too. */
  public RunInfo after(RunInfo earlier) {
    Set<String> former = new TreeSet<>(earlier.formerScores);
    earlier.options.measures().forEach(measure -> former.add(measure.label()));
    options.measures().forEach(measure -> former.remove(measure.label()));
    int pairs = options.error() > 0 ? earlier.sampledPairs : 0;
    return new RunInfo(input, options, estimates, rawIds, jobId, id, reading, former, pairs);
  }

  RunInfo withSampledPairs(int pairs) {
    return new RunInfo(input, options, estimates, rawIds, jobId, id, reading, formerScores, pairs);
  }

  @JsonValue
  public ObjectNode json() {
    ObjectNode json = JSON.createObjectNode().put("format", FORMAT).put("input", input);
    json.setAll(StoredOptions.write(options, Bearing.OUTPUT));
    json.put("estimates", estimates).put("rawIds", rawIds).put("jobId", jobId).put("id", id);
    new TreeMap<>(reading).forEach(json.putObject("reading")::put);
    if (sampledPairs > 0) {
      json.put("sampledPairs", sampledPairs);
    }
    if (!formerScores.isEmpty()) {
      formerScores.forEach(json.putArray("formerScores")::add);
    }
    return json;
  }

  /** Empty where the file is missing, or is something else than a run's description. */
  public static Optional<RunInfo> read(Path place) throws IOException {
    FileSystem files = place.getFileSystem();
    Path file = files.exists(place) ? place : draftOf(place);
    if (!files.exists(file) || files.getFileStatus(file).isDir()) {
      return Optional.empty();
    }
    JsonNode json;
    try (InputStream in = files.open(file)) {
      json = JSON.readTree(in);
    } catch (JacksonException e) {
      return Optional.empty();
    }
    if (!json.path("format").isInt() || !json.has("metrics") || !json.has("windowMillis")) {
      return Optional.empty();
    }
    if (json.path("format").asInt() > FORMAT) {
      throw new BadInputException(file + " was written by a newer version; use that version");
    }
    Map<String, String> reading = new TreeMap<>();
    json.path("reading").forEachEntry((flag, value) -> reading.put(flag, value.asText()));
    Set<String> former = new HashSet<>();
    json.path("formerScores").forEach(name -> former.add(name.asText()));
    return Optional.of(
        new RunInfo(
            json.path("input").asText(),
            StoredOptions.read(json),
            json.path("estimates").asBoolean(),
            json.path("rawIds").asBoolean(),
            json.path("jobId").asText(),
            json.path("id").asText(),
            reading,
            former,
            json.path("sampledPairs").asInt()));
  }

  /** The file and its draft. */
  public static List<Path> filesAt(Path file) {
    return List.of(draftOf(file), file);
  }

  private static Path draftOf(Path file) {
    return new Path(file.getParent(), "." + file.getName() + ".unfinished");
  }

  /** A crash leaves the earlier file whole, or else the draft, which {@link #read} then takes. */
  public void write(Path file) throws IOException {
    String text = JSON.writerWithDefaultPrettyPrinter().writeValueAsString(json()) + "\n";
    Path draft = draftOf(file);
    try (OutputStream out = file.getFileSystem().create(draft, FileSystem.WriteMode.OVERWRITE)) {
      out.write(text.getBytes(UTF_8));
    }
    TableFiles.move(draft, file);
  }

  /**
   * How this run reads its input otherwise than an earlier one did, flag by flag. Nothing for a run
   * of a release that did not record its reading.
   */
  public List<String> changesOfReading(RunInfo earlier) {
    Set<String> flags = new TreeSet<>(earlier.reading.keySet());
    if (!flags.isEmpty()) {
      flags.addAll(reading.keySet());
    }
    return flags.stream()
        .filter(flag -> !Objects.equals(earlier.reading.get(flag), reading.get(flag)))
        .map(
            flag ->
                "%s was %.200s, and is now %.200s"
                    .formatted(
                        flag,
                        earlier.reading.getOrDefault(flag, "not set"),
                        reading.getOrDefault(flag, "not set")))
        .toList();
  }

  /**
   * Refuses to go on from a run with other options, but for those that an endless one may change.
   */
  public void requireToFollow(RunInfo earlier, String place, boolean endless) {
    for (RunOption<?> other : StoredOptions.differences(earlier.options, options, Bearing.OUTPUT)) {
      if (!endless || !StoredOptions.mayChange(other, earlier.options, options)) {
        throw differs(
            place,
            other.describe(earlier.options),
            other.describe(options) + (endless ? StoredOptions.ruleFor(other) : ""));
      }
    }
    if (rawIds != earlier.rawIds) {
      throw differs(place, earlier.describeIds(), describeIds());
    }
  }

  private String describeIds() {
    return rawIds ? "--raw-ids" : "no --raw-ids";
  }

  private static BadInputException differs(String place, String before, String now) {
    return new BadInputException(
        "the run in %s had %s, but this one has %s; go on with its options, or start anew with --overwrite"
            .formatted(place, before, now));
  }
}
