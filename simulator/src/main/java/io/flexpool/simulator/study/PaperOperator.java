package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Request;
import io.flexpool.message.Activation;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Planner;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The paper as written: each day planned alone, and shared by each asset's mean flexibility. */
record PaperOperator(StudyPool gateways, int durationSlots) implements Operator {
  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    Request request = agenda.objective();
    Map<String, Flexibility> offered = new LinkedHashMap<>();
    gateways.onlineOffers(day).forEach(offer -> offered.put(offer.asset(), offer.flexibility()));
    Plan plan =
        ((Outcome.Planned) Planner.plan(List.copyOf(offered.values()), request, Study.PLANNING))
            .plan();
    ToDoubleFunction<Assignment> weight =
        each -> {
          Envelope envelope = Objects.requireNonNull(offered.get(each.asset())).envelopes().get(0);
          return envelope.upKw().absoluteKwh() + envelope.downKw().absoluteKwh();
        };
    double[] totalWeight = new double[day.slots()];
    for (Assignment each : plan.activations()) {
      double own = weight.applyAsDouble(each);
      IntStream.range(0, slots(each, day)).forEach(i -> totalWeight[each.startSlot() + i] += own);
    }
    for (Assignment each : plan.activations()) {
      int start = each.startSlot();
      double own = weight.applyAsDouble(each);
      SlotValues offsetsKw =
          SlotValues.generate(
              slots(each, day),
              i -> plan.committedKw().get(start + i) * own / totalWeight[start + i]);
      Activation activation =
          new Activation(
              day.slotStart(start),
              offsetsKw,
              Objects.requireNonNull(offered.get(each.asset()))
                  .baselineKw()
                  .window(start, offsetsKw.size()));
      gateways.ledger.book(
          day,
          new Revision(
              List.of(), List.of(new Booking(each.asset(), activation, activation.end(), 0))));
    }
    return new Answer(plan.committedKw(), plan.committedKw());
  }

  private int slots(Assignment activation, LocalDay day) {
    return Math.min(durationSlots, day.slots() - activation.startSlot());
  }
}
