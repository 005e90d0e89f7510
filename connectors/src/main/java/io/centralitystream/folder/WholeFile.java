package io.centralitystream.folder;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/** Writes a file through a hidden draft, so that a failure leaves any earlier one whole. */
@Internal
public final class WholeFile {
  /** What goes into the file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  /** Also deletes the drafts of that file which killed commands have left. */
  public static void write(Path file, Content content) throws IOException {
    TableFiles.delete(TableFiles.draftsOf(file));
    Path draft = TableFiles.newDraftOf(file);
    try {
      try (OutputStream out = file.getFileSystem().create(draft, FileSystem.WriteMode.OVERWRITE)) {
        content.writeTo(out);
      }
      TableFiles.move(draft, file);
    } finally {
      TableFiles.delete(List.of(draft));
    }
  }
}
