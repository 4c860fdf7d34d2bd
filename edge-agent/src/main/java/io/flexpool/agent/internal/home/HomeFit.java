package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Dynamics;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a home from all of its history, steered or not. The response says what steering did to
 * each slot; with that taken out, the slots teach the baseline; and against the baseline, they
 * teach the response.
 */
final class HomeFit {
  static final String NEEDS =
      "indoor and outdoor temperature and power for each hour of the day on at least two days";

  /** Enough runs in one direction to have learned it. */
  static final int ENOUGH_RUNS = 4;

  /** Two days of each hour, as {@link #NEEDS} says. */
  private static final int MIN_SLOTS_PER_HOUR = 2 * Slots.PER_HOUR;

  /** Occupants move their thermostat, so the room follows the last week. */
  private static final double ROOM_HALF_LIFE_DAYS = 7;

  /** Just after steering, water and a waiting tank are reheated faster than the model knows. */
  private static final int UNSETTLED_SLOTS = 6;

  /** A slot counts half if its rebound is this share of the highest power. */
  private static final double DISTURBING_SHARE = 0.04;

  /** What those slots count for. */
  private static final double UNSETTLED_WEIGHT = 0.05;

  /**
   * Before the rebound is learned, it is taken to last this long, and its slots count this little.
   */
  private static final int REBOUND_SLOTS = 6 * Slots.PER_HOUR;

  private static final double REBOUND_WEIGHT = 0.02;

  /**
   * A reading counts half if steering has moved the room by this share of its band, or of a usual
   * one.
   */
  private static final double DISTURBING_SPAN_SHARE = 0.06;

  private static final double USUAL_SPAN_K = 5;

  /** A sensor's step is judged on the last week, since sensors get replaced. */
  private static final int SENSOR_STEP_SLOTS = 7 * WeatherFeatures.SLOTS_PER_DAY;

  /** What steering has shown counts less so many of its errors. */
  private static final double SURE_ERRORS = 1.5;

  private final TrainingData data;
  private final Building building;
  private final int[] sinceSteered;

  HomeFit(TrainingData data, Building building) {
    this.data = data;
    this.building = building;
    this.sinceSteered = data.sinceSteered();
  }

  /**
   * Empty if the history lacks what {@link #NEEDS} says.
   *
   * @param before the last fit, which spares this one its first rounds
   * @param priorOf turns what is believed of any such home into what is believed of this one
   */
  Optional<HomeModel> fit(@Nullable HomeModel before, UnaryOperator<Response> priorOf) {
    if (!coversEveryHour()) {
      return Optional.empty();
    }
    PowerRange.Extremes extremes = PowerRange.Extremes.of(data, building);
    HomeModel start = before != null && before.usesSun() == data.usesSun ? before : null;
    int rounds = start == null ? 2 : 1;
    PowerBaseline power = start == null ? firstBaseline() : start.power();
    TrainingData separated = separateHotWater(extremes, power, priorOf);
    Response usual = usual(extremes, power);
    return Optional.of(
        new HomeFit(separated, building)
            .refine(
                extremes,
                power,
                separated.infersHotWater
                    ? Priors.besideHotWater(usual, priorOf)
                    : priorOf.apply(usual),
                rounds));
  }

  private Response usual(PowerRange.Extremes extremes, PowerBaseline power) {
    return Priors.of(building, power.kwPerK(), extremes.highestKw());
  }

  private PowerBaseline firstBaseline() {
    return new PowerBaseline(building, data, new double[data.size], settled());
  }

  private TrainingData separateHotWater(
      PowerRange.Extremes extremes, PowerBaseline power, UnaryOperator<Response> priorOf) {
    if (building.kind() != Building.Kind.HOUSE) {
      return data;
    }
    PowerRuns candidates = new PowerRuns(data, building.maxPowerKw());
    return candidates.runs.isEmpty()
        ? data
        : new HotWaterInference(
                data,
                candidates,
                deviceFit(extremes, power).measuredKw,
                Priors.besideHotWater(usual(extremes, power), priorOf).room())
            .separated();
  }

