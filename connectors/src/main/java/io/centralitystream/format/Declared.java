package io.centralitystream.format;

import java.util.Locale;
import java.util.Optional;

/** The direction that a file says its edges have. */
public enum Declared {
  DIRECTED,
  UNDIRECTED;

  /** Reads a value of Gephi's Type column. */
  static Optional<Declared> ofType(String value) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "directed" -> Optional.of(DIRECTED);
      case "undirected", "mutual" -> Optional.of(UNDIRECTED);
      default -> Optional.empty();
    };
  }
}
