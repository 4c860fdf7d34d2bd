package io.flexpool.service.grid.contract;

import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.protocols.openadr.ReportRequest;
import io.flexpool.protocols.openadr.Reports;
import io.flexpool.series.SlotValues;
import io.flexpool.service.delivery.Delivery;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.PlannerSetup;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What grid operators are told of a pool. */
@Singleton
public class PoolFigures {
  private final Pools pools;
  private final PlannerSetup setup;
  private final Clock clock;
  private final GatewayAvailability availability;

  PoolFigures(Pools pools, PlannerSetup setup, Clock clock, GatewayAvailability availability) {
    this.pools = pools;
    this.setup = setup;
    this.clock = clock;
    this.availability = availability;
  }

  public Figures of(PoolRow pool) {
    return new Figures(pool);
  }

  /** The first slot that a plan made now can still change. */
  public int openSlot(PoolDay day) {
    return cycle(day).openSlot(day.day());
  }

  private PoolCycle cycle(PoolDay day) {
    return setup.cycle(pools.current(day.pool()).ledger(), clock.instant());
  }

  /** Reads each day once. All that rests on the homes' offers is NaN for a day without any. */
  public final class Figures implements Reports.Figures {
    private final PoolRow pool;
    private final Map<List<Object>, SlotValues> known = new HashMap<>();

    private Figures(PoolRow pool) {
      this.pool = pool;
    }

    @Override
    public double kw(ReportRequest.Figure figure, Instant slot) {
      PoolDay day = pool.today(slot);
      return kw(figure, day).get(Slots.index(day.day().start(), slot));
    }

    /** Of all that the pool's meters see. */
    public SlotValues baselineKw(PoolDay day) {
      return kw(ReportRequest.Figure.BASELINE, day);
    }

    public SlotValues kw(ReportRequest.Figure figure, PoolDay day) {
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
        case BASELINE -> cycle(day).wholePoolKw(day.day());
        case FORECAST -> {
          SlotValues baselineKw = cycle(day).wholePoolKw(day.day());
          SlotValues plannedKw =
              PlanRow.inForce(day).map(PlanRow::committedKw).orElse(baselineKw.map(kw -> 0));
          yield SlotValues.generate(baselineKw.size(), t -> baselineKw.get(t) + plannedKw.get(t));
        }
        case SHEDDABLE -> availability.band(day).downKw().map(Math::abs);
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
