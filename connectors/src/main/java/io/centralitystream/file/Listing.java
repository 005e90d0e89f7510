package io.centralitystream.file;

import io.centralitystream.file.Storage.Entry;
import io.centralitystream.file.Storage.Kind;
import io.centralitystream.folder.OwnFiles;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.records.BadInputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.commons.io.FilenameUtils;
import org.apache.flink.core.fs.UnsupportedFileSystemSchemeException;
import org.jspecify.annotations.Nullable;

/** The files that a path, folder or glob stands for, in natural name order. */
final class Listing {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final Pattern WITHIN_ZIP = Pattern.compile("(?is)(.*\\.zip)/(.+)");

  private static final String RUN_INFO = "run.json";

  private final List<StoredFile> files = new ArrayList<>();
  private final Set<String> leftOut = new TreeSet<>(NaturalOrder::compare);
  private final Set<String> tables = new HashSet<>();
  private final List<Entry> mayBeTables = new ArrayList<>();
  private final Set<String> visited = new HashSet<>();
  private String root = "";
  private boolean single;
  private boolean spooled;
  private @Nullable String membersWanted;

  private Listing() {}

  /** A folder or glob may give no files; a path that is not there is refused. */
  static Listing of(String location) {
    Listing listing = new Listing();
    String name = printable(location);
    try {
      listing.list(location);
    } catch (UnsupportedFileSystemSchemeException e) {
      throw new BadInputException(
          name
              + ": Flink has no file system for this scheme; add its plugin, or download the file");
    } catch (AccessDeniedException e) {
      throw new BadInputException(printable("" + e.getFile()) + ": permission to read is denied");
    } catch (IOException | InvalidPathException | PatternSyntaxException e) {
      throw unreadable(location, e);
    }
    listing.files.sort(Comparator.comparing(StoredFile::name, NaturalOrder::compare));

    return listing;
  }

  static BadInputException unreadable(String location, Exception fault) {
    String cause = String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
    return new BadInputException(printable(location) + ": cannot be read: " + printable(cause));
  }

  /** The one file that an option names. */
  static StoredFile singleFile(String option, String location) {
    Listing listing = of(location);
    if (!listing.single) {
      throw new BadInputException(printable(location) + ": " + option + " needs one file");
    }
    return listing.files.get(0);
  }

  /** The members of a zip archive that are to be read; any other file stands for itself. */
  List<StoredFile> unzip(StoredFile file) {
    return unzip(file, membersWanted, leftOut);
  }

  /** A damaged archive stays as it is, and is refused or skipped by whoever reads it. */
  static List<StoredFile> unzipLeniently(StoredFile file) {
    try {
      return ZipArchive.recognises(file) ? unzip(file, null, new ArrayList<>()) : List.of(file);
    } catch (BadInputException e) {
      return List.of(file);
    }
  }

  private static List<StoredFile> unzip(
      StoredFile file, @Nullable String wanted, Collection<String> leftOut) {
    List<StoredFile> members = ZipMembers.of(file).orElse(null);
    if (members == null) {
      return List.of(file);
    }
    members =
        members.stream().filter(m -> !m.name().matches("(.*/)?(\\.[^./]|__MACOSX).*")).toList();
    DataNames names = new DataNames(members.stream().map(StoredFile::lastName).toList());
    List<StoredFile> chosen = new ArrayList<>();
    for (StoredFile member : members) {
      String name = file.name() + "/" + member.name();
      if (wanted == null
          ? names.isDataInArchive(member.lastName())
          : FilenameUtils.wildcardMatch(member.name(), wanted)) {
        String folders = file.folders() + foldersOf(member.name());
        chosen.add(
            new StoredFile(name, member.path(), member.bytes(), member.modifiedMillis(), folders));
      } else {
        leftOut.add(name);
      }
    }
    chosen.sort(Comparator.comparing(StoredFile::name, NaturalOrder::compare));
    return chosen;
  }

  /** Without any password that a URL holds. */
  static String printable(String location) {
    return Excerpt.printable(location.replaceAll("://[^/@:]*:[^@]*@", "://"));
  }

  /** The same place, from any working directory. */
  static String absolute(String location) {
    boolean relative = Storage.isPlain(location) && !new File(location).isAbsolute();
    return relative ? new File(location).getAbsolutePath() : location;
  }

  List<StoredFile> files() {
    return files;
  }

  /** The names that were passed over, other than those that start with a dot. */
  List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** The folders that may be a data lake's tables, or partitions of one. */
  List<Entry> mayBeLakeTables() {
    return mayBeTables;
  }

  /** Whether it is a copy of standard input or a pipe. */
  boolean isSpooled() {
    return spooled;
  }

  /** Whether the location names one file, not a folder or glob. */
  boolean isSingleFile() {
    return single;
  }

