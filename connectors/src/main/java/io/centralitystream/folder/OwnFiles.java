package io.centralitystream.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import io.centralitystream.api.Metric;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * Tells our results from a user's files of the same names, by how they begin. Every release's files
 * must match.
 */
@Internal
public final class OwnFiles {
  private static final int BEGINNING_BYTES = 2048;
  private static final String METRIC =
      Stream.of(Metric.values())
          .map(Metric::label)
          .collect(joining("|", "(", ")(_[-+.0-9eE]+|-low|-high)?"));

  private static final Map<String, String> BEGINNINGS =
      Map.of(
          "scores.csv",
          "node(," + METRIC + ")*\n",
          "edge-scores.csv",
          "source,target(," + METRIC + ")+\n",
          "what-if.csv",
          "op,source,target,efficiency,reachable_pairs,mean_distance(,cut_off,added_length)?\n",
          "edge-differences.csv",
          "source,target,metric,before,after\n",
          "differences.csv",
          "(op,source,target,)?node,metric,before,after\n",
          "cuts.csv",
          "op,source,target,cut_off\n",
          "plan.csv",
          "op,source,target,weight,objective\n",
          "report.html",
          "(?s)<!doctype html>\n.*default-src 'none'.*<title>(Centrality|Planning) report<");

  private OwnFiles() {}

  /** Whether what-if or suggest writes a file of this name. */
  public static boolean isStudyFileName(String name) {
    return BEGINNINGS.containsKey(name) && !name.endsWith("scores.csv");
  }

  /** Whether the file is there, and one of our commands wrote it. */
  public static boolean isResult(Path file) throws IOException {
    String beginning = BEGINNINGS.get(file.getName());
    FileSystem files = file.getFileSystem();
    if (beginning == null || !files.exists(file) || files.getFileStatus(file).isDir()) {
      return false;
    }
    try (InputStream in = files.open(file)) {
      String text = new String(in.readNBytes(BEGINNING_BYTES), ISO_8859_1);
      return Pattern.compile(beginning).matcher(text).lookingAt();
    }
  }

  /** Whether writing a result there would replace something of the user's. */
  public static boolean isInTheWay(Path file) throws IOException {
    return file.getFileSystem().exists(file) && !isResult(file);
  }
}
