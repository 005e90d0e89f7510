package io.centralitystream.cli.options;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.apache.flink.annotation.Internal;

/** Finds what a misspelt name was meant to be. */
@Internal
public final class Spelling {
  private Spelling() {}

  /** The nearest name within a few slips, or else one that the word begins. */
  public static Optional<String> nearest(String word, Collection<String> names) {
    String typed = letters(word);
    int allowed = Math.max(1, typed.length() / 3);
    return names.stream()
        .filter(
            name ->
                distance(typed, letters(name)) <= allowed
                    || (typed.length() > 2 && letters(name).startsWith(typed)))
        .min(Comparator.comparingInt(name -> distance(typed, letters(name))));
  }

  public static Optional<String> suggestion(String word, Collection<String> names) {
    return nearest(word, names).map(near -> "did you mean " + near + "?");
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
  }

  /** Edit distance, with a swap of neighbours as one edit. */
  private static int distance(String a, String b) {
    return new DamerauLevenshteinDistance().apply(a, b);
  }
}
