package io.centralitystream.format.text;

import io.centralitystream.format.options.Role;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.flink.annotation.Internal;

/**
 * The fields of one record, as slices of bytes, so that only ids ever become strings. A field that
 * is not there, such as the one at -1, is empty. Instances are reused.
 */
@Internal
public final class Row {
  /** Any number this long fits a long. */
  private static final int MOST_DIGITS = 18;

  private final Decoder decoder;
  private byte[] bytes = new byte[0];
  private int[] starts = new int[8];
  private int[] ends = new int[8];
  private boolean[] quoted = new boolean[8];
  private int size;
  private byte[] copies = new byte[0];
  private final BitSet numbers = new BitSet();
  private final Map<Integer, String> faults = new HashMap<>();

  public Row(Decoder decoder) {
    this.decoder = decoder;
  }

  public static boolean isBlank(byte b) {
    return b <= ' ' && (b == ' ' || (b >= '\t' && b <= '\r'));
  }

  /** Starts a row whose fields are slices of these bytes. */
  void reset(byte[] source) {
    bytes = source;
    size = 0;
    numbers.clear();
    if (!faults.isEmpty()) {
      faults.clear();
    }
  }

  /** In a quoted field, a doubled quote stands for one, and spaces at the ends count. */
  void add(int from, int to, boolean inQuotes) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      quoted = Arrays.copyOf(quoted, 2 * size);
    }
    starts[size] = from;
    ends[size] = to;
    quoted[size++] = inQuotes;
  }

  /** Fills the row from strings, by copying them into a buffer of its own. */
  public void set(String... fields) {
    set(Arrays.asList(fields), field -> false);
  }

  void set(List<String> fields, Predicate<String> bare) {
    reset(copies);
    fields.forEach(field -> append(field, !bare.test(field)));
  }

  /** Fills the row from another, with more fields put in at a place. */
  public void set(Row other, int place, List<String> more) {
    reset(copies);
    for (int field = 0; field < Math.max(place, other.size); field++) {
      boolean there = field < other.size;
      append(
          other.bytes,
          there ? other.starts[field] : 0,
          there ? other.ends[field] : 0,
          other.isQuoted(field));
      if (field == place - 1) {
        more.forEach(text -> append(text, true));
      }
    }
    other.numbers.stream().filter(field -> field < place).forEach(numbers::set);
    faults.putAll(other.faults);
  }

  public Decoder decoder() {
    return decoder;
  }

  private void append(String text, boolean inQuotes) {
    byte[] encoded =
        (inQuotes ? text.replace("\"", "\"\"") : text).getBytes(StandardCharsets.UTF_8);
    append(encoded, 0, encoded.length, inQuotes);
  }

  private void append(byte[] source, int from, int to, boolean inQuotes) {
    int used = size == 0 ? 0 : ends[size - 1];
    if (used + to - from > copies.length) {
      copies = Arrays.copyOf(copies, 2 * (used + to - from));
      bytes = copies;
    }
    System.arraycopy(source, from, copies, used, to - from);
    add(used, used + to - from, inQuotes);
  }

  public void clear(int field) {
    starts[field] = ends[field];
  }

  /** Says that the format stores a number here, so its text is as Java writes one. */
  public void markNumber(int field) {
    numbers.set(field);
  }

  public boolean isNumber(int field) {
    return !isEmpty(field) && numbers.get(field);
  }

  /** Says why a field has no value, which matters only if it is read. */
  public void markUnreadable(int field, String reason) {
    faults.put(field, reason);
  }

  /** Returns the field, unless it is unreadable. */
  public int readable(int field) throws BadRecord {
    String reason = faults.isEmpty() ? null : faults.get(field);
    if (reason != null) {
      throw new BadRecord(reason);
    }
    return field;
  }

  public int size() {
    return size;
  }

  /** The number of fields without the empty ones at the end. */
  public int width() {
    int width = size;
    while (width > 0 && isEmpty(width - 1)) {
      width--;
    }
    return width;
  }

  public boolean isEmpty(int field) {
    return field < 0 || field >= size || starts[field] == ends[field];
  }

  public boolean isQuoted(int field) {
    return !isEmpty(field) && quoted[field];
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start(int field) {
    return starts[field];
  }

  public int end(int field) {
    return ends[field];
  }

  /** The field's value if it is up to 18 digits and nothing else, or else -1. */
  public long digits(int field) {
    return isEmpty(field) ? -1 : digits(bytes, starts[field], ends[field]);
  }

  /** The value of 1 to 18 digits, or -1 for anything else. */
  public static long digits(byte[] bytes, int from, int to) {
    if (from == to || to - from > MOST_DIGITS) {
      return -1;
    }
    long value = 0;
    for (int i = from; i < to; i++) {
      int digit = bytes[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  /** The field as an id. Invalid bytes are refused rather than replaced, which could merge ids. */
  public String id(int field, Role role) throws BadRecord {
    String id = "";
    if (!isEmpty(field)) {
      int from = starts[field];
      int to = ends[field];
      if (to - from > RecordLimits.ID_BYTES) {
        throw new BadRecord(
            "the %s is longer than the limit of %d bytes; check --columns and the quotes"
                .formatted(role, RecordLimits.ID_BYTES));
      }
      if (isPlain(from, to)) {
        return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
      }
      id = unescaped(field, decoder.strict(bytes, from, to));
    }
    if (id.isEmpty() || (id.equals("\\N") && !quoted[field])) {
      throw new BadRecord("the " + role + " is missing");
    }
    if (id.indexOf(0) >= 0) {
      throw new BadRecord("the " + role + " holds a NUL character; check --encoding");
    }
    return id;
  }

  /** The field as a word or a value, without spaces around it. */
  public String text(int field) {
    return isEmpty(field)
        ? ""
        : stripped(unescaped(field, decoder.lenient(bytes, starts[field], ends[field])));
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int field = 0, width = width(); field < width; field++) {
      texts.add(text(field));
    }
    return texts;
  }

  private boolean isPlain(int from, int to) {
    for (int i = from; i < to; i++) {
      if (bytes[i] <= 0 || bytes[i] == '"' || bytes[i] == '\\') {
        return false;
      }
    }
    return true;
  }

  private String unescaped(int field, String text) {
    return quoted[field] ? text.replace("\"\"", "\"") : stripped(text);
  }

  private static String stripped(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c < 0x80 ? isBlank((byte) c) : Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff;
  }
}
