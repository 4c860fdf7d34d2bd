package io.flexpool.simulator.study;

import io.flexpool.agent.building.Building;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.planner.diary.Band;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/**
 * The paper's baseline. It plans nothing: in each slot it activates buildings at random until their
 * power range covers the request. One stays active for the duration, or until it leaves its band.
 */
final class GreedyOperator implements Operator {
  private record Day(
      SlotValues wantedKw, Deque<Offer> available, Map<Offer, Integer> activeUntil) {}

  private final StudyPool gateways;
  private final int durationSlots;
  private final Random random;
  private final Map<LocalDay, Day> days = new HashMap<>();

  GreedyOperator(StudyPool gateways, int durationSlots, long seed) {
    this.gateways = gateways;
    this.durationSlots = durationSlots;
    this.random = new Random(seed);
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    Request request = agenda.objective();
    List<Offer> offers = new ArrayList<>(gateways.onlineOffers(day));
    Collections.shuffle(offers, random);
    days.remove(day.plusDays(-2));
    days.put(
        day,
        new Day(
            request.wantedKw(Band.baselineKw(offers, day.slots())),
            new ArrayDeque<>(offers),
            new LinkedHashMap<>()));
    return Answer.none(day);
  }

  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    Day state = Objects.requireNonNull(days.get(day));
    int slot = Slots.index(day.start(), now);
    double wantedKw = state.wantedKw.get(slot);
    ToDoubleFunction<Offer> rangeKw =
        offer -> {
          Building building = gateways.participant(offer.asset()).building;
          return (wantedKw > 0 ? building.maxPowerKw() : building.minPowerKw())
              - offer.flexibility().baselineKw().get(slot);
        };
    state
        .activeUntil
        .entrySet()
        .removeIf(
            active -> {
              Participant participant = gateways.participant(active.getKey().asset());
              return active.getValue() <= slot
                  || participant.building.comfort().isViolatedBy(participant.asset.indoorC());
            });
    double totalKw = state.activeUntil.keySet().stream().mapToDouble(rangeKw).sum();
    while (Math.abs(totalKw) < Math.abs(wantedKw) && !state.available.isEmpty()) {
      Offer next = state.available.remove();
      state.activeUntil.put(next, slot + durationSlots);
      gateways.participant(next.asset()).homeResult.activations++;
      totalKw += rangeKw.applyAsDouble(next);
    }
    double share = totalKw == 0 ? 0 : Math.min(wantedKw / totalKw, 1);
    for (Offer offer : state.activeUntil.keySet()) {
      gateways
          .participant(offer.asset())
          .send(
              List.of(
                  new Activation(
                      now,
                      SlotValues.of(share * rangeKw.applyAsDouble(offer)),
                      offer.flexibility().baselineKw().window(slot, 1))));
    }
  }
}
