package io.flexpool.simulator.study;

import io.flexpool.agent.building.Actuator;
import io.flexpool.flexibility.Agenda;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.ClockSpan;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ripple control, as utilities run it: each day the same times, without a model or a guard. Against
 * a peak or high prices it blocks; for PV it boosts.
 */
final class RippleOperator implements Operator {
  private static final int SLOTS = Actuator.MAX_BLOCK_SLOTS;

  private final List<Participant> pool;
  private final int direction;
  private final RippleSchedule schedule;

  RippleOperator(
      List<Participant> pool, Scenario scenario, RippleSchedule given, SlotValues demandKw) {
    this.pool = pool;
    this.direction = scenario.objective() == Scenario.Objective.SELF_CONSUMPTION ? 1 : -1;
    this.schedule =
        given.times().isEmpty()
            ? new RippleSchedule(
                List.of(List.of(busiest(scenario, demandKw, given.groups()))), given.groups())
            : given;
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    return Answer.none(day);
  }

  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    for (int i = 0; i < pool.size(); i++) {
      pool.get(i)
          .overrule(schedule.blocks(i, LocalTime.ofInstant(now, day.zone())) ? direction : 0);
    }
  }

  /**
   * The first group's block, such that all groups' lie where the demand, by the wall clock, is
   * usually highest.
   */
  private static ClockSpan busiest(Scenario scenario, SlotValues demandKw, int groups) {
    double[] usualKw = new double[24 * Slots.PER_HOUR];
    for (int t = 0; t < demandKw.size(); t++) {
      usualKw[
              LocalTime.ofInstant(scenario.firstDay().slotStart(t), scenario.firstDay().zone())
                      .toSecondOfDay()
                  / Slots.SECONDS] +=
          demandKw.get(t);
    }
    long firstSlot =
        IntStream.range(0, usualKw.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    first ->
                        IntStream.range(first, first + SLOTS + groups - 1)
                            .mapToDouble(t -> usualKw[t % usualKw.length])
                            .sum()))
            .orElseThrow();
    LocalTime from = LocalTime.ofSecondOfDay(firstSlot * Slots.SECONDS);
    return new ClockSpan(from, from.plusSeconds((long) SLOTS * Slots.SECONDS));
  }
}
