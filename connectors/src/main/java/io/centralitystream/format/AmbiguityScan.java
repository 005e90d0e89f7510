package io.centralitystream.format;

import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.Row;
import io.centralitystream.format.value.DateOrder;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.WrittenDate;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Reads the file again to resolve what a single value leaves ambiguous, such as the decimal mark. A
 * scan runs only when a value needs it, and stops once enough values agree.
 */
final class AmbiguityScan {
  private static final int ENOUGH_WITNESSES = 100;

  private final Layout layout;
  private int witnesses;

  AmbiguityScan(Layout layout) {
    this.layout = layout;
  }

  /** The mark that the text in these columns shows, or AUTO if it shows none or both. */
  DecimalMark decimalMark(int... columns) {
    Set<DecimalMark> shown = EnumSet.noneOf(DecimalMark.class);
    visit(
        row -> {
          for (int field : columns) {
            DecimalMark mark =
                row.digits(field) >= 0 || row.isNumber(field)
                    ? DecimalMark.AUTO
                    : Numbers.markShownBy(row.text(field));
            if (mark != DecimalMark.AUTO) {
              shown.add(mark);
              witnesses++;
            }
          }
          return witnesses < ENOUGH_WITNESSES;
        });
    return shown.size() == 1 ? shown.iterator().next() : DecimalMark.AUTO;
  }

  /** The orders in which every date of the file exists; all orders if no order does that. */
  Set<DateOrder> dateOrders(int column) {
    Set<DateOrder> fitting = DateOrder.any();
    visit(
        row -> {
          WrittenDate date = WrittenDate.parse(row.text(column));
          if (date != null) {
            fitting.retainAll(date.days().keySet());
          }
          return fitting.size() > 1 || ++witnesses < ENOUGH_WITNESSES;
        });
    return fitting.isEmpty() ? DateOrder.any() : fitting;
  }

  /** What Gephi's Type column says, over the whole file. */
  Set<Declared> directions() {
    Set<Declared> found = EnumSet.noneOf(Declared.class);
    visit(
        row -> {
          Declared.ofType(row.text(layout.columns.type)).ifPresent(found::add);
          return found.size() < 2;
        });
    return found;
  }

  private void visit(Predicate<Row> visitor) {
    witnesses = 0;
    try (Records records = layout.records.open()) {
      records.visit(visitor);
    }
  }
}
