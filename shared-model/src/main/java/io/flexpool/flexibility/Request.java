package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;

/** What is asked of a pool for one day. Negative offsets mean: consume less. */
public sealed interface Request {
  /**
   * Code that treats kinds differently switches over this without a default, so that the compiler
   * finds each place that a new kind concerns.
   */
  enum Kind {
    PEAK,
    SELF_CONSUMPTION,
    FOLLOW,
    LIMIT,
    COST
  }

  Kind kind();

  int slots();

  /** The offset that would meet the request in full, given the sum of the assets' baselines. */
  SlotValues wantedKw(SlotValues poolBaselineKw);

  /** Refuses a request that has another length than its day. */
  void requireSlots(int slots);

  /** Whether it is to be met, as opposed to being served as well as can be. */
  default boolean isFirm() {
    return switch (kind()) {
      case FOLLOW, LIMIT -> true;
      case PEAK, SELF_CONSUMPTION, COST -> false;
    };
  }

  /**
   * Deliver {@code requestKw} with the fewest activations or, if {@code partial}, as much of it as
   * possible. Each slot with a commitment keeps {@code marginKw} of spare capacity.
   *
   * @param steersMargin whether the margin is always steered too, which makes more of the request
   *     firm. Otherwise that happens only where no capacity can be kept spare, as in a store.
   */
  record Follow(SlotValues requestKw, double marginKw, boolean partial, boolean steersMargin)
      implements Request {
    public Follow(SlotValues requestKw, double marginKw, boolean partial) {
      this(requestKw, marginKw, partial, false);
    }

    public Follow {
      requestKw.requireWithin("request_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
      Checks.within("margin_kw", marginKw, 0, Checks.MAX_POWER_KW);
      steersMargin &= marginKw > 0;
    }

    @Override
    public Kind kind() {
      return Kind.FOLLOW;
    }

    @Override
    public int slots() {
      return requestKw.size();
    }

    @Override
    public SlotValues wantedKw(SlotValues poolBaselineKw) {
      return requestKw;
    }

    @Override
    public void requireSlots(int slots) {
      requestKw.requireSize("request_kw", slots);
    }
  }

  /** Absorb as much as possible of the production that exceeds the pool's baseline. */
  record SelfConsumption(SlotValues productionKw) implements Request {
    public SelfConsumption {
      productionKw.requireWithin("production_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    }

    @Override
    public Kind kind() {
      return Kind.SELF_CONSUMPTION;
    }

    @Override
    public int slots() {
      return productionKw.size();
    }

    @Override
    public SlotValues wantedKw(SlotValues poolBaselineKw) {
      return SlotValues.generate(
          slots(), t -> Math.max(productionKw.get(t) - poolBaselineKw.get(t), 0));
    }

    @Override
    public void requireSlots(int slots) {
      productionKw.requireSize("production_kw", slots);
    }
  }

  /** Bring the peak of a load, which includes the pool's baseline, down towards a target. */
  record Peak(SlotValues loadKw, double targetKw) implements Request {
    public Peak {
      loadKw.requireWithin("load_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
      Checks.within("target_kw", targetKw, -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    }

    @Override
    public Kind kind() {
      return Kind.PEAK;
    }

    @Override
    public int slots() {
      return loadKw.size();
    }

    @Override
    public SlotValues wantedKw(SlotValues poolBaselineKw) {
      return loadKw.map(kw -> Math.min(targetKw - kw, 0));
    }

    @Override
    public void requireSlots(int slots) {
      loadKw.requireSize("load_kw", slots);
    }
  }

  /**
   * Keep the pool's power and {@code otherLoadKw} together under {@code limitKw}. A missing slot
   * has no limit.
   */
  record Limit(SlotValues limitKw, SlotValues otherLoadKw) implements Request {
    /** On the pool alone. */
    public Limit(SlotValues limitKw) {
      this(limitKw, SlotValues.constant(limitKw.size(), 0));
    }

    public Limit {
      limitKw.requireWithinOrMissing("limit_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
      otherLoadKw
          .requireSize("other_load_kw", limitKw.size())
          .requireWithin("other_load_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    }

    /** What the other load leaves for the pool. */
    public SlotValues poolLimitKw() {
      return SlotValues.generate(slots(), t -> limitKw.get(t) - otherLoadKw.get(t));
    }

    @Override
    public Kind kind() {
      return Kind.LIMIT;
    }

    @Override
    public int slots() {
      return limitKw.size();
    }

    @Override
    public SlotValues wantedKw(SlotValues poolBaselineKw) {
      SlotValues leftKw = poolLimitKw();
      return SlotValues.generate(
          slots(),
          t -> leftKw.get(t) < poolBaselineKw.get(t) ? leftKw.get(t) - poolBaselineKw.get(t) : 0);
    }

    @Override
    public void requireSlots(int slots) {
      limitKw.requireSize("limit_kw", slots);
    }
  }

  /**
   * Pay the least, with rooms as warm as they would be. Fee and charge are in the prices' currency.
   *
   * @param peakChargePerKw for each kW by which the day's load passes {@code paidPeakKw}
   * @param otherLoadKw the part of that load which is not the pool's
   */
  record Cost(
      SlotValues pricesPerMwh,
      String currency,
      double feePerKwh,
      double peakChargePerKw,
      double paidPeakKw,
      SlotValues otherLoadKw)
      implements Request {
    public Cost {
      pricesPerMwh.requireWithin("prices_per_mwh", Quantity.PRICE.min(), Quantity.PRICE.max());
      DayAheadPrices.requireCurrency(currency);
      Checks.within("fee_per_kwh", feePerKwh, -1e4, 1e4);
      Checks.within("peak_charge_per_kw", peakChargePerKw, 0, 1e7);
      Checks.within("paid_peak_kw", paidPeakKw, 0, Checks.MAX_POWER_KW);
      otherLoadKw
          .requireSize("other_load_kw", pricesPerMwh.size())
          .requireWithin("other_load_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    }

    /** The fee included. */
    public double perKwh(int slot) {
      return pricesPerMwh.get(slot) / 1000 + feePerKwh;
    }

    @Override
    public Kind kind() {
      return Kind.COST;
    }

    @Override
    public int slots() {
      return pricesPerMwh.size();
    }

    /** No offset is owed to anybody. */
    @Override
    public SlotValues wantedKw(SlotValues poolBaselineKw) {
      return SlotValues.constant(slots(), 0);
    }

    @Override
    public void requireSlots(int slots) {
      pricesPerMwh.requireSize("prices_per_mwh", slots);
    }
  }
}
