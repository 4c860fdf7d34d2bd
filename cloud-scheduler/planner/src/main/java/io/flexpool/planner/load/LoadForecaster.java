package io.flexpool.planner.load;

import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Forecasts a load that holds a pool. It learns the rest of the load, which no steering touches,
 * and adds what the homes expect to draw. A fit takes far longer than a forecast, so it is kept for
 * some hours.
 */
public final class LoadForecaster {
  /** A forecast needs the past of so many days before its own. */
  public static final int RECENT_DAYS = 3;

  private static final Duration KEPT = Duration.ofHours(3);

  private final Instant fittedAt;
  private final Homes homes;
  private final LoadModel rest;
  private final Map<LocalDay, Peaks> peaks;

  /** The pool as it is now, and a usual home of it. That is empty until its reports cover a day. */
  private record Homes(double count, Optional<LoadModel> usual) {
    /** A home that has not reported, as before it joined, is taken to have drawn the usual. */
    Series restKw(LoadRecord past) {
      return usual
          .map(
              home -> {
                SlotValues homeKw =
                    home.fittedKw().window(past.start(), past.measuredKw().size()).values();
                return past.series(
                    t -> {
                      double unreported = count - past.part().reports().get(t);
                      return past.measuredKw().get(t)
                          - past.part().reportedKw().get(t)
                          - (unreported == 0 ? 0 : unreported * Math.max(homeKw.get(t), 0));
                    });
              })
          .orElseGet(past::unsteeredKw);
    }
  }

  private LoadForecaster(
      Instant fittedAt, Homes homes, LoadModel rest, Map<LocalDay, Peaks> peaks) {
    this.fittedAt = fittedAt;
    this.homes = homes;
    this.rest = rest;
    this.peaks = peaks;
  }

  /**
   * For a day and the one before it. It is empty until each time of day has been measured once.
   *
   * @param weather of the past and up to the end of {@code lastDay}, as far as it is known
   */
  public static Optional<LoadForecaster> fit(
      LocalDay lastDay, LoadRecord past, Weather weather, DayKinds kinds, Instant now) {
    PoolPart part = past.part();
    Instant recent = lastDay.plusDays(-RECENT_DAYS).start();
    double count =
        part.reports().stream()
            .skip(Math.max(Slots.index(past.start(), recent), 0))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    Series perHomeKw =
        past.series(
            t ->
                part.reports().get(t) > 0
                    ? (part.reportedKw().get(t) - part.effectKw().get(t)) / part.reports().get(t)
                    : Double.NaN);
    Optional<LoadModel> usual = LoadModel.fit(lastDay, perHomeKw, weather, kinds);
    return LoadModel.fit(lastDay, new Homes(count, usual).restKw(past), weather, kinds)
        .map(
            rest ->
                new LoadForecaster(
                    now,
                    new Homes(count, usual.map(home -> home.since(recent))),
                    rest.since(recent),
                    Stream.of(lastDay.plusDays(-1), lastDay)
                        .collect(Collectors.toMap(day -> day, day -> Peaks.of(day, past)))));
  }

  /** Whether it need not be fitted anew for a day. */
  public boolean isFresh(LocalDay day, Instant now) {
    return peaks.containsKey(day) && Duration.between(fittedAt, now).abs().compareTo(KEPT) < 0;
  }

  /**
   * Empty for a day that it was not fitted for, or that began before its history.
   *
   * @param recent holds at least all that has been measured since the fit
   * @param homesKw what the pool's homes are expected to draw unsteered
   */
  public Optional<LoadOutlook> outlook(
      LocalDay day, LoadRecord recent, SlotValues homesKw, boolean current) {
    return Optional.ofNullable(peaks.get(day))
        .filter(unused -> rest.covers(day))
        .map(
            known ->
                new LoadOutlook(
                    forecast(day, recent, homesKw),
                    homesKw,
                    known.raisedBy(day, recent.measured()),
                    current));
  }

  private GridForecast forecast(LocalDay day, LoadRecord recent, SlotValues homesKw) {
    GridForecast restKw = rest.forecast(day, homes.restKw(recent));
    return homes
        .usual
        .map(
            home ->
                new GridForecast(
                    SlotValues.generate(day.slots(), t -> restKw.kw().get(t) + homesKw.get(t)),
                    SlotValues.generate(
                        day.slots(),
                        t ->
                            Math.hypot(
                                restKw.errorKw().get(t),
                                homes.count * home.errorKw().at(day.slotStart(t))))))
        .orElse(restKw);
  }
}