  private DeviceFit deviceFit(PowerRange.Extremes extremes, PowerBaseline power) {
    return new DeviceFit(data, new PowerRange(building, extremes, power, data.features), building);
  }

  /** Learns the response against the baseline, and the baseline without the response, in turn. */
  private HomeModel refine(
      PowerRange.Extremes extremes, PowerBaseline first, Response prior, int rounds) {
    PowerBaseline power = first;
    Response response = prior;
    double[] offsetsKw = new double[data.size];
    double efficiency = Priors.efficiency(building, data.runningKw(), extremes.highestKw());
    double yieldPerK = 0;

    for (int round = 0; round < rounds; round++) {
      DeviceFit device = deviceFit(extremes, power);
      RoomFit whole =
          new RoomFit(
              data, data.heatingKw, device.measuredKw, prior.room(), efficiency, RoomFit.HARMONICS);
      RoomFit.Fitted fitted = room(whole.fit(), device, prior, usual(extremes, power), efficiency);
      Response.Room room = fitted.room();
      response =
          new Response(
              room,
              device(device, room, fitted.efficiency(), prior.device(), power.kwPerK()),
              Math.min(Math.max(device.runs(-1), prior.downSpells()), 2 * ENOUGH_RUNS),
              Math.min(Math.max(device.runs(1), prior.upSpells()), 2 * ENOUGH_RUNS));
      if (round == rounds - 1 && building.kind() == Building.Kind.HOUSE) {
        yieldPerK = whole.yieldPerK(room);
      }
      offsetsKw = device.offsetsKw(response.device());
      double[] quiet = quiet(offsetsKw, extremes.highestKw());
      power = new PowerBaseline(building, data, offsetsKw, quiet);
    }
    return withRoom(power, extremes, response, yieldPerK, offsetsKw);
  }

  /**
   * Whatever else draws on the meter makes a house look heavier than it is, and its store larger.
   * So the room is also fitted to the effect of steering alone, and that counts where it shows a
   * clearly higher gain.
   */
  private RoomFit.Fitted room(
      RoomFit.Fitted whole, DeviceFit device, Response prior, Response usual, double efficiency) {
    double[] steeredKw = device.offsetsKw(prior.device());
    Arrays.setAll(
        steeredKw, t -> data.offsetKw[t] == 0 ? steeredKw[t] : data.withinAsked(t, steeredKw[t]));
    RoomFit.Fitted tested =
        new RoomFit(data, steeredKw, steeredKw, usual.room(), efficiency, RoomFit.HARMONICS).fit();
    double surelyKPerKwh = tested.room().kPerKwh() - SURE_ERRORS * tested.room().errorKPerKwh();
    return whole.room().kPerKwh() < surelyKPerKwh ? tested : whole;
  }

  private Response.Device device(
      DeviceFit fit, Response.Room room, double efficiency, Response.Device prior, double kwPerK) {
    double leak = Priors.leak(building, room.kPerKwh(), kwPerK);
    Response.Device device =
        fit.fit(
            prior.with(
                new Dynamics(
                    leak,
                    prior.dynamics().recovery(),
                    prior.dynamics().quickRecovery(),
                    efficiency,
                    0)));
    Dynamics found = device.dynamics();
    double recentWeight = Deviation.recentWeight(new Response(room, device, 0, 0));
    return device.with(
        new Dynamics(
            leak, found.recovery(), found.quickRecovery(), found.efficiency(), recentWeight));
  }

