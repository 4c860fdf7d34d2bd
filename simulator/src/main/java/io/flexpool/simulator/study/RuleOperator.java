package io.flexpool.simulator.study;

import io.flexpool.agent.history.SlotRecord;
import io.flexpool.flexibility.Agenda;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Arrays;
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

  /**
   * Where comfort is a distance from the room's own course, that course is its mean of about so
   * many days at this time.
   */
  private static final int USUAL_DAYS = 7;

  private final List<Participant> pool;
  private final Instant origin;
  private final SlotValues perKwh;

  /** By home and slot of the day. */
  private final double[][] usualC;

  RuleOperator(List<Participant> pool, Scenario scenario, SlotValues perKwh) {
    this.pool = pool;
    this.origin = scenario.firstDay().start();
    this.perKwh = perKwh;
    this.usualC = new double[pool.size()][24 * Slots.PER_HOUR];
    for (int i = 0; i < pool.size(); i++) {
      Arrays.fill(usualC[i], Double.NaN);
      pool.get(i).asset.limitTemperatureOffset(RAISE_K);
      for (SlotRecord slot : pool.get(i).agent.recentSlots(USUAL_DAYS)) {
        observe(i, LocalTime.ofInstant(slot.start(), scenario.firstDay().zone()), slot.indoorC());
      }
    }
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    return Answer.none(day);
  }

  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    for (int i = 0; i < pool.size(); i++) {
      observe(i, LocalTime.ofInstant(now, day.zone()), pool.get(i).agent.lastReading().indoorC());
    }
  }

  @Override
  public void beforeStep(LocalDay day, Instant now) {
    int direction = direction(Slots.index(origin, now) / Slots.PER_HOUR);
    LocalTime time = LocalTime.ofInstant(now, day.zone());
    for (int i = 0; i < pool.size(); i++) {
      Participant each = pool.get(i);
      double roomC = each.agent.lastReading().indoorC();
      double ownC = usualC[i][time.toSecondOfDay() / Slots.SECONDS];
      boolean clear =
          direction < 0
              ? roomC - each.building.minC(time, ownC) >= ROOM_BELOW_K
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

  private void observe(int home, LocalTime time, double roomC) {
    int slot = time.toSecondOfDay() / Slots.SECONDS;
    double beforeC = usualC[home][slot];
    if (!Double.isNaN(roomC)) {
      usualC[home][slot] = Double.isNaN(beforeC) ? roomC : beforeC + (roomC - beforeC) / USUAL_DAYS;
    }
  }
}
