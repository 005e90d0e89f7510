package io.centralitystream.file;

import java.math.BigInteger;

/** Orders names as people count: part2 before part10. */
final class NaturalOrder {
  private NaturalOrder() {}

  static int compare(String a, String b) {
    int i = 0;
    int j = 0;
    while (i < a.length() && j < b.length()) {
      int aEnd = digitsEnd(a, i);
      int bEnd = digitsEnd(b, j);
      boolean numbers = aEnd > i && bEnd > j;
      int order =
          numbers
              ? new BigInteger(a.substring(i, aEnd)).compareTo(new BigInteger(b.substring(j, bEnd)))
              : a.charAt(i) - b.charAt(j);
      if (order != 0) {
        return order;
      }
      i = numbers ? aEnd : i + 1;
      j = numbers ? bEnd : j + 1;
    }
    int longer = (a.length() - i) - (b.length() - j);
    return longer != 0 ? longer : a.compareTo(b);
  }

  private static int digitsEnd(String text, int from) {
    int end = from;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
