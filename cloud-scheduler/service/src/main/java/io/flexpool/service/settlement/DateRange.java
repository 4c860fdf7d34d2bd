package io.flexpool.service.settlement;

import io.flexpool.input.Checks;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/** The days from {@code from} to {@code to}, both included. */
public record DateRange(LocalDate from, LocalDate to) {
  private static final int MAX_DAYS = 400;

  public DateRange {
    Checks.require(!to.isBefore(from), "to must not be before from");
    Checks.require(
        ChronoUnit.DAYS.between(from, to) < MAX_DAYS, "a period has at most " + MAX_DAYS + " days");
  }

  public static DateRange of(YearMonth month) {
    return new DateRange(month.atDay(1), month.atEndOfMonth());
  }

  boolean covers(YearMonth month) {
    return !month.atDay(1).isBefore(from) && !month.atEndOfMonth().isAfter(to);
  }

  /** Such as 2026-01. */
  List<String> partialMonths() {
    return months().stream().filter(month -> !covers(month)).map(YearMonth::toString).toList();
  }

  List<YearMonth> months() {
    return Stream.iterate(
            YearMonth.from(from),
            month -> !month.atDay(1).isAfter(to),
            month -> month.plusMonths(1))
        .toList();
  }
}
