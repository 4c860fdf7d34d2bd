package io.flexpool.simulator.scenario;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import io.flexpool.message.Forecast;
import io.flexpool.planner.load.DayKinds;
import io.flexpool.planner.load.Holidays;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.simulator.house.HouseParameters;
import io.flexpool.simulator.world.Climate;
import io.flexpool.simulator.world.LoadProfile;
import io.flexpool.time.LocalDay;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The pool to simulate and the world around it. */
public record Scenario(
    List<HouseParameters> houses,
    Climate climate,
    LoadProfile load,
    LocalDay firstDay,
    int days,
    Objective objective,
    double targetFactor,
    double risk) {
  /** As in the paper. */
  public static final int LEARNING_DAYS = 21;

  public static final double MEAN_LOAD_KW_PER_BUILDING = 3;
  public static final double PV_KWP_PER_BUILDING = 10;
  public static final LocalTime FORECAST_TIME = LocalTime.of(17, 0);
  public static final LocalTime GATE_TIME = LocalTime.of(18, 0);

  public static final ComfortBand COMFORT = new ComfortBand(19, 24);

  /** What the aggregator asks for each day. */
  public enum Objective {
    PEAK,
    SELF_CONSUMPTION,
    /** It needs prices, which a scenario does not hold. */
    COST;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public LocalDay day(int index) {
    return firstDay.plusDays(index);
  }

  /** The district's load when no heat pump is steered. */
  public SlotValues loadKw(int index) {
    return load.on(day(index), index)
        .map(share -> share * MEAN_LOAD_KW_PER_BUILDING * houses.size());
  }

  /** The load keeps the weekends and holidays of its own file, whatever dates it is laid on. */
  public DayKinds loadDays() {
    Map<LocalDate, DayKinds.Kind> known = new ConcurrentHashMap<>();
    return date ->
        known.computeIfAbsent(
            date,
            unused ->
                Holidays.USUAL.of(
                    load.source((int) ChronoUnit.DAYS.between(firstDay.date(), date)).date()));
  }

  public SlotValues productionKw(int index) {
    return climate.pvKwPerKwp(day(index)).map(share -> share * PV_KWP_PER_BUILDING * houses.size());
  }

  public Weather forecast(LocalDay day) {
    return Forecast.around(day, climate.weather());
  }

  public Request request(int index) {
    Checks.require(objective != Objective.COST, "a scenario holds no prices");
    SlotValues loadKw = loadKw(index);
    return objective == Objective.PEAK
        ? new Request.Peak(loadKw, targetFactor * loadKw.stream().average().orElseThrow())
        : new Request.SelfConsumption(productionKw(index));
  }
}
