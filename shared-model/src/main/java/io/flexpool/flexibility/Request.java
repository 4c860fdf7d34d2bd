package io.flexpool.flexibility;

import io.flexpool.input.Checks;
import io.flexpool.series.SlotValues;

/** What is asked of a pool for one day. Negative offsets mean: consume less. */
public sealed interface Request {
  int slots();

  /** The offset that would meet the request in full, given the sum of the assets' baselines. */
  SlotValues wantedKw(SlotValues poolBaselineKw);

  /** Refuses a request that has another length than its day. */
  void requireSlots(int slots);

  /**
   * Deliver {@code requestKw} with the fewest activations or, if {@code partial}, as much of it as
   * possible. Each slot with a commitment keeps {@code marginKw} of spare capacity.
   */
  record Follow(SlotValues requestKw, double marginKw, boolean partial) implements Request {
    public Follow {
      requestKw.requireWithin("request_kw", -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
      Checks.within("margin_kw", marginKw, 0, Checks.MAX_POWER_KW);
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
}
