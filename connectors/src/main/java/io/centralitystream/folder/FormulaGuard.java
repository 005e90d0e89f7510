package io.centralitystream.folder;

import java.util.regex.Pattern;

/**
 * Keeps spreadsheets from running text as a formula, by a leading apostrophe.
 *
 * <p>The test for a formula looks past leading apostrophes, so it gives the same answer before and
 * after guarding. That makes the guard reversible: {@code '=x} becomes {@code ''=x}, while {@code
 * 'tis} stays as it is. A negative number is no formula.
 */
final class FormulaGuard {
  /** The last four are the full-width forms, which spreadsheets in some locales run too. */
  private static final String TRIGGERS = "=+-@\t\r\n\uff1d\uff0b\uff0d\uff20";

  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");

  private FormulaGuard() {}

  static String guard(String text) {
    return isFormula(text) ? "'" + text : text;
  }

  static String unguard(String cell) {
    return cell.startsWith("'") && isFormula(cell) ? cell.substring(1) : cell;
  }

  private static boolean isFormula(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '\'' && c != ' ') {
        return TRIGGERS.indexOf(c) >= 0
            && !NEGATIVE_NUMBER.matcher(text).region(i, text.length()).matches();
      }
    }
    return false;
  }
}
