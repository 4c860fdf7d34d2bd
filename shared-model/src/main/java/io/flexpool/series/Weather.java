package io.flexpool.series;

import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Mean outdoor temperature and global horizontal irradiance of each slot. Gaps are allowed. */
public record Weather(Instant start, SlotValues outdoorC, SlotValues ghiWPerM2) {
  public Weather {
    Slots.requireStart("start", start);
    Quantity.OUTDOOR.require(outdoorC);
    Quantity.GHI.require(ghiWPerM2.requireSize(Quantity.GHI.column(), outdoorC.size()));
  }

  /** Reads the columns {@code outdoor_c} and {@code ghi_w_m2} of a weather file. */
  public static Weather read(Path file) {
    return of(SeriesFile.read(file, List.of(Quantity.OUTDOOR, Quantity.GHI), List.of()));
  }

  /** As weather services give it: temperature at the stamp, irradiance over the step before. */
  public static Weather of(SeriesFile file) {
    Series outdoor = file.get(Quantity.OUTDOOR).interpolated();
    Series ghi = file.get(Quantity.GHI).meansBeforeStamps().window(outdoor.start(), outdoor.size());
    return new Weather(outdoor.start(), outdoor.values(), ghi.values());
  }

  public int size() {
    return outdoorC.size();
  }

  public Instant end() {
    return Slots.plus(start, size());
  }

  public Series outdoor() {
    return new Series(start, outdoorC);
  }

  public Series ghi() {
    return new Series(start, ghiWPerM2);
  }

  public Weather window(Instant from, int slots) {
    int first = Slots.index(start, from);
    return new Weather(from, outdoorC.window(first, slots), ghiWPerM2.window(first, slots));
  }

  public boolean covers(LocalDay day) {
    return !Double.isNaN(outdoor().window(day).values().max() + ghi().window(day).values().max());
  }

  /** Refuses weather that lacks a slot of the day. */
  public void requireCovers(LocalDay day) {
    outdoor().window(day).requireComplete("on " + day.date() + ", " + Quantity.OUTDOOR.column());
    ghi().window(day).requireComplete("on " + day.date() + ", " + Quantity.GHI.column());
  }
}
