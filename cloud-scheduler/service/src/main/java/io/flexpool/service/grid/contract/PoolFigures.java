package io.flexpool.service.grid.contract;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.protocols.openadr.ReportRequest;
import io.flexpool.protocols.openadr.Reports;
import io.flexpool.series.SlotValues;
import io.flexpool.service.gateways.GatewayAvailability;
import io.flexpool.service.operation.rules.PlannerSetup;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OfferRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.SlotReportRow;
import io.flexpool.service.storage.StationRows;
import io.flexpool.time.Slots;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What grid operators are told of a pool, or of the station that their contract names. */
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

  public Figures of(Contract contract) {
    return new Figures(contract.pool(), Optional.ofNullable(contract.settings().station()));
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
    private final Optional<String> station;
    private final Map<List<Object>, SlotValues> known = new HashMap<>();

    private Figures(PoolRow pool, Optional<String> station) {
      this.pool = pool;
      this.station = station;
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
        case MEASURED -> measured(day, SlotReportRow.Measured::powerKw);
        case EFFECT -> measured(day, SlotReportRow.Measured::netKw);
        case BASELINE -> homesKw(day);
        case FORECAST -> {
          SlotValues baselineKw = homesKw(day);
          SlotValues plannedKw = plannedKw(day);
          yield SlotValues.generate(baselineKw.size(), t -> baselineKw.get(t) + plannedKw.get(t));
        }
        case SHEDDABLE -> availability.band(day, members()).downKw().map(Math::abs);
      };
    }

    private SlotValues homesKw(PoolDay day) {
      return station
          .map(
              id ->
                  cycle(day)
                      .brief(day.day(), Agenda.nothing(day.day().slots()))
                      .station(id)
                      .homesKw())
          .orElseGet(() -> cycle(day).wholePoolKw(day.day()));
    }

    /** A plan keeps no commitment for a station that no request names, so its bookings stand in. */
    private SlotValues plannedKw(PoolDay day) {
      return members()
          .map(
              assets ->
                  Delivered.scheduledKw(
                      day.day(),
                      ActivationRow.bookings(day).stream()
                          .filter(booking -> assets.contains(booking.asset()))
                          .toList()))
          .or(() -> PlanRow.inForce(day).map(PlanRow::committedKw))
          .orElseGet(() -> SlotValues.constant(day.day().slots(), 0));
    }

    private SlotValues measured(
        PoolDay day, Function<SlotReportRow.Measured, @Nullable Double> figure) {
      Map<Integer, SlotReportRow.Measured> slots = SlotReportRow.measured(day, members());
      return SlotValues.generate(
          day.day().slots(), t -> Optional.ofNullable(slots.get(t)).map(figure).orElse(Double.NaN));
    }

    private Optional<Set<String>> members() {
      return station.map(id -> StationRows.members(pool.id).getOrDefault(id, Set.of()));
    }
  }
}
