package io.flexpool.service.cycle;

import io.flexpool.message.Activation;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.planner.Plan;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.OutboxRow;
import io.flexpool.service.storage.PoolDay;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Puts a plan in force, and queues setpoints for every asset that it concerns. */
record Commitment(PoolDay day, Instant now) {
  void replaceWith(Plan plan, List<Offer> offers) {
    // Assets of the plan before are told too, so that those no longer needed are released.
    Set<String> concerned = new TreeSet<>();
    for (ActivationRow replaced : ActivationRow.of(day)) {
      concerned.add(replaced.asset);
      replaced.delete();
    }
    Map<String, Offer> offerOf =
        offers.stream().collect(Collectors.toMap(Offer::asset, offer -> offer));
    for (Assignment assignment : plan.activations()) {
      Offer offer = Objects.requireNonNull(offerOf.get(assignment.asset()));
      SlotValues baselineKw =
          offer
              .flexibility()
              .baselineKw()
              .window(assignment.startSlot(), assignment.offsetsKw().size());
      Activation activation =
          new Activation(
              day.day().slotStart(assignment.startSlot()), assignment.offsetsKw(), baselineKw);
      new ActivationRow(day, offer.asset(), activation, offer.recoverySlots()).persist();
      concerned.add(offer.asset());
    }
    queueSetpoints(concerned);
  }

  private void queueSetpoints(Set<String> assets) {
    LocalDate today = LocalDate.ofInstant(now, day.day().zone());
    Map<String, List<Activation>> open =
        ActivationRow.between(day.pool(), today, today.plusYears(1)).stream()
            .filter(row -> row.activation().end().isAfter(now))
            .collect(
                Collectors.groupingBy(
                    row -> row.asset,
                    Collectors.mapping(ActivationRow::activation, Collectors.toList())));
    long revision = OutboxRow.nextRevision(now);
    for (String asset : assets) {
      Setpoints setpoints =
          new Setpoints(asset, revision, now, open.getOrDefault(asset, List.of()));
      String topic = new Topic(day.pool(), asset, Topic.Kind.SETPOINTS).name();
      OutboxRow.put(topic, topic, revision, Messages.SETPOINTS.write(setpoints), day.day().end());
    }
  }
}
