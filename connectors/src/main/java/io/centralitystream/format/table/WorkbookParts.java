package io.centralitystream.format.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.RecordLimits;
import io.centralitystream.format.text.SeekableFile;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.text.XmlCursor;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.records.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/**
 * Checks a workbook's parts against the limits, which the library lacks, and rewrites what it does
 * not read.
 */
final class WorkbookParts {
  private static final Pattern PARSED =
      Pattern.compile(
          "(?i)\\[Content_Types]\\.xml|xl/(_rels/.*|[^/]*\\.xml|worksheets/[^/]*\\.xml)");
  private static final String STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships";
  private static final String TRANSITIONAL =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final Pattern DATE_CELL =
      Pattern.compile("^(<(?:\\w+:)?c\\s(?:[^>]*\\s)?t=.)d\\b");

  /** The library looks through all array formulas for each cell, which is quadratic. */
  private static final Pattern ARRAY_FORMULA =
      Pattern.compile("^(<(?:\\w+:)?f\\s(?:[^>]*\\s)?t=.)array\\b");

  private final RawFile file;
  private final boolean styled;
  private boolean needsRewriting;
  private boolean uncalculated;

  private record Part(String name, ZipArchive zip, ZipArchive.Member member) implements RawFile {
    @Override
    public long bytes() {
      return member.bytes();
    }

    @Override
    public InputStream openAt(long offset) throws IOException {
      InputStream in = zip.open(member.index(), name);
      in.skipNBytes(offset);
      return in;
    }
  }

  WorkbookParts(RawFile file) throws IOException {
    this.file = file;
    RecordLimits.checkBlock(file, "the workbook", file.bytes(), "save it as CSV");
    try (ZipArchive zip = new ZipArchive(file)) {
      styled = zip.holds("xl/styles\\.xml");
      for (ZipArchive.Member member : zip.members()) {
        Part part = new Part(file.name(), zip, member);
        if (PARSED.matcher(member.name()).matches()) {
          check(part);
        } else {
          // The library trusts the sizes in the archive.
          try (InputStream in = part.open()) {
            in.transferTo(OutputStream.nullOutputStream());
          }
        }
      }
    }
  }

  /** Whether some formula has no stored value, as when a program wrote it. */
  boolean isUncalculated() {
    return uncalculated;
  }

  private void check(Part part) {
    try (XmlCursor xml = new XmlCursor(new TextFile(part, InputOptions.defaults()), count -> {})) {
      boolean ofText = false;
      boolean awaitsValue = false;
      while (xml.nextTag()) {
        String name = xml.name();
        if (!xml.isStart()) {
          uncalculated |= awaitsValue && name.equals("c");
        } else if (name.equals("c")) {
          String type = xml.attribute("t");
          ofText = type.equals("str") || type.equals("inlineStr");
          awaitsValue = false;
          needsRewriting |= type.equals("d");
          requireColumn(xml.attribute("r"));
        } else if (name.equals("f")) {
          awaitsValue = !ofText;
          needsRewriting |= xml.attribute("t").equals("array");
        } else if (name.equals("v") && awaitsValue) {
          awaitsValue = xml.text().isEmpty();
        } else if (name.equals("Relationship")) {
          needsRewriting |= xml.attribute("Type").startsWith(STRICT);
        }
      }
    } catch (BadRecord e) {
      throw new BadInputException(
          "%s: in %s, %s".formatted(file.name(), Excerpt.quoted(part.member.name()), e.reason()));
    }
  }

  private static void requireColumn(String cell) throws BadRecord {
    if (cell.length() > 3 && Character.isLetter(cell.charAt(3))) {
      throw BadRecord.fatal(
          "the cell " + Excerpt.quoted(cell) + " is beyond the limit of a sheet's columns");
    }
  }

  ReadableWorkbook open() throws IOException {
    try (InputStream in = needsRewriting ? rewritten() : new SeekableFile(file)) {
      return new ReadableWorkbook(in, new ReadingOptions(styled, true));
    }
  }

  /** Makes Strict Open XML transitional, ISO date cells text, and array formulas plain ones. */
  private InputStream rewritten() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipArchive zip = new ZipArchive(file);
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.setLevel(Deflater.BEST_SPEED);
      Writer text = new OutputStreamWriter(out, ISO_8859_1);
      for (ZipArchive.Member member : zip.members()) {
        if (PARSED.matcher(member.name()).matches()) {
          out.putNextEntry(new ZipEntry(member.name()));
          try (Scanner tags = new Scanner(zip.open(member.index(), file.name()), ISO_8859_1)) {
            for (tags.useDelimiter("(?=<)"); tags.hasNext(); ) {
              String tag = DATE_CELL.matcher(tags.next()).replaceFirst("$1str");
              text.write(
                  ARRAY_FORMULA
                      .matcher(tag)
                      .replaceFirst("$1normal")
                      .replace(STRICT, TRANSITIONAL));
            }
          }
          text.flush();
        }
      }
    }
    return new ByteArrayInputStream(bytes.toByteArray());
  }
}
