package io.flexpool.simulator.study;

import io.flexpool.agent.building.Building;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.Comfort;
import io.flexpool.simulator.house.Home;
import io.flexpool.time.Slots;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** How one home fared against its twin. */
final class HomeResult {

  final Home home;
  final Twin twin;
  long steps;
  long violations;
  long causedViolations;
  double shiftK;
  int activations;
  long feedbackSteps;

  /** Of the offered baseline against the twin, summed over hours. */
  double baselineErrorKwh;

  double offeredKwh;
  double twinKwhWhileOffering;

  /** By slot, as steered; NaN in a recording's gaps, and where only the pool's power is known. */
  final double[] powerKw;

  /** For how many days each reason held. */
  final Map<IdleReason, Integer> idleDays = new EnumMap<>(IdleReason.class);

  HomeResult(Home home, Twin twin) {
    this.home = home;
    this.twin = twin;
    this.powerKw = SlotValues.constant(twin.powerKw.length, Double.NaN).toArray();
  }

  boolean isMetered() {
    return Arrays.stream(powerKw).anyMatch(Double::isFinite);
  }

  double extraKwh() {
    return isMetered()
        ? IntStream.range(0, powerKw.length)
                .mapToDouble(t -> powerKw[t] - twin.powerKw[t])
                .filter(Double::isFinite)
                .sum()
            * Slots.HOURS
        : Double.NaN;
  }

  /** The reason that held on most days; empty if the home was steered. */
  Optional<IdleReason> neverSteered() {
    return activations > 0 || feedbackSteps > 0
        ? Optional.empty()
        : Optional.of(
            idleDays.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(IdleReason.STRATEGY));
  }

  /** Counts the room at the end of a step. */
  void add(int step, LocalTime time, double roomC) {
    double twinC = twin.roomC[step];
    if (Double.isNaN(roomC + twinC)) {
      return;
    }
    Comfort comfort = Comfort.of(home.building(), time, roomC, twinC);
    steps++;
    violations += comfort == Comfort.KEPT ? 0 : 1;
    causedViolations += comfort == Comfort.LOST_BY_STEERING ? 1 : 0;
    shiftK += home.building().kind() == Building.Kind.HOUSE ? roomC - twinC : 0;
  }

  /** Scores a baseline that was offered for the slots from {@code first} on. */
  void addBaseline(int first, SlotValues baselineKw) {
    for (int hour = 0; hour + Slots.PER_HOUR <= baselineKw.size(); hour += Slots.PER_HOUR) {
      double offered = baselineKw.window(hour, Slots.PER_HOUR).stream().sum() * Slots.HOURS;
      double drawn =
          Arrays.stream(twin.powerKw, first + hour, first + hour + Slots.PER_HOUR).sum()
              * Slots.HOURS;
      if (!Double.isNaN(drawn)) {
        baselineErrorKwh += Math.abs(offered - drawn);
        offeredKwh += offered;
        twinKwhWhileOffering += drawn;
      }
    }
  }
}
