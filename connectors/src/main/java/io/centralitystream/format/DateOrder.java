package io.centralitystream.format;

import java.util.EnumSet;
import java.util.Set;

/** The order of day, month and year in a date that is all numbers. */
public enum DateOrder {
  DMY,
  MDY,
  YMD;

  public static Set<DateOrder> any() {
    return EnumSet.allOf(DateOrder.class);
  }
}
