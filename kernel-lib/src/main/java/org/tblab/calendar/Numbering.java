package org.tblab.calendar;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import org.tblab.support.Internal;

/** The ways of numbering the parts of a year, from 1. */
@Internal
public enum Numbering {
  /** ISO 8601: weeks begin on Monday, and the first holds 4 January. */
  ISO_WEEKS(Periods.Unit.WEEK, "ISO weeks"),
  /** The CDC's MMWR weeks: they begin on Sunday, and the first holds 4 January. */
  CDC_WEEKS(Periods.Unit.WEEK, "CDC weeks"),
  MONTHS(Periods.Unit.MONTH, "months"),
  QUARTERS(Periods.Unit.QUARTER, "quarters");

  final Periods.Unit unit;
  final String words;

  Numbering(Periods.Unit unit, String words) {
    this.unit = unit;
    this.words = words;
  }

  /** Whether the year has a part of this number. Only some years have a week 53. */
  boolean has(int year, int number) {
    return number >= 1 && start(year, number).isBefore(start(year + 1, 1));
  }

  LocalDate start(int year, int number) {
    LocalDate fourth = LocalDate.of(year, 1, 4);
    LocalDate first =
        switch (this) {
          case ISO_WEEKS -> fourth.with(TemporalAdjusters.previousOrSame(DayOfWeek.MONDAY));
          case CDC_WEEKS -> fourth.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
          case MONTHS, QUARTERS -> fourth.withDayOfMonth(1);
        };
    return first.plus(unit.length.multipliedBy(number - 1));
  }
}
