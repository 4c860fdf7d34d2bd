package io.flexpool.planner.diary;

/** How much of each shift is kept back for repairs. It follows a pool's record from day to day. */
public final class Reserve {
  /** For a pool without a record. */
  public static final double INITIAL = 0.08;

  private static final double MAX = 0.35;
  private static final double AIMED_DELIVERY = 0.97;

  /** One outage should not cost weeks of flexibility. */
  private static final double MAX_RISE = 0.1;

  /** Easy days say little about the next hard one. */
  private static final double MAX_FALL = 0.015;

  private Reserve() {}

  /** The reserve after a day on which this share of the commitment was delivered; NaN if none. */
  public static double after(double reserve, double deliveredShare) {
    return Double.isNaN(deliveredShare)
        ? reserve
        : Math.max(
            0,
            Math.min(
                reserve + Math.max(-MAX_FALL, Math.min(AIMED_DELIVERY - deliveredShare, MAX_RISE)),
                MAX));
  }
}
