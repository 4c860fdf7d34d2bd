package io.flexpool.service.load;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.message.Messages;
import io.flexpool.mqtt.Message;
import io.flexpool.planner.load.LoadReading;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.service.RateLimit;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.storage.LoadDay;
import io.flexpool.service.storage.LoadId;
import io.flexpool.service.storage.LoadRows;
import io.flexpool.service.storage.LoadState;
import io.flexpool.service.storage.LoadStates;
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
import org.jspecify.annotations.Nullable;

/** Takes a load, as readings or as a file of history. It works in the caller's transaction. */
@Singleton
public class LoadIntake {
  /** Readings are kept this long. Their slots stay. */
  public static final Duration READINGS_KEPT = Duration.ofDays(7);

  public static final int MAX_READINGS = 1000;

  /** Calls or messages for one load. */
  private static final int PER_HOUR = 7200;

  /** {@code feedback} is to be sent once the transaction has ended. */
  public record Taken(LoadRows.Irregular irregular, List<Message> feedback) {
    /** Null if the homes are told nothing new. */
    public @Nullable Double level() {
      return feedback.isEmpty()
          ? null
          : Messages.FEEDBACK.decode(feedback.get(0).payload()).level();
    }
  }

  /** One that is older could lack the neighbours with which it makes a slot. */
  private static final Duration MAX_AGE = READINGS_KEPT.minusDays(1);

  static final Duration MAX_CLOCK_LEAD = Duration.ofMinutes(1);

  /** Two of the longest steps. */
  private static final int NEIGHBOUR_SLOTS = 2 * Slots.PER_HOUR + 1;

  private final RateLimit rate = new RateLimit(PER_HOUR);
  private final int retentionDays;
  private final Clock clock;

  LoadIntake(ServiceConfig config, Clock clock) {
    this.retentionDays = config.retentionDays();
    this.clock = clock;
  }

  /** All or none. */
  public Taken take(LoadId load, List<LoadReading> readings) {
    Instant now = clock.instant();
    PoolRow pool = PoolRow.named(load.pool());
    for (int i = 0; i < readings.size(); i++) {
      requireRecent("readings[" + i + "].time", readings.get(i).time(), now);
    }
    List<LoadReading> inOrder =
        readings.stream().sorted(Comparator.comparing(LoadReading::time)).toList();
    Instant first = inOrder.get(0).time();
    Instant end = inOrder.get(inOrder.size() - 1).time().plusSeconds(1);
    LoadState state = LoadStates.lock(load);
    rate.count(load.toString(), now);
    LoadRows.Irregular before = LoadRows.irregular(load, first, end);
    LoadRows.add(load, inOrder);
    LoadRows.Irregular after = LoadRows.irregular(load, first, end);
    List<LoadReading> latest = LoadRows.latestReadings(load, 2);
    LoadStates.saveLatest(
        load,
        latest.get(0),
        Duration.between(latest.get(latest.size() - 1).time(), latest.get(0).time()));
    // Readings that follow one of the present slot change no slot that is over.
    Instant present = Slots.floor(now);
    if (first.isBefore(present)
        || state.latest().filter(known -> !known.time().isBefore(present)).isEmpty()) {
      keepMeans(pool, load, first, end, now);
    }
    return new Taken(
        new LoadRows.Irregular(after.late() - before.late(), after.repeated() - before.repeated()),
        LoadFeedback.answer(pool, state, now));
  }

  /**
   * Its slots take the place of any that are known. Returns how many lie in the time that is kept.
   */
  public long takeHistory(LoadId load, Series loadKw, Optional<Weather> weather) {
    Instant now = clock.instant();
    PoolRow pool = PoolRow.named(load.pool());
    Instant oldest = pool.today(now).day().plusDays(-retentionDays).start();
    Series keptKw = loadKw.window(oldest, Slots.index(oldest, now));
    long slots = keptKw.values().stream().filter(Double::isFinite).count();
    if (slots == 0) {
      throw new BadInputException(
          Fault.WRONG_TIME,
          "the file runs from %s to %s, and has no value of the last %s days"
              .formatted(loadKw.start(), loadKw.end(), retentionDays));
    }
    var unused = LoadStates.lock(load);
    keep(pool, load, keptKw, weather, now);
    return slots;
  }

  /** Works out the slots that the readings of a span can have changed. */
  private static void keepMeans(
      PoolRow pool, LoadId load, Instant first, Instant end, Instant now) {
    Instant start = Slots.floor(first.minus(SlotMeans.LONGEST_STEP));
    int slots = Slots.index(start, end.plus(SlotMeans.LONGEST_STEP)) + 1;
    List<LoadReading> around =
        LoadRows.readings(
            load, Slots.plus(start, -NEIGHBOUR_SLOTS), Slots.plus(start, slots + NEIGHBOUR_SLOTS));
    keep(
        pool,
        load,
        SlotMeans.of(around, start, slots, now),
        Optional.empty(),
        Slots.plus(Slots.floor(now), -NEIGHBOUR_SLOTS));
  }

  /**
   * A change to a slot before {@code past} has the load learned anew. Later ones are taken in with
   * the next slot.
   */
  private static void keep(
      PoolRow pool, LoadId load, Series loadKw, Optional<Weather> weather, Instant past) {
    boolean changesPast = false;
    for (LocalDay day = pool.today(loadKw.start()).day();
        day.start().isBefore(loadKw.end());
        day = day.plusDays(1)) {
      if (loadKw.window(day).values().stream().anyMatch(Double::isFinite)) {
        LoadDay old = LoadRows.of(load, day);
        LoadDay next = weather.map(old::withWeather).orElse(old).withMeasured(loadKw);
        if (!next.equals(old)) {
          LoadRows.save(load, next);
          int slots = Math.max(0, Math.min(Slots.index(day.start(), past), day.slots()));
          changesPast |=
              !next.weather().equals(old.weather())
                  || !next.measuredKw().window(0, slots).equals(old.measuredKw().window(0, slots));
        }
      }
    }
    if (changesPast) {
      LoadStates.markChanged(load);
    }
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
