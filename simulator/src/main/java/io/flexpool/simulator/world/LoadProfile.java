package io.flexpool.simulator.world;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shape of a district's load, heat pumps included: whole days with a mean of 1, repeated. */
public final class LoadProfile {
  private static final int GENERATED_DAYS = 28;

  private final Series load;
  private final List<LocalDay> days;

  /** The whole days of the file before the first, the latest first. */
  private final List<LocalDay> earlier;

  private final double mean;

  /** The kW that a value of 1 stands for; NaN while the profile is only a shape. */
  private final double unitKw;

  private LoadProfile(Series load, List<LocalDay> days) {
    this(load, days, Double.NaN);
  }

  private LoadProfile(Series load, List<LocalDay> days, double unitKw) {
    this.unitKw = unitKw;
    this.load = load;
    this.days = days;
    this.earlier =
        Stream.iterate(
                days.get(0).plusDays(-1),
                day -> !Double.isNaN(load.window(day).values().max()),
                day -> day.plusDays(-1))
            .toList();
    this.mean =
        days.stream()
            .flatMapToDouble(day -> load.window(day).values().stream())
            .average()
            .orElseThrow();
    Checks.require(mean > 0, "the mean load must be above 0");
  }

  /**
   * Uses the file from {@code firstDate}, or its first whole day, up to its first gap or its end.
   */
  public static LoadProfile read(DataFile file, @Nullable LocalDate firstDate, ZoneId zone) {
    Series load = file.powerKw();
    LocalDay first =
        firstDate == null
            ? LocalDay.containing(load.start().minusNanos(1), zone).plusDays(1)
            : new LocalDay(firstDate, zone);
    return BadInputException.locating(
        file.name(),
        () -> {
          load.window(first)
              .requireComplete(
                  "it runs from " + load.start() + " to " + load.end() + ", and " + first.date());
          return new LoadProfile(
              load,
              Stream.iterate(
                      first,
                      day -> !Double.isNaN(load.window(day).values().max()),
                      day -> day.plusDays(1))
                  .toList());
        });
  }

  /**
   * @deprecated pass a {@link DataFile}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static LoadProfile read(SeriesFile file, @Nullable LocalDate firstDate, ZoneId zone) {
    return read((DataFile) file, firstDate, zone);
  }

  /** A seeded residential shape, with a morning rise, a midday hump and an evening peak. */
  public static LoadProfile generate(LocalDay first, long seed) {
    int slots = Slots.index(first.start(), first.plusDays(GENERATED_DAYS).start());
    double[] noise = Noise.smooth(new Random(seed), slots, 10);
    SlotValues shape =
        SlotValues.generate(
            slots,
            t -> {
              double hour =
                  LocalTime.ofInstant(first.slotStart(t), first.zone()).toSecondOfDay() / 3600.0;
              return (0.8
                      + hump(hour, 7.5, 1.3, 0.28)
                      + hump(hour, 12, 2, 0.22)
                      + hump(hour, 18.5, 1.9, 0.55))
                  * (1 + 0.02 * noise[t]);
            });
    return new LoadProfile(
        new Series(first.start(), shape),
        IntStream.range(0, GENERATED_DAYS).mapToObj(first::plusDays).toList());
  }

  /**
   * The profile's day number {@code index}, laid on {@code day} by the time on the wall clock.
   * Before and after its file, it is repeated in whole weeks, so that weekends stay weekends.
   */
  public SlotValues on(LocalDay day, int index) {
    LocalDay source = source(index);
    return SlotValues.generate(
        day.slots(),
        t ->
            load.at(source.at(LocalTime.ofInstant(day.slotStart(t), day.zone())))
                / (hasTrueSize() ? unitKw : mean));
  }

  /** The same at the size of its file, in units of so many kW. */
  public LoadProfile inUnitsOf(double kw) {
    return new LoadProfile(load, days, kw);
  }

  public boolean hasTrueSize() {
    return !Double.isNaN(unitKw);
  }

  /** How many whole days it has from its first on, before it repeats. */
  public int days() {
    return days.size();
  }

  /** The day of its file that it has for its day number {@code index}. */
  public LocalDay source(int index) {
    int period = days.size() < 7 ? days.size() : days.size() - days.size() % 7;
    return index < 0 && -index <= earlier.size()
        ? earlier.get(-index - 1)
        : days.get(index >= 0 && index < days.size() ? index : Math.floorMod(index, period));
  }

  private static double hump(double hour, double centre, double width, double height) {
    return height * Math.exp(-Math.pow((hour - centre) / width, 2) / 2);
  }
}
