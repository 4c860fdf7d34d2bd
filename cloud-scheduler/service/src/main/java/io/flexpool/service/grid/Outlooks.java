package io.flexpool.service.grid;

import io.flexpool.protocols.openadr.ReportRequest;
import io.flexpool.protocols.openadr.Reports;
import io.flexpool.series.SlotValues;
import io.flexpool.service.cycle.DayPlanner;
import io.flexpool.service.cycle.Presence;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What grid operators are told of a pool. */
@Singleton
class Outlooks {
  private final DayPlanner planner;
  private final Presence presence;

  Outlooks(DayPlanner planner, Presence presence) {
    this.planner = planner;
    this.presence = presence;
  }

  Outlook of(PoolRow pool) {
    return new Outlook(pool);
  }

  int openSlot(PoolDay day) {
    return planner.openSlot(day);
  }

  /** Reads each day once. All that rests on the homes' offers is NaN for a day without any. */
  final class Outlook implements Reports.Figures {
    private final PoolRow pool;
    private final Map<List<Object>, SlotValues> known = new HashMap<>();

    private Outlook(PoolRow pool) {
      this.pool = pool;
    }

    @Override
    public double kw(ReportRequest.Figure figure, Instant slot) {
      PoolDay day = pool.today(slot);
      return kw(figure, day).get(Slots.index(day.day().start(), slot));
    }

    /** Of all that the pool's meters see. */
    SlotValues baselineKw(PoolDay day) {
      return kw(ReportRequest.Figure.BASELINE, day);
    }

    SlotValues kw(ReportRequest.Figure figure, PoolDay day) {
      return known.computeIfAbsent(
          List.of(figure, day.date()),
          unused ->
              figure != ReportRequest.Figure.MEASURED && OfferRow.countOf(day) == 0
                  ? SlotValues.constant(day.day().slots(), Double.NaN)
                  : read(figure, day));
    }

    private SlotValues read(ReportRequest.Figure figure, PoolDay day) {
      return switch (figure) {
        case MEASURED -> measured(day, Delivery.Slot::measuredKw);
        case EFFECT -> measured(day, Delivery.Slot::netEffectKw);
        case BASELINE -> planner.wholePoolKw(pool, day);
        case FORECAST -> {
          SlotValues baselineKw = planner.wholePoolKw(pool, day);
          SlotValues plannedKw =
              PlanRow.inForce(day)
                  .map(PlanRow.Summary::committedKw)
                  .orElse(baselineKw.map(kw -> 0));
          yield SlotValues.generate(baselineKw.size(), t -> baselineKw.get(t) + plannedKw.get(t));
        }
        case SHEDDABLE -> presence.band(day, OfferRow.offers(day)).downKw().map(Math::abs);
      };
    }

    private static SlotValues measured(
        PoolDay day, Function<Delivery.Slot, @Nullable Double> figure) {
      return SlotValues.of(
          Delivery.of(day).slots().stream()
              .mapToDouble(slot -> Objects.requireNonNullElse(figure.apply(slot), Double.NaN))
              .toArray());
    }
  }
}
