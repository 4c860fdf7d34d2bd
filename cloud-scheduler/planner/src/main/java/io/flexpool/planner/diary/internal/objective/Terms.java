package io.flexpool.planner.diary.internal.objective;

import io.flexpool.planner.course.ExpectedLack;
import io.flexpool.planner.course.ExpectedPeak;
import io.flexpool.planner.course.Objective;
import io.flexpool.planner.diary.StationLoad;
import io.flexpool.planner.diary.internal.risk.LoadForecast;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.shifting.Need;
import io.flexpool.series.SlotValues;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Makes the terms of an objective, for a pool that is expected to draw as a forecast says. Their
 * unit is a kW of peak.
 */
public record Terms(LoadForecast forecast) {
  /** The peak of normal noise behaves like that of exponential noise of this share of its size. */
  private static final double TAIL = 0.35;

  /** Nobody states the error of the rest of the load. It is taken as this share of the need. */
  private static final double OTHER_ERROR = 0.03;

  private static final double MIN_NOISE_KW = 0.02;

  /** A kW that lacks in one slot: of production, of a promise, and of the last firm request. */
  private static final double ENERGY_PRICE = 0.05;

  private static final double PROMISE_PRICE = 0.01;
  static final double FIRM_PRICE = 2;

  /**
   * An offset is followed as if its noise were at most this share of it, which adds about a tenth.
   */
  private static final double FOLLOW_NOISE = 0.01;

  /** A limit holds for every slot's power, so it is kept at a distance of so many usual errors. */
  private static final double LIMIT_ERRORS = 2;

  SlotValues poolBaselineKw() {
    return forecast.poolBaselineKw();
  }

  /** The expected peak of a load that lies {@code excessKw} above its target. */
  Objective peak(SlotValues excessKw) {
    return new ExpectedPeak(
        dueKw(new Need(-1, excessKw, true).pastMidnight(true)), forecast.gain(), noiseKw(excessKw));
  }

  /** The energy of a need that is expected to go unmet. */
  Objective energy(Need need, double weight) {
    return new ExpectedLack(
        need.direction(),
        dueKw(need.pastMidnight(true)),
        forecast.gain(),
        noiseKw(need.kw()),
        ENERGY_PRICE * weight);
  }

  Objective limit(Need need, double weight) {
    return new ExpectedLack(
        need.direction(),
        dueKw(need.pastMidnight(false)).map(kw -> kw + LIMIT_ERRORS * forecast.errorKw()),
        forecast.gain(),
        Math.max(TAIL * forecast.errorKw(), MIN_NOISE_KW),
        FIRM_PRICE * weight);
  }

  /** The same for a station's whole load, of which the homes of this forecast are a part. */
  Objective stationLimit(StationLoad station, double weight) {
    SlotValues loadKw = station.unsteeredKw();
    SlotValues errorKw =
        station
            .load()
            .map(load -> load.forecast().errorKw())
            .orElseGet(() -> loadKw.map(kw -> forecast.errorKw()));
    double errors = station.load().map(LoadOutlook::marginErrors).orElse(LIMIT_ERRORS);
    Need need =
        new Need(
            -1,
            SlotValues.generate(
                loadKw.size(), t -> loadKw.get(t) + errors * errorKw.get(t) - station.limitKw()),
            false);
    return new ExpectedLack(
        -1,
        dueKw(need.pastMidnight(true)),
        forecast.gain(),
        Math.max(TAIL * errorKw.max(), MIN_NOISE_KW),
        FIRM_PRICE * weight);
  }

  /** Whether some offsets of the planned assets leave a need unmet, if all goes as expected. */
  Predicate<SlotValues> misses(Need need) {
    SlotValues dueKw = dueKw(need.pastMidnight(false));
    return offsetsKw ->
        IntStream.range(0, dueKw.size())
            .anyMatch(
                t ->
                    dueKw.get(t) - need.direction() * forecast.gain().get(t) * offsetsKw.get(t)
                        > MIN_NOISE_KW);
  }

  /** In each slot with an offset, the pool is to go at least as far. */
  Objective atLeast(SlotValues offsetsKw, double weight) {
    return atLeast(offsetsKw, -1, weight).plus(atLeast(offsetsKw, 1, weight));
  }

  /**
   * A gentle pull towards what was promised for a need. {@code keptKw} is what the planned assets
   * must give for that.
   */
  Objective promise(Need need, SlotValues keptKw) {
    return new ExpectedLack(
        need.direction(), keptKw, forecast.gain(), noiseKw(need.kw()) / 2, PROMISE_PRICE);
  }

  private Objective atLeast(SlotValues offsetsKw, int direction, double weight) {
    SlotValues needKw =
        offsetsKw.map(kw -> direction * kw > 0 ? direction * kw : Double.NEGATIVE_INFINITY);
    double noiseKw =
        Math.max(
            Math.min(TAIL * forecast.errorKw(), FOLLOW_NOISE * offsetsKw.map(Math::abs).max()),
            MIN_NOISE_KW);
    return new ExpectedLack(
        direction,
        dueKw(new Need(direction, needKw, false).pastMidnight(false)),
        forecast.gain(),
        noiseKw,
        FIRM_PRICE * weight);
  }

  /** What the planned assets must give. */
  private SlotValues dueKw(Need need) {
    return SlotValues.generate(
        forecast.gain().size(),
        t ->
            t < forecast.firstOpenSlot()
                ? Double.NEGATIVE_INFINITY
                : need.kw().get(t) - need.direction() * forecast.strayKw().get(t));
  }

  private double noiseKw(SlotValues needKw) {
    return Math.max(
        TAIL * Math.hypot(forecast.errorKw(), OTHER_ERROR * needKw.max()), MIN_NOISE_KW);
  }
}
