package io.centralitystream.file;

import io.centralitystream.format.text.RawFile;
import io.centralitystream.records.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/**
 * A file of the input, as it was when it was listed.
 *
 * @param name as the user would write it, safe to print
 * @param path where any task can open it; see {@link ZipMembers} for a file within an archive
 */
record StoredFile(String name, String path, long bytes, long modifiedMillis, String folders)
    implements RawFile, Serializable {

  StoredFile(String name, String path, long bytes, long modifiedMillis) {
    this(name, path, bytes, modifiedMillis, "");
  }

  /** A file that is gone or forbidden is bad input. Any other failure may pass, and is retried. */
  @Override
  public InputStream openAt(long offset) throws IOException {
    try {
      return ZipMembers.isMember(path) ? ZipMembers.open(this, offset) : Storage.open(path, offset);
    } catch (FileNotFoundException | NoSuchFileException | AccessDeniedException e) {
      // Flink's file systems also say "not found" when they are out of handles.
      if (e instanceof FileNotFoundException && isUnchanged()) {
        throw e;
      }
      throw new BadInputException(
          name + ": the file cannot be opened; check that it is there and may be read");
    }
  }

  @Override
  public RawFile seekable() {
    return ZipMembers.isMember(path) ? ZipMembers.unpacked(this) : this;
  }

  /** The path of the file itself, or of the archive that holds it. */
  String storedPath() {
    return ZipMembers.archivePath(path);
  }

  /** Whether the file is still there, with the size that it was listed with. */
  boolean isUnchanged() throws IOException {
    return ZipMembers.isMember(path)
        ? ZipMembers.isUnchanged(this)
        : Storage.find(path).filter(now -> now.bytes() == bytes).isPresent();
  }

  String lastName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
