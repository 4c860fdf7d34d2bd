package io.flexpool.testing;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Valid messages to start a test from. */
public final class Examples {
  public static final ZoneId ZURICH = ZoneId.of("Europe/Zurich");
  public static final LocalDay DAY = day("2026-01-22");

  private Examples() {}

  public static LocalDay day(String date) {
    return new LocalDay(LocalDate.parse(date), ZURICH);
  }

  /** A baseline of 2 kW, with 1 kW down and 1.5 kW up for three hours from any start. */
  public static Offer offer(String asset, LocalDay day) {
    int slots = day.slots();
    Envelope envelope =
        new Envelope(12, SlotValues.constant(slots, -1), SlotValues.constant(slots, 1.5));
    return new Offer(
        day,
        day.start().minus(Duration.ofHours(12)),
        0.5,
        8,
        new Flexibility(asset, SlotValues.constant(slots, 2), List.of(envelope)));
  }

  public static Forecast forecast(LocalDay day) {
    Weather weather =
        new Weather(day.slotStart(-96), SlotValues.constant(292, 2), SlotValues.constant(292, 0));
    return new Forecast(day, day.slotStart(-48), day.slotStart(-24), weather);
  }

  /** {@code kw} in the slots from {@code from} up to {@code to}, and zero in the others. */
  public static SlotValues block(int slots, int from, int to, double kw) {
    return SlotValues.generate(slots, slot -> slot >= from && slot < to ? kw : 0);
  }

  public static String powerCsv(Instant start, SlotValues kw) {
    return IntStream.range(0, kw.size())
        .mapToObj(
            slot -> Slots.plus(start, slot).atZone(ZURICH).toOffsetDateTime() + "," + kw.get(slot))
        .collect(Collectors.joining("\n", "time,kw\n", "\n"));
  }
}
