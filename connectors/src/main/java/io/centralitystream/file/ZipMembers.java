package io.centralitystream.file;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.records.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The files in a zip archive, as files of the input. A member's path is the archive's, a NUL, and
 * the member's index, so a checkpoint stores it like any other.
 */
final class ZipMembers {
  private static final char SEPARATOR = '\0';

  /** Workbooks and other documents are zip archives too. */
  private static final String OF_A_DOCUMENT = "\\[Content_Types]\\.xml|xl/workbook\\.xml|mimetype";

  private static final int KEPT_ARCHIVES = 8;

  /**
   * The directories that this thread read last. Reading one again for each member would be
   * quadratic. They hold no open file.
   */
  private static final ThreadLocal<Map<StoredFile, ZipArchive>> RECENT =
      ThreadLocal.withInitial(LinkedHashMap::new);

  private record Unpacked(String name, ByteBuffer content) implements RawFile {
    @Override
    public long bytes() {
      return content.limit();
    }

    @Override
    public InputStream openAt(long offset) {
      return new ByteBufferBackedInputStream(content.duplicate().position((int) offset));
    }
  }

  private ZipMembers() {}

  /** The members by their names within the archive; empty if it is a document. */
  static Optional<List<StoredFile>> of(StoredFile file) {
    try (ZipArchive zip = new ZipArchive(file)) {
      if (zip.holds(OF_A_DOCUMENT)) {
        return Optional.empty();
      }
      List<StoredFile> members = new ArrayList<>();
      for (var member : zip.members()) {
        String name = Excerpt.printable(member.name());
        String path = file.path() + SEPARATOR + member.index();
        members.add(new StoredFile(name, path, member.bytes(), file.modifiedMillis()));
      }
      return Optional.of(members);
    }
  }

  static boolean isMember(String path) {
    return path.indexOf(SEPARATOR) >= 0;
  }

  static String archivePath(String path) {
    return isMember(path) ? path.substring(0, path.indexOf(SEPARATOR)) : path;
  }

  static InputStream open(StoredFile member, long offset) throws IOException {
    ZipArchive zip = archiveOf(member);
    if (!zip.holds(indexOf(member), member.bytes())) {
      throw new NoSuchFileException(member.name());
    }
    InputStream in = zip.open(indexOf(member), member.name());
    in.skipNBytes(offset);
    return in;
  }

  /** A copy in a mapped file that has no name, and so goes with its last reference. */
  static RawFile unpacked(StoredFile member) {
    if (member.bytes() > Integer.MAX_VALUE) {
      throw new BadInputException(
          member.name()
              + ": this is beyond the limit of 2 GiB within a zip archive; unpack it first");
    }
    try (InputStream in = member.open();
        FileChannel copy =
            FileChannel.open(
                Files.createTempFile("centrality-input-", null), READ, WRITE, DELETE_ON_CLOSE)) {
      long bytes = in.transferTo(Channels.newOutputStream(copy));
      return new Unpacked(member.name(), copy.map(FileChannel.MapMode.READ_ONLY, 0, bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static boolean isUnchanged(StoredFile member) throws IOException {
    try {
      return archiveOf(member).holds(indexOf(member), member.bytes());
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static int indexOf(StoredFile member) {
    return Integer.parseInt(member.path().substring(member.path().indexOf(SEPARATOR) + 1));
  }

  private static ZipArchive archiveOf(StoredFile member) throws IOException {
    String path = member.storedPath();
    Storage.Entry now = Storage.find(path).orElseThrow(() -> new NoSuchFileException(path));
    Map<StoredFile, ZipArchive> recent = RECENT.get();
    if (recent.size() > KEPT_ARCHIVES) {
      recent.remove(recent.keySet().iterator().next());
    }
    return recent.computeIfAbsent(
        new StoredFile(Listing.printable(path), path, now.bytes(), now.modifiedMillis()),
        ZipArchive::new);
  }
}
