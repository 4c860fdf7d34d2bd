package io.flexpool.planner.load;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.temporal.TemporalAdjusters;
import java.util.Set;

/**
 * The days on which a load behaves as on a Sunday.
 *
 * @param dates the user's own; without any, those that most of Europe shares
 */
public record Holidays(Set<LocalDate> dates) implements DayKinds {
  public static final Holidays USUAL = new Holidays(Set.of());

  private static final Set<MonthDay> FIXED =
      Set.of(MonthDay.of(1, 1), MonthDay.of(12, 25), MonthDay.of(12, 26));

  public Holidays {
    dates = Set.copyOf(dates);
  }

  @Override
  public Kind of(LocalDate date) {
    return isLikeSunday(date)
        ? Kind.SUNDAY
        : date.getDayOfWeek() == DayOfWeek.SATURDAY ? Kind.SATURDAY : Kind.WEEKDAY;
  }

  boolean isLikeSunday(LocalDate date) {
    return date.getDayOfWeek() == DayOfWeek.SUNDAY
        || (dates.isEmpty() ? isUsual(date) : dates.contains(date));
  }

  /** With Good Friday and Easter Monday. */
  private static boolean isUsual(LocalDate date) {
    LocalDate easter = easter(date.getYear());
    return FIXED.contains(MonthDay.from(date))
        || date.equals(easter.minusDays(2))
        || date.equals(easter.plusDays(1));
  }

  /** The Sunday after the church's first full moon of spring, by Gauss's rule. */
  private static LocalDate easter(int year) {
    int century = year / 100;
    int cycle = year % 19;
    int days = (19 * cycle + 15 + (3 * century + 3) / 4 - (8 * century + 13) / 25) % 30;
    return LocalDate.of(year, 3, 21)
        .plusDays(days - (days + cycle / 11) / 29)
        .with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
  }
}
