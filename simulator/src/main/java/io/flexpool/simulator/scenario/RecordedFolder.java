package io.flexpool.simulator.scenario;

import io.flexpool.cli.FileOptions;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.simulator.house.Recorded;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import io.flexpool.time.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Measured homes, a history file each. An index, {@code homes.csv}, may give their zones and
 * powers.
 *
 * @param homes on the dates of the longest recording
 */
record RecordedFolder(List<Recorded> homes, ZoneId zone, LocalDay firstDay, int days) {
  private static final String INDEX = "homes.csv";
  private static final int MAX_HOMES = 2000;
  private static final int WEEK_SLOTS = 7 * 24 * Slots.PER_HOUR;
  private static final Quantity INDOOR = new Quantity("indoor_c", -20, 50);
  private static final Quantity POWER = new Quantity("power_kw", -1, 1000);

  private record Listed(String file, ZoneId zone, double maxPowerKw) {}

  /** {@code zone} holds for files that the index does not list. */
  static RecordedFolder read(Path folder, ZoneId zone, FileOptions options) {
    List<Listed> index =
        Files.exists(folder.resolve(INDEX))
            ? NamedRow.read(
                folder.resolve(INDEX),
                List.of("file", "zone", "max_power_kw"),
                row ->
                    new Listed(
                        row.text("file"),
                        Times.zone("zone", row.text("zone")),
                        Checks.within("max_power_kw", row.number("max_power_kw"), 0.1, 999)))
            : List.of();
    List<Path> files = files(folder);
    index.forEach(
        listed ->
            Checks.require(
                files.stream().anyMatch(file -> nameOf(file).equals(listed.file)),
                Text.printable(folder.resolve(INDEX).toString())
                    + " lists "
                    + Text.quote(listed.file)
                    + ", which is not in its folder"));
    List<Recorded> homes = new ArrayList<>();
    for (Path file : files) {
      Listed listed =
          index.stream()
              .filter(each -> each.file.equals(nameOf(file)))
              .findFirst()
              .orElse(new Listed("", zone, Double.NaN));
      homes.add(
          options.read(
              List.of(file),
              options.in(listed.zone, null),
              history -> home(file, listed, history, homes.size())));
    }
    ZoneId poolZone = index.isEmpty() ? zone : index.get(0).zone;
    Series longest =
        homes.stream()
            .map(Recorded::powerKw)
            .max(Comparator.comparingInt(Series::size))
            .orElseThrow();
    LocalDay first =
        LocalDay.containing(longest.start().minusNanos(1), poolZone)
            .plusDays(1 + Scenario.LEARNING_DAYS);
    int days =
        (int) ChronoUnit.DAYS.between(first.date(), LocalDate.ofInstant(longest.end(), poolZone));
    Checks.require(
        days > 0,
        "--recorded: the longest recording must last over "
            + (Scenario.LEARNING_DAYS + 1)
            + " days");
    return new RecordedFolder(
        homes.stream().map(home -> onto(longest, home)).toList(), poolZone, first, days);
  }

  private static List<Path> files(Path folder) {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> files =
          all.filter(
                  file ->
                      nameOf(file).toLowerCase(Locale.ROOT).matches("[^.].*\\.(csv|xlsx)")
                          && !nameOf(file).equals(INDEX))
              .sorted()
              .limit(MAX_HOMES + 1)
              .toList();
      Checks.require(
          !files.isEmpty() && files.size() <= MAX_HOMES,
          "--recorded: "
              + Text.quote(folder.toString())
              + " must hold 1 to "
              + MAX_HOMES
              + " history files, .csv or .xlsx");
      return files;
    } catch (IOException e) {
      throw new BadInputException(
          Fault.MISSING_DATA,
          "--recorded: " + Text.quote(folder.toString()) + " is no folder that can be read");
    }
  }

  private static Recorded home(Path file, Listed listed, DataFile history, int number) {
    history.readAhead(List.of(POWER, INDOOR, Quantity.OUTDOOR));
    Series powerKw = history.get(POWER).held();
    double[] sortedKw =
        powerKw.values().stream().filter(kw -> !Double.isNaN(kw)).sorted().toArray();
    Checks.require(sortedKw.length > 0, history.name() + ": holds no power");
    // The highest hours of a recording are often those of a backup heater.
    double maxPowerKw =
        Double.isNaN(listed.maxPowerKw)
            ? Math.max(sortedKw[(int) (0.95 * sortedKw.length)], 0.5)
            : listed.maxPowerKw;
    String stem = nameOf(file).replaceAll("\\.[^.]*$", "").replaceAll("[^A-Za-z0-9_-]", "_");
    return new Recorded(
        (number + 1) + "-" + stem.substring(0, Math.min(stem.length(), 50)),
        maxPowerKw,
        history.get(INDOOR).interpolated(),
        history.get(Quantity.OUTDOOR).interpolated(),
        new Series(powerKw.start(), powerKw.values().map(kw -> Math.max(kw, 0))));
  }

  /** A recording from another time is moved by whole weeks, so that it ends with the longest. */
  private static Recorded onto(Series longest, Recorded home) {
    Series own = home.powerKw();
    boolean overlaps = own.start().isBefore(longest.end()) && own.end().isAfter(longest.start());
    return overlaps
        ? home
        : home.shifted(
            WEEK_SLOTS * Math.floorDiv(Slots.index(own.end(), longest.end()), WEEK_SLOTS));
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
