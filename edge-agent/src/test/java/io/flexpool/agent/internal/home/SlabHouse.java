package io.flexpool.agent.internal.home;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.HeatPumpState;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.history.History;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A house whose truth tests know: a screed over a room, a controller that makes up for what the
 * screed lacks, a timer, hot water, and a sensor that wanders. It shares no code with the learner.
 */
final class SlabHouse {
  static final LocalDay FIRST = Examples.day("2026-01-05");
  static final double COP = 3.5;
  static final double HOT_WATER_KW = 2;
  private static final double HOURS = 1.0 / 12;
  private static final double LOSS_KW_PER_K = 0.18;
  private static final double SCREED_KW_PER_K = 1.5;
  private static final double SCREED_KWH_PER_K = 3;

  final SteppedClock clock = new SteppedClock(FIRST.start());
  final Agent agent;
  final List<Double> roomsC = new ArrayList<>();
  final List<Double> powersKw = new ArrayList<>();
  final List<Command> commands = new ArrayList<>();
  double colderK;

  /** By what share the heat pump makes more heat for each K that it is milder than 3 °C. */
  double yieldPerK;

  boolean timer;
  boolean obeys = true;
  double frozenC = Double.NaN;
  Instant freezesAt = Instant.MAX;
  double turnedDownK;
  double meterScale = 1;

  /** When the grid operator blocks the heat pump, and whether the gateway has an input for that. */
  Predicate<Instant> blocked = time -> false;

  boolean knowsOfBlocks = true;

  /** Without a signal, the meter shows only this beside the heating. */
  ToDoubleFunction<Instant> unsignalledKw;

  /** Whether the heating rests meanwhile, as behind a three-way valve. */
  boolean displacesHeating;

  private final double roomKwhPerK;
  private final double wanderK;
  Random random = new Random(5);
  private double screedC = 22.7;
  private double roomC = 21;
  private double sensorErrorK;
  private Reading reading = Reading.MISSING;
  private int day;

  SlabHouse(Building building, double roomKwhPerK, double wanderK) {
    this.roomKwhPerK = roomKwhPerK;
    this.wanderK = wanderK;
    this.agent = new Agent(AgentSettings.defaults("slab", building), new History(), clock);
  }

  static Building building(Actuator down, ComfortBand band, ComfortSchedule schedule) {
    return new Building(Building.Kind.HOUSE, band, 3, true, true, down, Actuator.POWER, schedule);
  }

  double kPerKwh() {
    return COP / (roomKwhPerK + SCREED_KWH_PER_K);
  }

  double outdoorC(Instant time) {
    double days = time.getEpochSecond() / 86_400.0;
    return 3 + 2 * Math.sin(2 * Math.PI * days) + 3 * Math.sin(0.8 * days) - colderK;
  }

  /** The offer for the coming day, from a forecast without irradiance. */
  Optional<Offer> offer() {
    LocalDay today = FIRST.plusDays(day);
    Series outdoor =
        new Series(
            today.slotStart(-96), SlotValues.generate(288, t -> outdoorC(today.slotStart(t - 96))));
    agent.onForecast(
        new Forecast(today, today.start(), today.start(), Weather.withoutIrradiance(outdoor)));
    return agent.takeOffer();
  }

  SlabHouse live(int days) {
    for (int i = 0; i < days; i++) {
      offer();
      runDay();
    }
    return this;
  }

  /** Has the heat pump off in these slots of the offer's day. */
  void block(Offer offer, int from, int slots) {
    lower(offer, from, slots, 0);
  }

  /** Leaves it a share of its baseline. */
  void lower(Offer offer, int from, int slots, double share) {
    SlotValues baselineKw = offer.flexibility().baselineKw().window(from, slots);
    agent.onSetpoints(
        new Setpoints(
            "slab",
            day + 1L,
            clock.instant(),
            List.of(
                new Activation(
                    offer.day().slotStart(from),
                    baselineKw.map(kw -> (share - 1) * kw),
                    baselineKw,
                    SlotValues.constant(slots, share == 0 ? -Activation.FULLY : -1)))));
  }

  void runDay() {
    LocalDay today = FIRST.plusDays(day++);
    roomsC.clear();
    powersKw.clear();
    commands.clear();
    for (int step = 0; step < 288; step++) {
      step(step / 12.0, today.date().getDayOfWeek().getValue() > 5);
    }
  }

  /** The last day's mean power over some hours. */
  double meanKw(int fromHour, int toHour) {
    return powersKw.subList(12 * fromHour, 12 * toHour).stream()
        .mapToDouble(kw -> kw)
        .average()
        .orElseThrow();
  }

  private void step(double hour, boolean weekend) {
    if (clock.instant().equals(freezesAt)) {
      frozenC = reading.indoorC();
    }
    Command command = agent.step(reading);
    double outdoorC = outdoorC(clock.instant());
    double steadyKw = LOSS_KW_PER_K * (21 - turnedDownK - outdoorC) - 0.6;
    double wantedKw =
        Math.max(
            0,
            Math.min(
                (steadyKw + 1.5 * (21 - turnedDownK + steadyKw / SCREED_KW_PER_K - screedC)) / COP,
                3));
    double extraKw = unsignalledKw == null ? 0 : unsignalledKw.applyAsDouble(clock.instant());
    boolean hotWater =
        unsignalledKw == null ? hour >= 20 && hour < 20.75 : displacesHeating && extraKw > 0;
    double heatingKw = timer && hour < (weekend ? 7 : 5) ? 0 : wantedKw;
    heatingKw =
        hotWater
            ? 0
            : obeys && command instanceof Command.Track track ? track.powerKw() : heatingKw;
    boolean block = blocked.test(clock.instant());
    heatingKw = block ? 0 : heatingKw;
    double emittedKw = SCREED_KW_PER_K * (screedC - roomC);
    screedC +=
        (COP * (1 + yieldPerK * (outdoorC - 3)) * heatingKw - emittedKw) * HOURS / SCREED_KWH_PER_K;
    roomC += (emittedKw + 0.6 - LOSS_KW_PER_K * (roomC - outdoorC)) * HOURS / roomKwhPerK;
    sensorErrorK = 0.97 * sensorErrorK + 0.243 * wanderK * random.nextGaussian();
    reading =
        new Reading(
            Double.isNaN(frozenC) ? Math.rint(10 * (roomC + sensorErrorK)) / 10 : frozenC,
            outdoorC,
            meterScale * (heatingKw + extraKw),
            null,
            unsignalledKw != null ? Double.NaN : hotWater ? meterScale * HOT_WATER_KW : 0,
            new HeatPumpState(
                false,
                knowsOfBlocks && blocked.test(clock.instant().plusSeconds(300))
                    ? 0
                    : Double.POSITIVE_INFINITY,
                Double.NaN));
    clock.set(clock.instant().plus(Duration.ofMinutes(5)));
    roomsC.add(roomC);
    powersKw.add(reading.meterKw());
    commands.add(command);
  }
}
