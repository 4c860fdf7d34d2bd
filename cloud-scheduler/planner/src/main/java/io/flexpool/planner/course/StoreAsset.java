package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Store;
import io.flexpool.series.SlotValues;

/**
 * An offered store, for planning. The hours after its day are taken to be like the day's first
 * ones.
 */
public final class StoreAsset {
  private final Store store;
  private final SlotValues baselineKw;
  private final int openSlot;

  private final boolean keepsReserve;

  /** {@code openSlot} is the first that can still be planned. */
  public StoreAsset(Store store, SlotValues baselineKw, int openSlot) {
    this(store, baselineKw, openSlot, true);
  }

  /** A store {@code keepsReserve} for its errors while anything is owed. */
  public StoreAsset(Store store, SlotValues baselineKw, int openSlot, boolean keepsReserve) {
    this.keepsReserve = keepsReserve;
    this.store = store;
    this.baselineKw = baselineKw;
    this.openSlot = openSlot;
  }

  public Store store() {
    return store;
  }

  /** The offset under the asset's own controller. */
  public double freeKw(int t, Charge charge) {
    int like = t % baselineKw.size();
    double kw = baselineKw.get(like);
    return store
        .dynamics()
        .offsetKw(charge, 0, floorKw(store, like, kw), reboundKw(store, like, kw));
  }

  StoreModel model() {
    return new StoreModel(store, baselineKw, openSlot, keepsReserve);
  }

  void addRange(double[] floorKw, double[] ceilingKw) {
    for (int t = 0, like = 0;
        t < floorKw.length;
        t++, like = like + 1 < baselineKw.size() ? like + 1 : 0) {
      floorKw[t] += floorKw(store, like, baselineKw.get(like));
      ceilingKw[t] += ceilingKw(store, like, baselineKw.get(like));
    }
  }

  /** The lowest offset of a slot. */
  static double floorKw(Store store, int t, double baselineKw) {
    double kw = store.down().powerKw().get(t) - baselineKw;
    return kw < 0 ? kw : 0;
  }

  /** The highest that the asset's own controller makes. */
  static double reboundKw(Store store, int t, double baselineKw) {
    double kw = store.reboundKw().get(t) - baselineKw;
    return kw > 0 ? kw : 0;
  }

  /** The highest that it can be made to give. */
  static double ceilingKw(Store store, int t, double baselineKw) {
    double kw = store.up().powerKw().get(t) - baselineKw;
    double reboundKw = reboundKw(store, t, baselineKw);
    return kw > reboundKw ? kw : reboundKw;
  }
}
