package io.centralitystream.kafka;

import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.FieldUse;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.records.BadInputException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the user which fields the readers take, and which of those asked for no record has. */
final class FieldWatch {
  /** So many records speak for the topic, as a file's first rows do. */
  private static final int SAMPLE = 1000;

  private final Topic topic;
  private final InputOptions input;
  private final boolean weighted;
  private final boolean refuses;
  private final Consumer<String> notes;

  /** The fields that have had each use. */
  private final Map<String, Set<String>> labels = new HashMap<>();

  private final Set<String> remarks = new HashSet<>();
  private final Set<String> missing = ConcurrentHashMap.newKeySet();
  private @Nullable String recordNames;
  private String eventNames = "";
  private long records;
  private long additions;
  private boolean weightsJudged;

  /** {@code refuses} if a missing field is an error, and not only a note. */
  FieldWatch(
      Topic topic, InputOptions input, boolean weighted, boolean refuses, Consumer<String> notes) {
    this.topic = topic;
    this.input = input;
    this.weighted = weighted;
    this.refuses = refuses;
    this.notes = notes;
  }

  /** How many fields the options name that no record has had. Any thread may ask. */
  int missing() {
    return missing.size();
  }

  void onUse(FieldUse use, String origin) {
    if (!use.remark().isEmpty() && remarks.add(use.remark())) {
      notes.accept(origin + ": " + use.remark() + ".");
    }
    if (recordNames == null && !use.names().isEmpty()) {
      recordNames = use.names();
    }
    boolean first = !labels.containsKey(Role.SOURCE.toString());
    boolean fresh = false;
    for (Map.Entry<String, String> label : use.labels().entrySet()) {
      fresh |= labels.computeIfAbsent(label.getKey(), key -> new HashSet<>()).add(label.getValue());
    }
    if (fresh && use.labels().containsKey(Role.SOURCE.toString())) {
      eventNames = first ? use.names() : eventNames;
      notes.accept(
          (first ? "Reading " + topic : origin + " has other fields, and is read with")
              + ": "
              + inWords(use));
    }
    missing.removeAll(use.labels().keySet());
  }

  /** Takes each record that was not rejected; it has no event if {@code --where} leaves it out. */
  void onRecord(@Nullable EdgeEvent event) {
    if (++records == SAMPLE) {
      judgeConditions();
    }
    if (event != null && event.op() == EdgeEvent.Op.ADD && ++additions == SAMPLE) {
      judgeColumns();
    }
  }

  /** At the topic's end, the records so far must do as the sample. */
  void onEnd() {
    judgeConditions();
    if (additions > 0) {
      judgeColumns();
    }
  }

  private void judgeConditions() {
    if (recordNames != null) {
      for (var condition : input.where()) {
        require(condition.toString(), "--where", condition.column(), recordNames, refuses);
      }
    }
  }

  private void judgeColumns() {
    Map<Role, String> stated = input.columns().names();
    for (Role role : Role.values()) {
      String name = stated.getOrDefault(role, Columns.SKIP);
      if (!name.equals(Columns.SKIP)) {
        // Only removals need an op, and they may come later.
        require(role.toString(), "--columns", name, eventNames, refuses && role != Role.OP);
      }
    }
    if (weighted
        && !weightsJudged
        && !stated.containsKey(Role.WEIGHT)
        && !labels.containsKey(Role.WEIGHT.toString())) {
      notes.accept(
          "No weights were found in %s, so each addition has the weight 1".formatted(topic)
              + (eventNames.isEmpty()
                  ? "."
                  : "; to take one of %s, give --columns weight=NAME.".formatted(eventNames)));
    }
    weightsJudged = true;
  }

  private void require(String use, String option, String name, String names, boolean fatal) {
    if (!labels.containsKey(use) && missing.add(use)) {
      String problem =
          "%s: %s names %s, but the first records have no such field; they have %s"
              .formatted(topic, option, Excerpt.quoted(name), names);
      if (fatal) {
        throw new BadInputException(problem);
      }
      notes.accept(problem + ".");
    }
  }

  private String inWords(FieldUse use) {
    StringJoiner words = new StringJoiner(", ");
    for (Role role : Role.values()) {
      String label = use.labels().get(role.toString());
      if (label != null) {
        words.add(
            role
                + " = "
                + label
                + (role == Role.WEIGHT && !weighted ? " (not used without --weights)" : ""));
      } else if (role == Role.TIME) {
        words.add("time = the record's");
      }
    }
    return words.toString();
  }
}
