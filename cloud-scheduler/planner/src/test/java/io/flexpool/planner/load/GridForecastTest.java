package io.flexpool.planner.load;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a made-up station, whose load is known without its noise. */
class GridForecastTest {
  private static final double NOISE_KW = 10;

  private LocalDay day = DAY;
  private int days = 60;
  private Holidays holidays = Holidays.USUAL;
  private Set<LocalDate> daysOff = Set.of();
  private double pvKw;

  /** What is added to the load at a time. */
  private ToDoubleFunction<Instant> disturbanceKw = time -> 0;

  @Test
  void itFollowsTheWeatherAndTheWeekAndKnowsItsError() {
    for (int ahead = 0; ahead < 7; ahead++) {
      day = DAY.plusDays(ahead);
      GridForecast forecast = atTheGate();
      assertThat(meanErrorKw(forecast)).as("%s", day).isLessThan(NOISE_KW);
      assertThat(forecast.errorKw().stream().average().orElseThrow())
          .isBetween(NOISE_KW, 1.6 * NOISE_KW);
    }
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29, 92", "2026-03-30, 96", "2026-10-25, 100", "2026-10-26, 96"})
  void peopleKeepToTheWallClockWhenItChanges(String date, int slots) {
    day = Examples.day(date);
    GridForecast forecast = atTheGate();
    assertThat(forecast.kw().size()).isEqualTo(slots);
    assertThat(meanErrorKw(forecast)).isLessThan(NOISE_KW);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-12-25", "2026-04-03", "2026-04-06", "2019-04-22", "2049-04-19"})
  void aUsualHolidayIsLikeASunday(String date) {
    day = Examples.day(date);
    daysOff = Set.of(day.date());
    assertThat(meanErrorKw(atTheGate())).isLessThan(NOISE_KW);
  }

  @Test
  void soIsOneThatTheUserNames() {
    daysOff = Set.of(DAY.date());
    assertThat(meanErrorKw(atTheGate())).isGreaterThan(3 * NOISE_KW);
    holidays = new Holidays(daysOff);
    assertThat(meanErrorKw(atTheGate())).isLessThan(NOISE_KW);
  }

  @Test
  void aLoadMayBeNegative() {
    pvKw = 1500;
    GridForecast forecast = atTheGate();
    assertThat(forecast.kw().get(48)).isNegative();
    assertThat(meanErrorKw(forecast)).isLessThan(3 * NOISE_KW);
  }

  @ParameterizedTest
  @CsvSource({"12, -1000", "40, -1000", "240, -1000", "60, 14", "200, 100"})
  void aNeighboursLoadCountsForAsLongAsItIsSwitchedOn(int fromHoursAgo, int untilHoursAgo) {
    disturbanceKw =
        time -> hoursAgo(time) <= fromHoursAgo && hoursAgo(time) > untilHoursAgo ? 300 : 0;
    assertThat(meanErrorKw(atTheGate())).isLessThan(2.5 * NOISE_KW);
  }

  @Test
  void aSwitchoverOfTodayWidensTheError() {
    disturbanceKw = time -> hoursAgo(time) <= 12 ? 300 : 0;
    assertThat(atTheGate().errorKw().get(40)).isGreaterThan(5 * NOISE_KW);
  }

  @Test
  void duringTheDayItFollowsTheLastReadingsAndIsSurerOfTheNextHour() {
    GridForecast before = atTheGate();
    disturbanceKw = time -> time.isBefore(DAY.slotStart(32)) ? 0 : 25;
    GridForecast during = forecastAt(DAY.slotStart(48));
    assertThat(during.kw().get(49) - before.kw().get(49)).isBetween(12.0, 30.0);
    assertThat(during.errorKw().get(49)).isLessThan(0.8 * before.errorKw().get(49));
  }

  @Test
  void frozenAbsurdAndMissingSlotsAreToldApartAndSpoilNothing() {
    double[] kw = measuredKw(DAY.slotStart(-24)).values().toArray();
    int last = kw.length - 1;
    kw[last - 2] = 0;
    kw[last - 5] = 65_535;
    Arrays.fill(kw, last - 100, last - 20, 900);
    Arrays.fill(kw, last - 300, last - 200, Double.NaN);
    LoadScreening screening = new LoadScreening(new Series(start(), SlotValues.of(kw)));

    assertThat(
            IntStream.of(0, 2, 5, 50, 250)
                .mapToObj(ago -> screening.at(Slots.plus(start(), last - ago)).name()))
        .containsExactly("GOOD", "ABSURD", "ABSURD", "FROZEN", "MISSING");
    assertThat(
            meanErrorKw(
                GridForecast.of(day, screening.goodKw(), weather(), holidays).orElseThrow()))
        .isLessThan(NOISE_KW);
  }

  @Test
  void itNeedsOneWholeDayAndThenSaysThatItKnowsLittle() {
    days = 1;
    assertThat(GridForecast.of(day, measuredKw(DAY.slotStart(-1)), weather(), holidays)).isEmpty();
    assertThat(forecastAt(DAY.start()).errorKw().get(40)).isGreaterThan(3 * NOISE_KW);
  }

  private GridForecast atTheGate() {
    return forecastAt(day.slotStart(-24));
  }

  private GridForecast forecastAt(Instant now) {
    return GridForecast.of(day, measuredKw(now), weather(), holidays).orElseThrow();
  }

  private double meanErrorKw(GridForecast forecast) {
    return IntStream.range(0, day.slots())
        .mapToDouble(t -> Math.abs(forecast.kw().get(t) - trueKw(day.slotStart(t))))
        .average()
        .orElseThrow();
  }

  private Series measuredKw(Instant until) {
    Random random = new Random(1);
    return new Series(
        start(),
        SlotValues.generate(
            Slots.index(start(), until),
            t -> trueKw(Slots.plus(start(), t)) + NOISE_KW * random.nextGaussian()));
  }

  private double trueKw(Instant time) {
    ZonedDateTime local = time.atZone(day.zone());
    double hour = local.toLocalTime().toSecondOfDay() / 3600.0;
    boolean works = local.getDayOfWeek().getValue() <= 5 && !daysOff.contains(local.toLocalDate());
    return 400
        + 200 * Math.exp(-Math.pow(hour - 18, 2) / 4)
        + (works && hour >= 7 && hour < 17 ? 120 : 0)
        + 12 * (16 - outdoorC(time))
        - pvKw * ghi(time) / 1000
        + disturbanceKw.applyAsDouble(time);
  }

  private Weather weather() {
    int slots = Slots.index(start(), day.end());
    return new Weather(
        start(),
        SlotValues.generate(slots, t -> outdoorC(Slots.plus(start(), t))),
        SlotValues.generate(slots, t -> ghi(Slots.plus(start(), t))));
  }

  private static double outdoorC(Instant time) {
    double days = time.getEpochSecond() / 86_400.0;
    return 4
        + 4 * Math.sin(days / 1.7)
        + 3 * Math.sin(days / 0.6)
        - 2 * Math.cos(2 * Math.PI * days);
  }

  private static double ghi(Instant time) {
    double days = time.getEpochSecond() / 86_400.0;
    return Math.max(-Math.cos(2 * Math.PI * days), 0) * (650 + 150 * Math.sin(days * 2.1));
  }

  private double hoursAgo(Instant time) {
    return -Slots.index(day.start(), time) * Slots.HOURS;
  }

  private Instant start() {
    return day.plusDays(-days).start();
  }
}
