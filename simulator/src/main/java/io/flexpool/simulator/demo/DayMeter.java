package io.flexpool.simulator.demo;

import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.Comfort;
import io.flexpool.simulator.house.House;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;

/** Measures a day on the simulated houses themselves, apart from what agents and service say. */
final class DayMeter {
  private final LocalDay day;
  private final double[] steeredKw;
  private final double[] unsteeredKw;
  private long samples;
  private long violations;
  private long causedViolations;
  private double coldestC = Double.POSITIVE_INFINITY;
  private double warmestC = Double.NEGATIVE_INFINITY;

  DayMeter(LocalDay day) {
    this.day = day;
    this.steeredKw = new double[day.slots()];
    this.unsteeredKw = new double[day.slots()];
  }

  /** Books the step that began at {@code start}. */
  void add(Instant start, Member member) {
    int slot = Slots.index(day.start(), start);
    double share = (double) House.STEP.toSeconds() / Slots.SECONDS;
    steeredKw[slot] += share * member.home().powerKw();
    unsteeredKw[slot] += share * member.twin().powerKw();
    double indoorC = member.home().indoorC();
    samples++;
    Comfort comfort =
        Comfort.of(
            member.building(),
            LocalTime.ofInstant(start, day.zone()),
            indoorC,
            member.twin().indoorC());
    violations += comfort == Comfort.KEPT ? 0 : 1;
    causedViolations += comfort == Comfort.LOST_BY_STEERING ? 1 : 0;
    coldestC = Math.min(coldestC, indoorC);
    warmestC = Math.max(warmestC, indoorC);
  }

  SlotValues effectKw() {
    return SlotValues.generate(day.slots(), t -> steeredKw[t] - unsteeredKw[t]);
  }

  SlotValues twinsKw() {
    return SlotValues.of(unsteeredKw);
  }

  Measured result(SlotValues loadKw, SlotValues productionKw) {
    return new Measured(
        loadKw,
        SlotValues.generate(day.slots(), t -> loadKw.get(t) + steeredKw[t] - unsteeredKw[t]),
        productionKw.absoluteKwh(),
        absorbedKwh(unsteeredKw, productionKw),
        absorbedKwh(steeredKw, productionKw),
        samples,
        violations,
        causedViolations,
        coldestC,
        warmestC);
  }

  private static double absorbedKwh(double[] powerKw, SlotValues productionKw) {
    return SlotValues.generate(powerKw.length, t -> Math.min(powerKw[t], productionKw.get(t)))
        .absoluteKwh();
  }

  /** "Baseline" is the twins' day and "actual" that of the steered houses, rebound included. */
  record Measured(
      SlotValues baselineLoadKw,
      SlotValues actualLoadKw,
      double producedKwh,
      double baselineAbsorbedKwh,
      double actualAbsorbedKwh,
      long samples,
      long violations,
      long causedViolations,
      double coldestC,
      double warmestC) {}
}
