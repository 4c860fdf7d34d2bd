package io.flexpool.simulator.scenario;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.simulator.house.Drive;
import io.flexpool.simulator.house.HouseParameters;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table of houses. */
final class BuildingsFile {
  private static final List<String> SIZES =
      List.of("name", "capacity_kwh_per_k", "conductance_kw_per_k", "max_power_kw", "nominal_cop");

  /** An outside simulator knows the rest. */
  private static final List<String> BARE = List.of("name", "max_power_kw");

  /**
   * One house.
   *
   * @param size null if it is left to an outside simulator
   * @param band null unless the file gives one
   */
  record Entry(
      String name,
      double maxPowerKw,
      @Nullable HouseParameters size,
      Drive drive,
      @Nullable ComfortBand band,
      Map<String, String> cells) {}

  private BuildingsFile() {}

  static List<Entry> read(Path file, boolean needsSizes) {
    Set<String> names = new HashSet<>();
    return NamedRow.read(
        file,
        needsSizes ? SIZES : BARE,
        row -> {
          String name = Checks.id("name", row.text("name"));
          Checks.require(names.add(name), "the name " + name + " occurs twice");
          double maxPowerKw =
              Checks.within("max_power_kw", row.number("max_power_kw"), 0.2, needsSizes ? 20 : 999);
          HouseParameters size =
              needsSizes
                  ? new HouseParameters(
                      name,
                      row.number("capacity_kwh_per_k"),
                      row.number("conductance_kw_per_k"),
                      maxPowerKw,
                      row.number("nominal_cop"))
                  : null;
          return new Entry(
              name, maxPowerKw, size, drive(row.text("drive")), band(row), row.cells());
        });
  }

  private static Drive drive(String text) {
    List<Drive> drives = List.of(Drive.values());
    List<String> names = drives.stream().map(Drive::toString).toList();
    int index =
        text.isEmpty()
            ? drives.indexOf(Drive.POWER_SETPOINT)
            : names.indexOf(text.toLowerCase(Locale.ROOT));
    Checks.require(
        index >= 0,
        "drive must be one of " + String.join(", ", names) + ", not " + Text.quote(text));
    return drives.get(index);
  }

  private static @Nullable ComfortBand band(NamedRow row) {
    boolean hasMin = !row.text("comfort_min_c").isEmpty();
    boolean hasMax = !row.text("comfort_max_c").isEmpty();
    if (!hasMin && !hasMax) {
      return null;
    }
    double minC =
        hasMin
            ? Checks.within("comfort_min_c", row.number("comfort_min_c"), 5, 35)
            : Scenario.COMFORT.minC();
    double maxC = hasMax ? row.number("comfort_max_c") : Scenario.COMFORT.maxC();
    return new ComfortBand(minC, Checks.within("comfort_max_c", maxC, minC + 1, 40));
  }
}
