package io.flexpool.series;

import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;

/** Mean outdoor temperature and global horizontal irradiance of each slot. Gaps are allowed. */
public record Weather(Instant start, SlotValues outdoorC, SlotValues ghiWPerM2) {
  public Weather {
    Slots.requireStart("start", start);
    Quantity.OUTDOOR.require(outdoorC);
    Quantity.GHI.require(ghiWPerM2.requireSize(Quantity.GHI.column(), outdoorC.size()));
  }

  /**
   * @deprecated use {@code DataFile.weather()}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static Weather of(SeriesFile file) {
    return file.weather();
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

  /** Whether it covers the day, with irradiance or with none at all. */
  public boolean servesAsForecast(LocalDay day) {
    return hasIrradiance() ? covers(day) : !Double.isNaN(outdoor().window(day).values().max());
  }

  /** Refuses weather that lacks a slot of the day. */
  public void requireCovers(LocalDay day) {
    requireCoversTemperature(day);
    ghi().requireDay(day, Quantity.GHI.column());
  }

  public void requireCoversTemperature(LocalDay day) {
    outdoor().requireDay(day, Quantity.OUTDOOR.column());
  }

  /** Whether any slot has one. */
  public boolean hasIrradiance() {
    return ghiWPerM2.stream().anyMatch(ghi -> !Double.isNaN(ghi));
  }

  public static Weather withoutIrradiance(Series outdoorC) {
    return new Weather(
        outdoorC.start(), outdoorC.values(), SlotValues.constant(outdoorC.size(), Double.NaN));
  }
}
