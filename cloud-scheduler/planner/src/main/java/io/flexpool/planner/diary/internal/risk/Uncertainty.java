package io.flexpool.planner.diary.internal.risk;

import io.flexpool.flexibility.BaselineDetail;
import io.flexpool.message.Offer;
import java.util.Arrays;
import java.util.List;

/** What offers say about the errors of their baselines. */
public final class Uncertainty {
  /** For a gateway that says nothing: its error, and its kW per K, as shares of its baseline. */
  private static final double UNSTATED_ERROR = 0.3;

  private static final double UNSTATED_PER_K = 0.06;

  private Uncertainty() {}

  /** Of an hour's mean. It is the asset's own, and independent of the others'. */
  public static double errorKw(Offer offer, int slot) {
    BaselineDetail detail = offer.detail();
    return detail == null
        ? UNSTATED_ERROR * Math.abs(offer.flexibility().baselineKw().get(slot))
        : detail.errorKw().get(slot);
  }

  /**
   * By this, all assets err together when the weather does. A heat pump that is off hardly does.
   */
  public static double kwPerK(Offer offer, int slot) {
    BaselineDetail detail = offer.detail();
    double baselineKw = Math.abs(offer.flexibility().baselineKw().get(slot));
    return detail == null ? UNSTATED_PER_K * baselineKw : Math.min(detail.kwPerK(), baselineKw / 2);
  }

  /** The error of the whole pool's baseline, as the root of its mean square over the day. */
  public static double poolErrorKw(List<Offer> offers, int slots, double sharedErrorK) {
    double squares = 0;
    double[] sharedKw = new double[slots];
    for (Offer offer : offers) {
      for (int t = 0; t < slots; t++) {
        double ownKw = errorKw(offer, t);
        squares += ownKw * ownKw;
        sharedKw[t] += sharedErrorK * kwPerK(offer, t);
      }
    }
    squares += Arrays.stream(sharedKw).map(kw -> kw * kw).sum();
    return Math.sqrt(squares / slots);
  }
}