  private HomeModel withRoom(
      PowerBaseline power,
      PowerRange.Extremes extremes,
      Response response,
      double yieldPerK,
      double[] offsetsKw) {
    Deviation deviation = new Deviation(response);
    double[] ownC = new double[data.size];
    double[] weights = data.recency(ROOM_HALF_LIFE_DAYS);
    for (int t = 0; t < ownC.length; t++) {
      double shiftK = deviation.roomK();
      ownC[t] = data.indoorC[t] - shiftK;
      double doubt =
          1
              + Math.pow(
                  shiftK / (DISTURBING_SPAN_SHARE * Math.max(building.spanK(), USUAL_SPAN_K)), 2);
      weights[t] = Double.isNaN(ownC[t]) || !data.features.isKnown(t) ? 0 : weights[t] / doubt;
      deviation.add(offsetsKw[t]);
    }
    HourlyRegression room = new HourlyRegression(data.features, ownC, weights, false);
    double[] fittedC = room.predict(data.features);
    double squares = 0;
    double total = 0;
    for (int t = 0; t < ownC.length; t++) {
      if (weights[t] > 0) {
        squares += weights[t] * Math.pow(ownC[t] - fittedC[t], 2);
        total += weights[t];
      }
    }
    return new HomeModel(
        power,
        extremes,
        room,
        Math.sqrt(squares / total),
        sensorStepK(),
        hotWaterSlots(),
        daysSinceQuiet(),
        ComfortViolations.of(
            data, building, fittedC, Math.sqrt(squares / total), extremes.highestKw()),
        new GridLimitPattern(data),
        data.usesSun,
        data.infersHotWater,
        response,
        yieldPerK,
        deviation);
  }

  /** An hour that the grid operator blocks every day is never seen, and must not be waited for. */
  private boolean coversEveryHour() {
    int[] slots = new int[24];
    int usable = 0;
    for (int t = 0; t < data.size; t++) {
      boolean seen = isUsable(t) && !Double.isNaN(data.indoorC[t]);
      usable += seen ? 1 : 0;
      slots[data.features.hour(t)] += seen || data.gridLimited[t] ? 1 : 0;
    }
    return usable >= WeatherFeatures.SLOTS_PER_DAY
        && Arrays.stream(slots).allMatch(count -> count >= MIN_SLOTS_PER_HOUR);
  }

  private boolean isUsable(int t) {
    return !data.steered[t] && !Double.isNaN(data.heatingKw[t]) && data.features.isKnown(t);
  }

  /** Weights for a first fit, when nothing is known of the rebound but that it fades. */
  private double[] settled() {
    double[] weights = new double[data.size];
    Arrays.setAll(
        weights, t -> !isUsable(t) ? 0 : sinceSteered[t] > REBOUND_SLOTS ? 1 : REBOUND_WEIGHT);
    return weights;
  }

  private double[] quiet(double[] offsetsKw, double highestKw) {
    double[] weights = new double[data.size];
    for (int t = 0; t < weights.length; t++) {
      double disturbance = offsetsKw[t] / (DISTURBING_SHARE * highestKw);
      double settled = sinceSteered[t] > UNSETTLED_SLOTS ? 1 : UNSETTLED_WEIGHT;
      weights[t] = isUsable(t) ? settled / (1 + disturbance * disturbance) : 0;
    }
    return weights;
  }

  private int daysSinceQuiet() {
    int[] lastQuiet = new int[24];
    int[] since = data.sinceOwnSteering();
    for (int t = 0; t < data.size; t++) {
      if (since[t] > 2 * UNSETTLED_SLOTS) {
        lastQuiet[data.features.hour(t)] = t;
      }
    }
    return (data.size - Arrays.stream(lastQuiet).min().orElseThrow())
        / WeatherFeatures.SLOTS_PER_DAY;
  }

  private double sensorStepK() {
    double[] stepsK =
        IntStream.range(Math.max(1, data.size - SENSOR_STEP_SLOTS), data.size)
            .mapToDouble(t -> Math.abs(data.indoorC[t] - data.indoorC[t - 1]))
            .filter(stepK -> stepK > 1e-6)
            .sorted()
            .toArray();
    return stepsK.length == 0 ? 0 : stepsK[stepsK.length / 2];
  }

  private double hotWaterSlots() {
    double kw = 0;
    double highestKw = 0;
    int runs = 0;
    for (int t = 1; t < data.size; t++) {
      kw += data.hotWaterKw[t];
      highestKw = Math.max(highestKw, data.hotWaterKw[t]);
      runs += data.hotWaterKw[t] > 0 && data.hotWaterKw[t - 1] <= 0 ? 1 : 0;
    }
    return runs == 0 ? 0 : Math.max(kw / runs / highestKw, 0);
  }
}
