package io.centralitystream.folder;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/** The tables of an output folder, and the names of their files. */
@Internal
public enum Table {
  UPDATES,
  WINDOWS,
  EDGES,
  PATHS,
  REJECTED,
  EDGE_UPDATES,
  EDGE_SCORES,
  SCORES,
  DELAYS,
  OPTIONS;

  private static final Pattern PART = Pattern.compile("part-(\\d{10})\\.csv");

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether it has final scores: one file in the folder itself, named after the table. */
  boolean isFinal() {
    return this == SCORES || this == EDGE_SCORES;
  }

  /** Whether only some runs have rows for it, so that its folder waits for the first. */
  boolean isOccasional() {
    return this == DELAYS || this == OPTIONS;
  }

  Path directory(Path root) {
    return isFinal() ? root : new Path(root, label());
  }

  String partName(long number) {
    return isFinal() ? label() + ".csv" : String.format(Locale.ROOT, "part-%010d.csv", number);
  }

  /** The inverse of {@link #partName}, or -1 for a file that is no part of this table. */
  long partNumber(String fileName) {
    if (isFinal()) {
      return fileName.equals(partName(0)) ? 0 : -1;
    }
    Matcher part = PART.matcher(fileName);
    return part.matches() ? Long.parseLong(part.group(1)) : -1;
  }
}
