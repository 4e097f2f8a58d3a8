/**
 * The calendar: how dates, weeks, months and quarters are written, and which days they cover.
 *
 * <p>Read {@link org.tblab.calendar.Periods} first. A <i>label</i> is a cell that names a time,
 * such as {@code 2021-W01} or {@code 3/1/21}. A <i>period</i> runs from its start up to, and not
 * including, its end. A <i>numbering</i> says what the 01 in {@code 2021-01} counts: ISO weeks, CDC
 * weeks, months or quarters. A {@link org.tblab.calendar.TimeScale} turns dates into a model's t.
 */
package org.tblab.calendar;
