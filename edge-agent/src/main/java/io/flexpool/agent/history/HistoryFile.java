package io.flexpool.agent.history;

import io.flexpool.agent.building.Building;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.ReadOptions;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads {@code time,power_kw}, with {@code indoor_c,outdoor_c,ghi_w_m2,offset_kw,hot_water_kw} if
 * present.
 */
public final class HistoryFile {
  private static final Quantity OFFSET = Quantity.power("offset_kw");

  /** The part of the power that made hot water. */
  private static final Quantity HOT_WATER = Quantity.power("hot_water_kw");

  private HistoryFile() {}

  /** The slots that end by {@code until}, from a file or a folder with a file for each sensor. */
  public static History read(Path path, ReadOptions options, Building building, Instant until) {
    return read(DataFile.read(List.of(path), options), building, until);
  }

  public static History read(DataFile file, Building building, Instant until) {
    file.readAhead(
        Stream.of(
                building.indoor(),
                Quantity.OUTDOOR,
                building.power(),
                Quantity.GHI,
                OFFSET,
                HOT_WATER)
            .filter(each -> each.equals(building.power()) || file.has(each))
            .toList());
    Series none = new Series(Instant.EPOCH, SlotValues.of());
    Series indoor = file.has(building.indoor()) ? file.get(building.indoor()).atSlotStarts() : none;
    Series outdoor = file.has(Quantity.OUTDOOR) ? file.get(Quantity.OUTDOOR).interpolated() : none;
    Series power = file.get(building.power()).held();
    Series ghi =
        file.has(Quantity.GHI)
            ? file.get(Quantity.GHI).interpolated()
            : constant(power, Double.NaN);
    Series offset = file.has(OFFSET) ? file.get(OFFSET).held() : constant(power, 0);

    Series hotWater =
        file.has(HOT_WATER) ? file.get(HOT_WATER).held() : constant(power, Double.NaN);
    History history = new History();
    for (int t = 0; t < Math.min(power.size(), Slots.index(power.start(), until)); t++) {
      Instant at = Slots.plus(power.start(), t);
      if (!Double.isNaN(power.at(at)) || !Double.isNaN(indoor.at(at))) {
        // A missing offset counts as steered: nobody knows that there was none.
        history.add(
            new SlotRecord(
                at,
                indoor.at(at),
                outdoor.at(at),
                ghi.at(at),
                power.at(at) - (Double.isNaN(hotWater.at(at)) ? 0 : hotWater.at(at)),
                offset.at(at),
                offset.at(at) != 0,
                Double.NaN,
                hotWater.at(at)));
      }
    }
    return history.end().map(end -> history.before(end, History.MAX_DAYS)).orElse(history);
  }

  private static Series constant(Series like, double value) {
    return new Series(like.start(), SlotValues.constant(like.size(), value));
  }
}
