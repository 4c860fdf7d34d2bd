package io.flexpool.service.cycle;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which of a day's slots are still open to each asset, given the time and the days around it. */
final class Availability {
  private final LocalDay day;
  private final int firstOpenSlot;
  private final Map<String, Instant> restedAt = new HashMap<>();
  private final Map<String, Instant> neededAt = new HashMap<>();

  /** {@code nearby} is in order of start. */
  Availability(LocalDay day, Instant earliestStart, List<ActivationRow> nearby) {
    this.day = day;
    this.firstOpenSlot = Slots.index(day.start(), earliestStart.minusNanos(1)) + 1;
    for (ActivationRow row : nearby) {
      if (row.day.isBefore(day.date())) {
        restedAt.put(row.asset, row.restedAt);
      } else if (row.day.isAfter(day.date())) {
        neededAt.putIfAbsent(row.asset, row.startAt);
      }
    }
  }

  /** An envelope assumes a building at its baseline, so activations keep a recovery apart. */
  Flexibility restrict(Offer offer) {
    Instant needed = neededAt.get(offer.asset());
    int first =
        Math.max(
            firstOpenSlot,
            Slots.index(day.start(), restedAt.getOrDefault(offer.asset(), day.start())));
    int end =
        needed == null ? day.slots() : Slots.index(day.start(), needed) - offer.recoverySlots();
    return offer.flexibility().between(first, end);
  }

  /** A peak that has already passed must not keep the rest of the day from being cut. */
  Request restrict(Request request) {
    if (request instanceof Request.Peak peak) {
      SlotValues loadKw = peak.loadKw();
      return new Request.Peak(
          SlotValues.generate(
              loadKw.size(),
              t -> t < firstOpenSlot ? Math.min(loadKw.get(t), peak.targetKw()) : loadKw.get(t)),
          peak.targetKw());
    }
    return request;
  }
}
