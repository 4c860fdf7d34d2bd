package io.flexpool.simulator.study;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.control.Command;
import io.flexpool.flexibility.Agenda;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ripple control, as utilities run it: each day the same two hours, without a model or a guard.
 * Eight groups start and are released a quarter of an hour apart. Against a peak or high prices it
 * blocks; for PV it boosts.
 */
final class RippleOperator implements Operator {
  private static final int SLOTS = Actuator.MAX_BLOCK_SLOTS;
  private static final int GROUPS = 8;

  private final List<Participant> pool;
  private final int direction;
  private final int firstSlot;

  /** The block is laid on the hours in which the demand, by the wall clock, is usually highest. */
  RippleOperator(List<Participant> pool, Scenario scenario, SlotValues demandKw) {
    this.pool = pool;
    this.direction = scenario.objective() == Scenario.Objective.SELF_CONSUMPTION ? 1 : -1;
    double[] usualKw = new double[24 * Slots.PER_HOUR];
    for (int t = 0; t < demandKw.size(); t++) {
      usualKw[slotOfDay(scenario.firstDay().slotStart(t), scenario.firstDay().zone())] +=
          demandKw.get(t);
    }
    this.firstSlot =
        IntStream.range(0, usualKw.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    first ->
                        IntStream.range(first, first + SLOTS + GROUPS - 1)
                            .mapToDouble(t -> usualKw[t % usualKw.length])
                            .sum()))
            .orElseThrow();
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    return Answer.none(day);
  }

  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    for (int i = 0; i < pool.size(); i++) {
      Participant each = pool.get(i);
      int slot =
          Math.floorMod(slotOfDay(now, day.zone()) - firstSlot - i % GROUPS, 24 * Slots.PER_HOUR);
      double powerKw =
          direction < 0 ? Math.max(each.building.minPowerKw(), 0) : each.building.maxPowerKw();
      each.override = slot < SLOTS && each.online ? new Command.Track(powerKw, direction) : null;
      each.homeResult.activations += slot == 0 ? 1 : 0;
    }
  }

  private static int slotOfDay(Instant time, ZoneId zone) {
    return LocalTime.ofInstant(time, zone).toSecondOfDay() / Slots.SECONDS;
  }
}
