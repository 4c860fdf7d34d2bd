package io.flexpool.agent.process;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.Screening;
import io.flexpool.input.Text;
import io.flexpool.series.Quantity;
import java.util.Optional;

/** Judges one look at the sensors against what the config says of the building. */
final class Plausibility {
  private static final Quantity ROOM = new Quantity("", 5, 40);

  /** A compressor draws more than this share of its most power. */
  private static final double RUNNING_SHARE = 0.03;

  /** Meters round. */
  private static final double TOLERANCE_KW = 0.05;

  private final Building building;
  private final double backupHeaterKw;

  Plausibility(Building building, double backupHeaterKw) {
    this.building = building;
    this.backupHeaterKw = backupHeaterKw;
  }

  /** What to fix, if anything. */
  Optional<String> indoor(double value) {
    if (!(building.kind() == Building.Kind.HOUSE ? ROOM : building.indoor()).isPlausible(value)) {
      return Optional.of("is not plausible; check scale, and that the sensor is fitted");
    }
    boolean outside =
        building.comfort().isViolatedBy(value)
            && building.schedule().periods().stream()
                .allMatch(period -> period.band().isViolatedBy(value));
    return outside
        ? Optional.of(
            "is outside the comfort band of %s to %s; check the sensor, or agree another band or a distance"
                .formatted(
                    Text.number(building.comfort().minC()), Text.number(building.comfort().maxC())))
        : Optional.empty();
  }

  /** {@code forecastC} is NaN if there is none. */
  Optional<String> outdoor(double value, double forecastC) {
    if (!Quantity.OUTDOOR.isPlausible(value)) {
      return Optional.of("is not plausible; check scale, and that the sensor is fitted");
    }
    return Math.abs(value - forecastC) > Screening.OUTDOOR_DOUBT_K
        ? Optional.of(
            "is far from the forecast of "
                + Text.number(forecastC)
                + " °C; check scale and sentinels")
        : Optional.empty();
  }

  /** {@code running} is whether the heat pump says that it heats. */
  Optional<String> power(double kw, boolean running) {
    if (!building.power().isPlausible(kw)) {
      return Optional.of("is not plausible; check scale (0.001 for watts) and word_order");
    }
    if (Math.abs(kw) > building.maxPowerKw() + backupHeaterKw + TOLERANCE_KW) {
      return Optional.of(
          "is above building.max_power_kw; check that, and that the meter measures only the heat"
              + " pump, or set building.backup_heater_kw");
    }
    if (running && kw < RUNNING_SHARE * building.maxPowerKw()) {
      return Optional.of(
          "is too little for a heat pump that says it is heating; check the register or meter, and"
              + " scale. If it has only just started, check again");
    }
    boolean tiny =
        kw != 0 && Math.abs(kw) < Screening.NO_POWER_KW && building.kind() == Building.Kind.HOUSE;
    return tiny
        ? Optional.of(
            "is less than a heat pump draws at rest; if the device sends kW, leave scale out."
                + " Otherwise check again while it runs")
        : Optional.empty();
  }
}
