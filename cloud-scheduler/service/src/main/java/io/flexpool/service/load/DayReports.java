package io.flexpool.service.load;

import io.flexpool.message.Activation;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Metering;
import io.flexpool.planner.load.PoolPart;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a pool's homes offered, were to give and have reported on one day. */
final class DayReports {
  private final Metering metering;
  private final Map<String, SlotValues> baselinesKw;
  private final Map<String, List<Booking>> bookings;
  private final Map<String, SlotValues> feedbackMinutes;
  private final LocalDay day;

  /** It holds the reports from a slot on. */
  DayReports(PoolDay day, int firstSlot, List<Booking> booked) {
    this.day = day.day();
    this.metering = SlotReportRow.metering(day, day.day().slotStart(firstSlot));
    this.bookings = booked.stream().collect(Collectors.groupingBy(Booking::asset));
    this.feedbackMinutes = SlotReportRow.feedbackMinutes(day);
    this.baselinesKw =
        bookings.isEmpty() && feedbackMinutes.isEmpty() ? Map.of() : OfferRow.baselinesKw(day);
  }

  /** Those that have reported, or were to give something. */
  Set<String> assets() {
    return Stream.concat(metering.powerKw().keySet().stream(), bookings.keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  PoolPart.Home home(String asset, int slot) {
    Instant start = day.slotStart(slot);
    double bookedKw = 0;
    boolean steered =
        feedbackMinutes.getOrDefault(asset, SlotValues.of()).stream()
            .limit(slot + 1L)
            .anyMatch(minutes -> minutes > 0);
    for (Booking booking : bookings.getOrDefault(asset, List.of())) {
      Activation activation = booking.activation();
      steered |= !activation.start().isAfter(start);
      bookedKw += activation.covers(start) ? activation.offsetKwAt(start) : 0;
    }
    return new PoolPart.Home(
        metering.kw(asset, slot),
        baselinesKw.getOrDefault(asset, SlotValues.of()).getOrMissing(slot),
        bookedKw,
        steered);
  }
}
