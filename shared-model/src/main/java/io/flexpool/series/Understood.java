package io.flexpool.series;

import io.flexpool.input.Checks;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A column as it was read.
 *
 * @param form such as "energy per interval"
 * @param stepSeconds the median
 * @param currency of a price; otherwise empty
 */
public record Understood(
    String column,
    Unit unit,
    String form,
    long stepSeconds,
    boolean regular,
    ZoneId zone,
    int rows,
    Samples samples,
    String currency) {
  /** For anything but a price. */
  public Understood(
      String column,
      Unit unit,
      String form,
      long stepSeconds,
      boolean regular,
      ZoneId zone,
      int rows,
      Samples samples) {
    this(column, unit, form, stepSeconds, regular, zone, rows, samples, "");
  }

  static Understood read(Sheet sheet, Column column, Unit unit, ReadOptions options) {
    Readings readings = new Readings(sheet, column, options);
    Steps steps = new Steps(readings.seconds, !column.entity().isEmpty());
    double[] values = Arrays.stream(readings.values).map(unit::convert).toArray();
    long[] starts = readings.seconds;
    long[] ends = steps.ends();
    boolean ranged = readings.lengths[0] > 0;
    for (int i = 0; ranged && i < ends.length; i++) {
      long next = i + 1 < ends.length ? starts[i + 1] : Long.MAX_VALUE;
      ends[i] = readings.lengths[i] > 0 ? Math.min(starts[i] + readings.lengths[i], next) : ends[i];
    }
    String form = "readings";
    if (unit.isEnergy()
        && !options.saysEnergyIs("interval")
        && (options.saysEnergyIs("total")
            || Meter.isCumulative(column, values, options.givenUnits().contains(unit)))) {
      form = "meter readings";
      values = Meter.powerKw(starts, values, steps);
      if (starts.length > 1) {
        starts = Arrays.copyOf(starts, starts.length - 1);
      }
    } else if (unit.measure == Unit.Measure.POWER || unit.measure == Unit.Measure.PRICE) {
      Checks.require(
          readings.stampsAreEnds || options.stamps() != null || !readings.lookLikeEnds(steps.usual),
          "starts one step after midnight and ends at midnight, so its times may mark the ends of"
              + " intervals; say which with --stamps end or --stamps start");
      if (readings.stampsAreEnds) {
        ends = starts;
        starts = steps.starts();
      }
      for (int i = 0; unit.isEnergy() && i < values.length; i++) {
        values[i] *= 3600.0 / (ends[i] - starts[i]);
      }
      form =
          (unit.isEnergy()
                  ? "energy per interval"
                  : unit.measure == Unit.Measure.PRICE ? "price" : "mean power")
              + ", stamped at the "
              + (readings.stampsAreEnds ? "end" : "start");
    }
    long shift =
        sheet.irradianceShift.orElse(
            ranged || options.stamps() == ReadOptions.Stamps.START
                ? steps.usual / 2
                : steps.regular ? -steps.usual / 2 : 0);
    return new Understood(
        column.name(),
        unit,
        form,
        steps.usual,
        steps.regular,
        readings.zone,
        readings.seconds.length,
        new Samples(starts, ends, values, shift),
        unit.measure != Unit.Measure.PRICE
            ? ""
            : Stream.concat(options.units().stream(), column.titles().stream())
                .flatMap(text -> PriceUnit.in(text).stream())
                .findFirst()
                .orElseThrow()
                .currency());
  }

  /** The unit that the file has. */
  public String fileUnit() {
    return currency + unit.symbol;
  }

  /** The unit of {@link #series}. */
  public String seriesUnit() {
    return currency + unit.measure.symbol;
  }

  /** The slot means, as plans and forecasts take them. */
  public Series series() {
    return switch (unit.measure) {
      case POWER, PRICE -> samples.held();
      case TEMPERATURE -> samples.interpolated();
      case IRRADIANCE -> samples.irradiance();
    };
  }
}
