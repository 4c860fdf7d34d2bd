package io.flexpool.agent.internal.emulator;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** A house with radiators, a modulating heat pump under room control, and a hot-water tank. */
final class DeskHouse {
  static final double MAX_POWER_KW = 3;

  private static final double HEATED_C = 21;
  private static final double COOLED_C = 23;
  private static final double BOOST_K = 2;
  private static final double COP = 3.5;
  private static final double STANDBY_KW = 0.02;
  private static final double LOSS_KW_PER_K = 0.2;
  private static final double GAINS_KW = 0.5;
  private static final double ROOM_KWH_PER_K = 8;
  private static final double RADIATOR_HOURS = 0.4;

  /** The controller adds this much power for each kelvin that the room is off. */
  private static final double CONTROL_KW_PER_K = 0.6;

  /** The outdoor temperature swings by this much over a day, and by as much over some days. */
  private static final double SWING_K = 2;

  /** The tank cools by itself, and is reheated between these two, about once a day. */
  private static final double TANK_LOW_C = 43;

  private static final double TANK_HIGH_C = 52;
  private static final double TANK_K_PER_HOUR = 0.4;
  private static final double TANK_KWH_PER_K = 0.1;
  private static final double HOT_WATER_KW = 2;

  /** Longer steps would be too coarse for the radiators. */
  private static final Duration STEP = Duration.ofMinutes(1);

  /** What the compressor works for. */
  enum Work {
    NONE,
    HEATING,
    COOLING,
    HOT_WATER
  }

  private final double meanOutdoorC;
  private final boolean cools;
  private Instant now;
  private double roomC;
  private double emittedKw;
  private double tankC = TANK_HIGH_C;
  private boolean reheating;
  private double compressorKw;

  DeskHouse(Instant start, double meanOutdoorC, boolean cools) {
    this.now = start;
    this.meanOutdoorC = meanOutdoorC;
    this.cools = cools;
    this.roomC = cools ? COOLED_C : HEATED_C;
    this.emittedKw = LOSS_KW_PER_K * (roomC - outdoorC(start)) - GAINS_KW;
    step(0, Inputs.NONE);
  }

  double outdoorC(Instant time) {
    double days = time.getEpochSecond() / 86_400.0;
    return meanOutdoorC + SWING_K * (Math.sin(days) - Math.cos(2 * Math.PI * (days - 1.0 / 8)));
  }

  double outdoorC() {
    return outdoorC(now);
  }

  double roomC() {
    return roomC;
  }

  double tankC() {
    return tankC;
  }

  double powerKw() {
    return STANDBY_KW + compressorKw;
  }

  Work work() {
    return compressorKw <= 0
        ? Work.NONE
        : reheating ? Work.HOT_WATER : cools ? Work.COOLING : Work.HEATING;
  }

  /** What it draws for the room when that is at its setpoint. */
  double steadyKw() {
    return (LOSS_KW_PER_K * ((cools ? COOLED_C : HEATED_C) - outdoorC()) - GAINS_KW)
        / (cools ? -COP : COP);
  }

  void runUntil(Instant end, Inputs inputs) {
    while (now.isBefore(end)) {
      Instant next = Collections.min(List.of(now.plus(STEP), end));
      step(Duration.between(now, next).toNanos() / 3.6e12, inputs);
      now = next;
    }
  }

  private void step(double hours, Inputs inputs) {
    double tooColdK = (cools ? COOLED_C : HEATED_C) + inputs.shiftK() - roomC;
    double neededKw =
        steadyKw()
            + CONTROL_KW_PER_K
                * ((cools ? -tooColdK : tooColdK) + (inputs.sgReady() > 0 ? BOOST_K : 0));
    reheating = tankC < (reheating ? TANK_HIGH_C : TANK_LOW_C);
    double mostKw = inputs.sgReady() < 0 ? 0 : Math.min(MAX_POWER_KW - STANDBY_KW, inputs.mostKw());
    compressorKw =
        Math.max(
            0, Math.min(reheating ? HOT_WATER_KW : Math.max(neededKw, inputs.leastKw()), mostKw));
    double heatKw = reheating ? 0 : (cools ? -COP : COP) * compressorKw;
    tankC += hours * ((reheating ? compressorKw / TANK_KWH_PER_K : 0) - TANK_K_PER_HOUR);
    emittedKw += (heatKw - emittedKw) * hours / RADIATOR_HOURS;
    roomC += (emittedKw + GAINS_KW - LOSS_KW_PER_K * (roomC - outdoorC())) * hours / ROOM_KWH_PER_K;
  }
}
