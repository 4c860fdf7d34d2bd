package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;

/**
 * A rule for prices that needs no model of a home. It lowers in an hour that is dear beside those
 * around it, and raises in a cheap one, while the room is clear of its limit.
 */
final class RuleOperator implements Operator {
  private static final int HOURS_BEFORE = 3;
  private static final int HOURS_AFTER = 6;

  /** An hour is dear or cheap if its price lies this share from their mean. */
  private static final double THRESHOLD = 0.08;

  private static final double RAISE_K = 1;
  private static final double ROOM_BELOW_K = 0.5;
  private static final double ROOM_ABOVE_K = 0.7;

  private final List<Participant> pool;
  private final Instant origin;
  private final SlotValues perKwh;

  RuleOperator(List<Participant> pool, Scenario scenario, SlotValues perKwh) {
    this.pool = pool;
    this.origin = scenario.firstDay().start();
    this.perKwh = perKwh;
    pool.forEach(each -> each.asset.limitTemperatureOffset(RAISE_K));
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    return Answer.none(day);
  }

  @Override
  public void beforeStep(LocalDay day, Instant now) {
    int direction = direction(Slots.index(origin, now) / Slots.PER_HOUR);
    LocalTime time = LocalTime.ofInstant(now, day.zone());
    int step = (int) Duration.between(origin, now).dividedBy(House.STEP);
    for (Participant each : pool) {
      double roomC = each.agent.lastReading().indoorC();
      // The rule is told the room's own course, where comfort is a distance from that. It cannot
      // tell when a night's lower limit ends, so it keeps to the day's.
      double ownC = each.homeResult.twin.roomC[step];
      boolean clear =
          direction < 0
              ? roomC - Math.max(each.building.minC(time, ownC), each.building.comfort().minC())
                  >= ROOM_BELOW_K
              : each.building.maxC(time, ownC) - roomC >= ROOM_ABOVE_K;
      each.overrule(clear ? direction : 0);
    }
  }

  private int direction(int hour) {
    double around = meanPrice(hour - HOURS_BEFORE, hour + HOURS_AFTER + 1);
    double dearer = meanPrice(hour, hour + 1) - around;
    return Math.abs(dearer) > THRESHOLD * Math.abs(around) ? (dearer > 0 ? -1 : 1) : 0;
  }

  private double meanPrice(int fromHour, int untilHour) {
    return perKwh
        .window(fromHour * Slots.PER_HOUR, (untilHour - fromHour) * Slots.PER_HOUR)
        .stream()
        .filter(Double::isFinite)
        .average()
        .orElseThrow();
  }
}
