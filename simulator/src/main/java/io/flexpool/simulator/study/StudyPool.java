package io.flexpool.simulator.study;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.cycle.InMemoryLedger;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.series.SlotValues;
import io.flexpool.tariff.HomePrices;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A study's homes as the gateways of a pool, with the ledger that the operator plans on. */
final class StudyPool implements InMemoryLedger.Gateways {
  final InMemoryLedger ledger;
  Function<LocalDay, List<StationLoad>> stations = day -> List.of();
  Function<LocalDay, Map<String, HomePrices>> homePrices = day -> Map.of();
  private final Map<String, Participant> participants = new LinkedHashMap<>();

  /** Unless it {@code rotates}, the ledger does not tell who has served lately. */
  StudyPool(List<Participant> pool, boolean rotates, InstantSource time) {
    pool.forEach(each -> participants.put(each.name, each));
    this.ledger =
        new InMemoryLedger(this, time) {
          @Override
          public Map<String, Integer> recentActivations(LocalDay day) {
            return rotates ? super.recentActivations(day) : Map.of();
          }

          @Override
          public List<StationLoad> stations(LocalDay day) {
            return stations.apply(day);
          }

          @Override
          public Map<String, HomePrices> homePrices(LocalDay day) {
            return homePrices.apply(day);
          }
        };
  }

  PoolCycle cycle(Instant now) {
    return new PoolCycle(ledger, Study.PLANNING, now, now);
  }

  Participant participant(String asset) {
    return Objects.requireNonNull(participants.get(asset));
  }

  List<Offer> onlineOffers(LocalDay day) {
    return ledger.offers(day).stream().filter(offer -> isAvailable(offer.asset())).toList();
  }

  /** Counts the activations of a day that is over, and forgets the days before it. */
  void close(LocalDay day) {
    ledger
        .bookings(day, day)
        .forEach(booking -> participant(booking.asset()).homeResult.activations++);
    ledger.forgetBefore(day);
  }

  @Override
  public Collection<String> assets() {
    return participants.keySet();
  }

  @Override
  public boolean isAvailable(String asset) {
    return participant(asset).online;
  }

  /** A recorded home that is in a gap draws nothing, whatever it offered. */
  @Override
  public boolean isRevoked(String asset) {
    return Double.isNaN(participant(asset).powerKw);
  }

  @Override
  public SlotValues reportedKw(String asset, LocalDay day) {
    return participant(asset).reportedKw(day);
  }

  @Override
  public boolean hasEnded(String asset, Activation activation) {
    SlotReport report = participant(asset).lastReport;
    return report != null && report.stopReason() != null && activation.covers(report.start());
  }

  @Override
  public void tell(String asset, List<Activation> open) {
    participant(asset).send(open);
  }
}
