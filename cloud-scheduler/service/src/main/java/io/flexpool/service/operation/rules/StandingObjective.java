package io.flexpool.service.operation.rules;

import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.planner.load.BillingPeriod;
import io.flexpool.planner.load.PeakRequests;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What a pool is asked on days for which nobody has set a request. */
public sealed interface StandingObjective {
  /** What an objective's request is made of, besides the offers. */
  enum Feed {
    WEATHER,
    PRICES;

    Trigger trigger() {
      return this == WEATHER ? Trigger.WEATHER : Trigger.PRICES;
    }
  }

  Optional<Feed> feed();

  /** Empty unless it cares for a peak, and the grid's load is measured. */
  default Optional<PeakRequests> onMeasured(DayState state) {
    return Optional.empty();
  }

  /** Those of its JSON that it uses. */
  Set<String> fields();

  /** Empty if the day lacks its feed. */
  Optional<Request> requestFor(DayState state, Supplier<SlotValues> offeredKw);

  static StandingObjective read(JsonObject json) {
    String kind = json.text("kind");
    Checks.require(
        List.of("peak", "self_consumption", "cost").contains(kind),
        "kind must be peak, self_consumption or cost, not " + Text.quote(kind));
    if (kind.equals("self_consumption")) {
      return new Solar(Checks.within("pv_kwp", json.number("pv_kwp"), 0, 1e8));
    }
    SlotValues otherKw =
        json.has("other_load_kw")
            ? json.values("other_load_kw").requireWithin("other_load_kw", -1e8, 1e8)
            : SlotValues.of(0);
    Checks.require(
        List.of(1, 24, 96).contains(otherKw.size()),
        "other_load_kw needs 1, 24 or 96 values, not " + otherKw.size());
    BillingPeriod period =
        json.has("billing_period")
            ? json.choice("billing_period", BillingPeriod.values())
            : BillingPeriod.DAY;
    if (kind.equals("cost")) {
      return new Cost(
          otherKw,
          Checks.within("fee_per_kwh", json.numberOr("fee_per_kwh", 0), -1e4, 1e4),
          Checks.within("peak_charge_per_kw", json.numberOr("peak_charge_per_kw", 0), 0, 1e7),
          Checks.within("paid_peak_kw", json.numberOr("paid_peak_kw", 0), 0, 1e8),
          period);
    }
    return new Peak(
        otherKw,
        Checks.withinOrMissing("target_kw", json.numberOr("target_kw", Double.NaN), -1e8, 1e8),
        Checks.within("target_factor", json.numberOr("target_factor", 1.05), 0, 10),
        period);
  }

  /** Spreads 1, 24 or 96 values over a day, by the time on the wall clock. */
  static SlotValues onTheClock(SlotValues values, LocalDay day) {
    return SlotValues.generate(
        day.slots(),
        t ->
            values.get(
                LocalTime.ofInstant(day.slotStart(t), day.zone()).toSecondOfDay()
                    * values.size()
                    / 86_400));
  }

  /**
   * The load is the forecast of the measured one. Without that, it is the pool's baseline plus
   * {@code otherLoadKw}, by the time on the wall clock. Without a {@code targetKw}, the target is a
   * factor of the day's mean.
   */
  record Peak(SlotValues otherLoadKw, double targetKw, double targetFactor, BillingPeriod period)
      implements StandingObjective {
    @Override
    public Optional<Feed> feed() {
      return Optional.empty();
    }

    @Override
    public Set<String> fields() {
      return Set.of(
          "kind",
          "other_load_kw",
          "billing_period",
          Double.isNaN(targetKw) ? "target_factor" : "target_kw");
    }

    @Override
    public Optional<Request> requestFor(DayState state, Supplier<SlotValues> offeredKw) {
      SlotValues loadKw =
          state
              .load()
              .map(load -> load.forecast().kw())
              .orElseGet(() -> typedLoadKw(state.day().day(), offeredKw.get()));
      double ownKw =
          Double.isNaN(targetKw)
              ? targetFactor * loadKw.stream().average().orElseThrow()
              : targetKw;
      return Optional.of(
          onMeasured(state)
              .map(requests -> requests.peak(ownKw))
              .orElseGet(() -> new Request.Peak(loadKw, ownKw)));
    }

    @Override
    public Optional<PeakRequests> onMeasured(DayState state) {
      return state.load().map(load -> new PeakRequests(load, period));
    }

    private SlotValues typedLoadKw(LocalDay day, SlotValues poolBaselineKw) {
      SlotValues otherKw = onTheClock(otherLoadKw, day);
      return SlotValues.generate(day.slots(), t -> poolBaselineKw.get(t) + otherKw.get(t));
    }
  }

  /** Production is estimated from the forecast's irradiance on level ground. */
  record Solar(double pvKwp) implements StandingObjective {
    private static final double PERFORMANCE_RATIO = 0.85;

    @Override
    public Optional<Feed> feed() {
      return Optional.of(Feed.WEATHER);
    }

    @Override
    public Set<String> fields() {
      return Set.of("kind", "pv_kwp");
    }

    @Override
    public Optional<Request> requestFor(DayState state, Supplier<SlotValues> offeredKw) {
      LocalDay day = state.day().day();
      return state
          .weather()
          .filter(Weather::hasIrradiance)
          .map(
              known ->
                  new Request.SelfConsumption(
                      known
                          .ghi()
                          .window(day)
                          .values()
                          .map(ghi -> PERFORMANCE_RATIO * pvKwp * Math.max(ghi, 0) / 1000)));
    }
  }

  /** The lowest cost at each day's prices. A day without prices has no request. */
  record Cost(
      SlotValues otherLoadKw,
      double feePerKwh,
      double peakChargePerKw,
      double paidPeakKw,
      BillingPeriod period)
      implements StandingObjective {
    @Override
    public Optional<Feed> feed() {
      return Optional.of(Feed.PRICES);
    }

    @Override
    public Set<String> fields() {
      return Set.of(
          "kind",
          "other_load_kw",
          "fee_per_kwh",
          "peak_charge_per_kw",
          "paid_peak_kw",
          "billing_period");
    }

    @Override
    public Optional<Request> requestFor(DayState state, Supplier<SlotValues> offeredKw) {
      LocalDay day = state.day().day();
      return state
          .prices()
          .map(
              known ->
                  new Request.Cost(
                      known.perMwh().window(day).values(),
                      known.currency(),
                      feePerKwh,
                      peakChargePerKw,
                      paidPeakKw,
                      onTheClock(otherLoadKw, day)))
          .map(typed -> onMeasured(state).map(requests -> requests.cost(typed)).orElse(typed));
    }

    @Override
    public Optional<PeakRequests> onMeasured(DayState state) {
      return state
          .load()
          .filter(unused -> peakChargePerKw > 0)
          .map(load -> new PeakRequests(load, period));
    }
  }
}
