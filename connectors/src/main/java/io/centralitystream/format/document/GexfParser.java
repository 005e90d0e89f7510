package io.centralitystream.format.document;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.XmlCursor;
import io.centralitystream.format.value.Times;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** GEXF 1.1 to 1.3, with the times of a dynamic graph. */
final class GexfParser extends XmlGraphParser {
  static final String WEIGHT = "weight";

  private static final Pattern BRACKETED = Pattern.compile("[\\[(]([^\\])]*)(.?)");
  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern OPEN_END = Pattern.compile("(?i)|[+-]?inf(inity)?");

  private final Times times;
  private AttributeKeys declaring = nodeKeys;

  /** Whether times are whole steps. */
  private boolean steps;

  GexfParser(XmlCursor xml, InputOptions input) {
    super(xml);
    this.times = Times.alone(input.withDecimalMark(DecimalMark.POINT));
  }

  @Override
  void start() throws BadRecord {
    GraphElement inner = open.peek();
    switch (xml.name()) {
      case "graph" -> {
        direction =
            Declared.ofType(xml.attributes().getOrDefault("defaultedgetype", "")).orElse(direction);
        steps = xml.attributes().getOrDefault("timeformat", "").matches("(?i)int(eger)?|long");
      }
      case "attributes" ->
          declaring = "edge".equals(xml.attributes().get("class")) ? edgeKeys : nodeKeys;
      case "attribute" -> {
        String id = xml.attributes().getOrDefault("id", "");
        String title = xml.attributes().getOrDefault("title", id);
        declaring.declare(
            id,
            id.equals(WEIGHT) || title.equalsIgnoreCase(WEIGHT) ? WEIGHT : title,
            xml.attribute("type"));
      }
      case "default" -> declaring.setDefault(xml.text());
      case "node", "edge" -> {
        GraphElement element = element();
        element.direction = Declared.ofType(take(element.attributes, "type")).orElse(direction);
        element.spells.addAll(takeSpells(element.attributes));
        open.push(element);
      }
      case "spell", "slice" -> {
        if (inner != null) {
          inner.spells.addAll(takeSpells(xml.attributes()));
        }
      }
      case "position" -> {
        if (inner != null) {
          inner.attributes.putIfAbsent("x", xml.attribute("x"));
          inner.attributes.putIfAbsent("y", xml.attribute("y"));
        }
      }
      case "attvalue" -> {
        if (inner != null) {
          addValue(inner, xml.attributes());
        }
      }
      default -> {}
    }
  }

  /** Of the attributes that change with time, only the weight is followed. */
  private void addValue(GraphElement element, Map<String, String> tag) throws BadRecord {
    String name = keysOf(element).nameOf(tag.getOrDefault("for", take(tag, "id")));
    String value = take(tag, "value");
    List<Spell> spells = takeSpells(tag);
    if (spells.isEmpty() || name.equals(WEIGHT)) {
      element.attributes.put(name, value);
      spells.forEach(spell -> element.weights.put(spell.start(), value));
    }
  }

  /** A timestamp is a spell without an end, like a row with a time in any other format. */
  private List<Spell> takeSpells(Map<String, String> tag) throws BadRecord {
    List<Spell> spells = new ArrayList<>();
    String start = take(tag, "start") + take(tag, "startopen") + take(tag, "timestamp");
    boolean inclusive = tag.containsKey("end");
    String end = take(tag, "end") + take(tag, "endopen");
    if (!start.isEmpty() || !end.isEmpty()) {
      spells.add(spell(start, end, inclusive));
    }
    for (Matcher list = BRACKETED.matcher(take(tag, "timestamps")); list.find(); ) {
      for (String time : list.group(1).split(",")) {
        spells.add(spell(time, "", false));
      }
    }
    for (Matcher list = BRACKETED.matcher(take(tag, "intervals")); list.find(); ) {
      String[] bounds = list.group(1).split(",", 2);
      spells.add(spell(bounds[0], bounds.length > 1 ? bounds[1] : "", list.group(2).equals("]")));
    }
    return spells;
  }

  private Spell spell(String start, String end, boolean inclusive) throws BadRecord {
    Spell.Moment last = moment(end.strip(), Spell.ALWAYS.end());
    Spell spell =
        new Spell(moment(start.strip(), Spell.ALWAYS.start()), inclusive ? including(last) : last);
    if (spell.start().compareTo(spell.end()) > 0) {
      throw BadRecord.fatal(
          "the end %s is before the start %s; mend it"
              .formatted(Excerpt.quoted(end), Excerpt.quoted(start)));
    }
    return spell;
  }

  /** An inclusive end takes in the whole of its day or step. Any other time is an instant. */
  private Spell.Moment including(Spell.Moment end) throws BadRecord {
    String next = end.text();
    if (DAY.matcher(next).matches() && !next.startsWith("9999")) {
      next = LocalDate.parse(next).plusDays(1).toString();
    } else if (steps && next.matches("-?\\d{1,18}")) {
      next = Long.toString(Long.parseLong(next) + 1);
    }
    return next.equals(end.text())
        ? end
        : new Spell.Moment(end.micros(), end.text(), moment(next, end));
  }

  private Spell.Moment moment(String text, Spell.Moment openEnd) throws BadRecord {
    try {
      return OPEN_END.matcher(text).matches()
          ? openEnd
          : new Spell.Moment(times.micros(text), text, null);
    } catch (BadRecord e) {
      throw BadRecord.fatal(e.reason());
    }
  }

  private static String take(Map<String, String> tag, String name) {
    return Objects.toString(tag.remove(name), "");
  }
}