  private void list(String location) throws IOException {
    if (location.equals("-")) {
      spool("standard input", System.in);
      return;
    }
    Matcher within = WITHIN_ZIP.matcher(location);
    Optional<Entry> archive = within.matches() ? Storage.find(within.group(1)) : Optional.empty();
    if (archive.isPresent() && archive.get().kind() == Kind.FILE) {
      add(within.group(1), archive.get(), "");
      membersWanted = within.group(2);
      single = true;
      return;
    }
    Entry entry = location.isEmpty() ? null : Storage.find(location).orElse(null);
    if (entry == null) {
      glob(location);
    } else if (entry.kind() == Kind.FOLDER) {
      root = location.endsWith("/") ? location : location + "/";
      walk(entry, "", null, Integer.MAX_VALUE);
    } else if (entry.kind() == Kind.PIPE) {
      try (InputStream in = Storage.open(entry.path(), 0)) {
        spool(printable(location), in);
      }
    } else {
      single = true;
      add(location, entry, "");
    }
  }

  private void glob(String location) throws IOException {
    // Folder names may contain brackets, so the glob's root is the longest prefix that exists and
    // is followed by a wildcard.
    Optional<Entry> folder = Optional.empty();
    for (int cut = location.length() - 1; folder.isEmpty() && cut >= 0; cut--) {
      boolean boundary = cut == 0 || location.charAt(cut - 1) == '/';
      if (boundary && WILDCARD.matcher(location.substring(cut).split("/", 2)[0]).find()) {
        root = location.substring(0, cut);
        folder = Storage.find(root.isEmpty() ? "." : root);
      }
    }
    String pattern = location.substring(root.length());
    if (folder.isEmpty()) {
      throw new BadInputException(printable(location) + ": there is no such file or folder");
    }
    int depth = pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/").length;
    pattern = pattern.contains("{") ? pattern : pattern.replace("**/", "{**/,}");
    walk(folder.get(), "", FileSystems.getDefault().getPathMatcher("glob:" + pattern), depth);
  }

  private void walk(Entry folder, String prefix, @Nullable PathMatcher glob, int depth)
      throws IOException {
    if (depth == 0 || !visited.add(folder.path())) {
      return;
    }
    List<Entry> children = Storage.children(folder.path());
    boolean results = holdsRun(folder, children);
    if (!results
        && !prefix.isEmpty()
        && children.stream().anyMatch(c -> c.name().equals(RUN_INFO))) {
      // Some other program's results.
      leftOut.add(printable(prefix));
      return;
    }
    if (children.stream().anyMatch(LakeTables::mayMarkTable)
        || (prefix.isEmpty() && folder.name().contains("="))) {
      mayBeTables.add(folder);
    }
    DataNames names = new DataNames(children.stream().map(Entry::name).toList());
    for (Entry child : children) {
      String name = prefix + child.name();
      boolean wanted = glob == null || glob.matches(Path.of(name));
      if (child.name().startsWith(".") || child.kind() == Kind.PIPE) {
        continue;
      }
      if (results && child.kind() == Kind.FOLDER && DataNames.isTable(child.name())) {
        tables.add(child.path());
      }
      if (tables.contains(folder.path()) && DataNames.isPart(child.name())) {
        if (wanted) {
          leftOut.add(printable(prefix));
        }
      } else if (!names.isData(child.name())
          || LakeTables.isIcebergMetadata(child)
          || isResult(child, results)) {
        if (wanted) {
          leftOut.add(printable(name));
        }
      } else if (child.kind() == Kind.FOLDER) {
        walk(child, name + "/", wanted ? null : glob, wanted ? Integer.MAX_VALUE : depth - 1);
      } else if (wanted) {
        add(root + name, child, prefix);
      }
    }
  }

  /** The files of what-if and suggest have no run.json beside them. */
  private static boolean isResult(Entry file, boolean inRunsFolder) throws IOException {
    return inRunsFolder
        ? DataNames.isResult(file.name())
        : OwnFiles.isStudyFileName(file.name())
            && OwnFiles.isResult(Storage.flinkPath(file.path()));
  }

  /** Whether a run writes its results here, which must never come back as edges. */
  private static boolean holdsRun(Entry folder, List<Entry> children) throws IOException {
    try {
      return children.stream().anyMatch(child -> child.name().contains(RUN_INFO))
          && RunInfo.read(Storage.flinkPath(folder.path() + "/" + RUN_INFO)).isPresent();
    } catch (BadInputException ofAnotherVersion) {
      return true;
    }
  }

  private void add(String name, Entry file, String folders) {
    files.add(
        new StoredFile(printable(name), file.path(), file.bytes(), file.modifiedMillis(), folders));
  }

  private static String foldersOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  /**
   * Copies a stream to a temporary file, since inspection and recovery read the input more than
   * once.
   */
  private void spool(String name, InputStream in) throws IOException {
    spooled = true;
    Path copy = Files.createTempFile("centrality-input-", null);
    copy.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(copy)) {
      files.add(new StoredFile(name, copy.toString(), in.transferTo(out), 0));
    }
    single = true;
  }
}
