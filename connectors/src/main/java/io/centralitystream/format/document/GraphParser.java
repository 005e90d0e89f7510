package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams a document's nodes and edges in the order in which they are written. */
abstract class GraphParser implements AutoCloseable {
  /** The direction of edges that declare none. It is final only once the whole file is read. */
  @Nullable Declared direction;

  /** Null at the end. After a skippable fault, the next call goes on behind it. */
  abstract @Nullable GraphElement next() throws BadRecord;

  /** The current line number. */
  abstract long line();

  /** The attributes that have roles by the format's own rules. Call at the file's end. */
  Map<Role, String> roles() {
    return Map.of();
  }

  /** The reference system of the coordinates; empty if it is unknown. Call at the file's end. */
  String crs() {
    return "";
  }

  /** What the file held that is not read. Call at its end. */
  List<String> hints() {
    return List.of();
  }

  @Override
  public abstract void close();
}
