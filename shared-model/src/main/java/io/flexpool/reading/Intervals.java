package io.flexpool.reading;

import static io.flexpool.series.ReadOptions.Stamps.END;
import static io.flexpool.series.ReadOptions.Stamps.START;

import io.flexpool.input.Checks;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Samples;
import io.flexpool.series.Understood;
import io.flexpool.series.Unit;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Gives each value of a column the time for which it holds. */
final class Intervals {
  /** A shorter step, taken the wrong way round, moves little from one slot to the next. */
  private static final int TELLING_STEP_SECONDS = 300;

  private static final long DAY = 86_400;
  private static final Pattern WH_PER_M2 = Pattern.compile("(?i)wh[/_ ]?m");

  private final Column column;
  private final Unit unit;
  private final ReadOptions options;
  private final boolean ranged;
  private final ZoneId zone;
  private final Steps steps;
  private final int rows;
  private long[] starts;
  private long[] ends;
  private double[] values;
  private String form = "readings";

  private Intervals(Cells cells, Unit unit, ReadOptions options) {
    cells.requireSound();
    this.column = cells.column;
    this.unit = unit;
    this.options = options;
    Timeline times = cells.times;
    ranged = times.hasRanges();
    zone = times.zone();
    Sentinels.blank(cells.values, unit.measure);
    boolean holds = unit.measure == Unit.Measure.POWER || unit.measure == Unit.Measure.PRICE;
    Optional<ReadOptions.Stamps> side = stated(times);
    Readings readings = new Readings(cells, !ranged && side.equals(Optional.of(END)));
    boolean isMeter = isMeter(readings.values);
    if (holds && !isMeter && !ranged && side.isEmpty()) {
      side = shown(cells);
      readings = side.equals(Optional.of(END)) ? new Readings(cells, true) : readings;
    }
    rows = readings.seconds.length;
    values = readings.values;
    Arrays.setAll(values, i -> unit.convert(values[i]));
    starts = readings.seconds;
    if (isMeter && ranged && isReadAtEnd(cells)) {
      moveToEnds(readings.lengths);
    } else if (holds && !isMeter && !ranged && times.isOneSecondShort()) {
      Arrays.setAll(starts, i -> starts[i] + 1);
    }
    steps = new Steps(starts, column.sheet.registers.logsChanges);
    ends = steps.ends();
    for (int i = 0; ranged && i < rows; i++) {
      long next = i + 1 < rows ? starts[i + 1] : Long.MAX_VALUE;
      ends[i] = readings.lengths[i] > 0 ? Math.min(starts[i] + readings.lengths[i], next) : ends[i];
    }
    if (isMeter) {
      form = "meter readings";
      values = Meter.powerKw(starts, values, steps);
      starts = Arrays.copyOf(starts, Math.max(rows - 1, 1));
    } else if (holds) {
      Checks.require(
          ranged || side.isPresent() || !looksLikeEnds(times),
          "starts one step after midnight, so its times may mark the ends of intervals; say which"
              + " with --stamps end or --stamps start");
      hold(!ranged && side.equals(Optional.of(END)));
      if (unit.measure == Unit.Measure.PRICE) {
        HourlyPrices.fill(starts, ends, values);
      }
    } else if (isIrradiation()) {
      form = "Wh/m2 per interval";
      Arrays.setAll(values, i -> values[i] * 3600 / steps.usual);
    }
  }

  static Understood of(Cells cells, Unit unit, ReadOptions options) {
    return new Intervals(cells, unit, options).understood();
  }

  private Optional<ReadOptions.Stamps> stated(Timeline times) {
    return options.stamps() != null
        ? Optional.of(options.stamps())
        : times.hasHour24() || column.sheet.table.layout.saysStampsAreEnds()
            ? Optional.of(END)
            : Optional.empty();
  }

  private Optional<ReadOptions.Stamps> shown(Cells cells) {
    if (cells.times.isOneSecondShort()) {
      return Optional.of(END);
    }
    if (column.sheet.table.layout.saysStampsAreStarts()) {
      return Optional.of(START);
    }
    return unit.measure == Unit.Measure.POWER
        ? StampEvidence.ofAmounts(cells, options)
        : Optional.empty();
  }

  private boolean isMeter(double[] readings) {
    return unit.isEnergy()
        && !options.saysEnergyIs("interval")
        && (options.saysEnergyIs("total")
            || Meter.standsStill(column, unit, readings, options)
            || Meter.isCumulative(column, unit, readings, options.givenUnits().contains(unit)));
  }

  /** Over an hour, it is the same as irradiance. */
  private boolean isIrradiation() {
    return unit == Unit.W_PER_M2
        && steps.usual != 3600
        && !options.givenUnits().contains(unit)
        && column.statesUnit(WH_PER_M2);
  }

  private boolean isReadAtEnd(Cells cells) {
    return Optional.ofNullable(options.stamps())
        .or(() -> StampEvidence.ofMeter(cells, options))
        .map(END::equals)
        .orElseGet(() -> !Keywords.AT_START.describe(column));
  }

  private void moveToEnds(int[] lengths) {
    for (int i = 0; i < rows; i++) {
      starts[i] = Math.min(starts[i] + lengths[i], i + 1 < rows ? starts[i + 1] : Long.MAX_VALUE);
    }
  }

  /** An export that is stamped at the end has its first value one step past midnight, as a rule. */
  private boolean looksLikeEnds(Timeline times) {
    long step = steps.usual;
    long first = times.firstSecondOfDay();
    if (step >= DAY) {
      return false;
    }
    if (first == step && times.endsAtMidnight()) {
      return true;
    }
    // Our own header promises starts.
    if (step < TELLING_STEP_SECONDS
        || !steps.regular
        || column.sheet.registers.logsChanges
        || column.titles.stream()
            .anyMatch(title -> title.matches("([a-z_]+_)?kw|[a-z]{3}_per_mwh"))) {
      return false;
    }
    boolean opensEmpty = rows > 1 && Double.isNaN(values[0]) && !Double.isNaN(values[1]);
    ZoneId home =
        StampEvidence.zoneOfDays(column).orElse(Objects.requireNonNullElse(options.zone(), zone));
    long local = LocalTime.ofInstant(Instant.ofEpochSecond(starts[0]), home).toSecondOfDay();
    return first == 0 ? opensEmpty : first == step || local == step;
  }

  private void hold(boolean stampsAreEnds) {
    if (stampsAreEnds) {
      ends = starts;
      starts = steps.starts();
    }
    for (int i = 0; unit.isEnergy() && i < rows; i++) {
      values[i] *= 3600.0 / (ends[i] - starts[i]);
    }
    form =
        (unit.isEnergy()
                ? "energy per interval"
                : unit.measure == Unit.Measure.PRICE ? "price" : "mean power")
            + ", stamped at the "
            + (stampsAreEnds ? "end" : "start");
  }

  private Understood understood() {
    // NASA POWER stamps an hour's mean with the hour's start.
    boolean fromStamp = ranged || options.stamps() == START || column.nameHolds("allsky_sfc");
    long shift =
        column
            .sheet
            .table
            .source
            .irradianceShift()
            .orElse(fromStamp ? steps.usual / 2 : steps.regular ? -steps.usual / 2 : 0);
    return new Understood(
        column.name(),
        unit,
        form,
        steps.usual,
        steps.regular,
        zone,
        rows,
        new Samples(starts, ends, values, shift),
        unit.measure != Unit.Measure.PRICE ? "" : Units.currencyOf(column, unit, options));
  }
}
