package org.tblab.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DateOrderTest {
  @ParameterizedTest
  @CsvSource({
    "2021-03-01T12:30:15.500, false",
    "2021-03-01 12:30:15.123456, false",
    "1/3/2021 12:30, false",
    "2021-03-01, false",
    "1/3/21, true",
    "1/3/21 12:30:15.1234, true",
    "1 Mar 21 12:30+0000, true"
  })
  void onlyTheDateDecidesWhetherAYearIsShort(String text, boolean isShort) {
    assertThat(DateOrder.hasShortYear(text)).isEqualTo(isShort);
  }
}
