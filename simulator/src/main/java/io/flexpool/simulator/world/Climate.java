package io.flexpool.simulator.world;

import io.flexpool.reading.DataFile;
import io.flexpool.series.Quantity;
import io.flexpool.series.Series;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.Random;
import java.util.stream.Stream;

/** The weather at a site, with the irradiance on the houses' roofs for the same slots. */
public record Climate(Site site, Weather weather, SlotValues roofWPerM2) {
  private static final Quantity DIFFUSE = Quantity.irradiance("dhi_w_m2");

  private static final double SOLAR_APERTURE_M2 = 2.5;
  private static final double OCCUPANTS_KW = 0.7;

  /**
   * @deprecated pass a {@link DataFile}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public static Climate read(SeriesFile file, Site site) {
    return read((DataFile) file, site);
  }

  /** A file without irradiance is simulated without sun. */
  public static Climate read(DataFile file, Site site) {
    file.readAhead(Stream.of(Quantity.OUTDOOR, Quantity.GHI, DIFFUSE).filter(file::has).toList());
    Weather given = file.weather();
    Weather weather =
        given.hasIrradiance()
            ? given
            : new Weather(given.start(), given.outdoorC(), SlotValues.constant(given.size(), 0));
    return of(
        site,
        weather,
        file.has(DIFFUSE)
            ? file.get(DIFFUSE).irradiance().window(weather.start(), weather.size()).values()
            : SlotValues.of());
  }

  /** A seeded, mild-winter climate: seasons, warm and cold spells, and clouds that come and go. */
  public static Climate generate(Site site, LocalDay first, int days, long seed) {
    Random random = new Random(seed);
    int slots = Slots.index(first.start(), first.plusDays(days).start());
    double[] spellK = Noise.smooth(random, slots, 3 * 96);
    double[] cloud = Noise.smooth(random, slots, 64);
    double[] outdoorC = new double[slots];
    double[] ghi = new double[slots];
    for (int t = 0; t < slots; t++) {
      ZonedDateTime time = first.slotStart(t).atZone(site.zone());
      double clear = 1 / (1 + Math.exp(-1.5 * cloud[t]));
      double seasonK =
          -8.5
              * Math.copySign(1, site.latitude())
              * Math.cos(2 * Math.PI * (time.getDayOfYear() - 18) / 365);
      double dayK =
          (1 + 2.5 * clear)
              * Math.cos(2 * Math.PI * (time.getHour() + time.getMinute() / 60.0 - 15) / 24);
      outdoorC[t] = 10 + seasonK + dayK + 2.5 * spellK[t];
      ghi[t] = Math.rint(site.clearSkyWPerM2(first.slotStart(t)) * (0.2 + 0.8 * clear));
    }
    return of(
        site,
        new Weather(first.start(), SlotValues.of(outdoorC), SlotValues.of(ghi)),
        SlotValues.of());
  }

  /** The heat that one of the paper's houses gains from the sun and, by day, its occupants. */
  public double gainKw(Instant time) {
    int hour = LocalTime.ofInstant(time, site.zone()).getHour();
    return SOLAR_APERTURE_M2 * roofWPerM2.get(Slots.index(weather.start(), time)) / 1000
        + (hour >= 8 && hour < 18 ? OCCUPANTS_KW : 0);
  }

  /** The output of PV on the roofs, per kW of its rating. */
  public SlotValues pvKwPerKwp(LocalDay day) {
    return new Series(weather.start(), roofWPerM2)
        .window(day)
        .values()
        .map(wPerM2 -> 0.85 * wPerM2 / 1000);
  }

  private static Climate of(Site site, Weather weather, SlotValues diffuse) {
    return new Climate(
        site,
        weather,
        SlotValues.generate(
            weather.size(),
            t ->
                site.roofWPerM2(
                    Slots.plus(weather.start(), t),
                    weather.ghiWPerM2().get(t),
                    diffuse.getOrMissing(t))));
  }
}
