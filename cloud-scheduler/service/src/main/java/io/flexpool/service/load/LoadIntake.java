package io.flexpool.service.load;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadReading;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Takes the grid's load, as readings or as a file of history. It works in the caller's transaction.
 */
@Singleton
public class LoadIntake {
  /** Readings are kept this long. Their slots stay. */
  public static final Duration READINGS_KEPT = Duration.ofDays(7);

  /** One that is older could lack the neighbours with which it makes a slot. */
  private static final Duration MAX_AGE = READINGS_KEPT.minusDays(1);

  private static final Duration MAX_CLOCK_LEAD = Duration.ofMinutes(1);

  /** Two of the longest steps. */
  private static final int NEIGHBOUR_SLOTS = 2 * Slots.PER_HOUR + 1;

  private final int retentionDays;
  private final Clock clock;

  LoadIntake(ServiceConfig config, Clock clock) {
    this.retentionDays = config.retentionDays();
    this.clock = clock;
  }

  /** All or none. Returns how many of them were late, or known already. */
  public LoadRows.Irregular take(PoolRow pool, List<LoadReading> readings) {
    Instant now = clock.instant();
    for (int i = 0; i < readings.size(); i++) {
      requireRecent("readings[" + i + "].time", readings.get(i).time(), now);
    }
    List<LoadReading> inOrder =
        readings.stream().sorted(Comparator.comparing(LoadReading::time)).toList();
    Instant first = inOrder.get(0).time();
    Instant end = inOrder.get(inOrder.size() - 1).time().plusSeconds(1);
    LoadRows.lock(pool.id);
    LoadRows.Irregular before = LoadRows.irregular(pool.id, first, end);
    LoadRows.add(pool.id, inOrder);
    LoadRows.Irregular after = LoadRows.irregular(pool.id, first, end);

    // The slots that these can have changed, and the readings that make those slots.
    Instant start = Slots.floor(first.minus(SlotMeans.LONGEST_STEP));
    int slots = Slots.index(start, end.plus(SlotMeans.LONGEST_STEP)) + 1;
    List<LoadReading> around =
        LoadRows.readings(
            pool.id,
            Slots.plus(start, -NEIGHBOUR_SLOTS),
            Slots.plus(start, slots + NEIGHBOUR_SLOTS));
    var unused = keep(pool, SlotMeans.of(around, start, slots, now), Optional.empty());
    return new LoadRows.Irregular(
        after.late() - before.late(), after.repeated() - before.repeated());
  }

  /**
   * Its slots take the place of any that are known. Returns how many lie in the time that is kept.
   */
  public long takeHistory(PoolRow pool, Series loadKw, Optional<Weather> weather) {
    Instant now = clock.instant();
    Instant oldest = pool.today(now).day().plusDays(-retentionDays).start();
    LoadRows.lock(pool.id);
    long slots = keep(pool, loadKw.window(oldest, Slots.index(oldest, now)), weather);
    if (slots == 0) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "the file runs from %s to %s, and has no value of the last %s days"
              .formatted(loadKw.start(), loadKw.end(), retentionDays));
    }
    return slots;
  }

  private static long keep(PoolRow pool, Series loadKw, Optional<Weather> weather) {
    for (LocalDay day = pool.today(loadKw.start()).day();
        day.start().isBefore(loadKw.end());
        day = day.plusDays(1)) {
      if (loadKw.window(day).values().stream().anyMatch(Double::isFinite)) {
        LoadDay old = LoadRows.of(pool.id, day);
        LoadDay next = weather.map(old::withWeather).orElse(old).withMeasured(loadKw);
        if (!next.equals(old)) {
          LoadRows.save(pool.id, next);
          LoadRows.markChanged(pool.id);
        }
      }
    }
    return loadKw.values().stream().filter(Double::isFinite).count();
  }

  private static void requireRecent(String field, Instant time, Instant now) {
    if (time.isAfter(now.plus(MAX_CLOCK_LEAD))) {
      throw new BadInputException(
          Fault.WRONG_TIME, field + " is " + time + ", in the future; check the meter's clock");
    }
    if (time.isBefore(now.minus(MAX_AGE))) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          field + " is over " + MAX_AGE.toDays() + " days old; send history as a file");
    }
  }
}
