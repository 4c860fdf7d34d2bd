package io.flexpool.planner.course;

/**
 * The price of heat, which keeps a plan from saving by leaving rooms colder. It is the lowest at
 * which the pool takes in as much over the day as it would unsteered. Each sweep halves the range
 * in which that lies.
 */
public final class Warmth {
  /** Of what the assets take in or leave out, this share may be missing: each is a lump. */
  private static final double TOLERANCE = 0.5;

  private static final double FIRST_STEP = 0.01;

  private final boolean sought;
  private double low;
  private double high;
  private boolean settled;
  private double kwh;

  private Warmth(double low, double high) {
    this.sought = low < high;
    this.low = low;
    this.high = high;
  }

  /** For each kWh of heat, in the objective's unit; 0 where nothing is gained by cold rooms. */
  public static Warmth at(double price) {
    return new Warmth(price, price);
  }

  public static Warmth soughtUpTo(double price) {
    return new Warmth(0, price);
  }

  /** The lowest that was seen to be enough. */
  public double price() {
    return high;
  }

  boolean counts() {
    return high > 0;
  }

  boolean isSought() {
    return sought;
  }

  /** The price of the next answer. Once settled, it tips the assets that could go either way. */
  double quote() {
    return !settled ? (low + high) / 2 : kwh <= 0 ? high : low;
  }

  void add(double warmthKwh) {
    kwh += warmthKwh;
  }

  /** Call it after a sweep. */
  void learn() {
    if (kwh < 0) {
      low = quote();
    } else {
      high = quote();
    }
  }

  /** Whether the pool takes in too little, at a price that was sought. */
  boolean isShort(double movedKwh) {
    return sought && kwh < -TOLERANCE * movedKwh - 1e-6;
  }

  /** For courses that were found at a lower price, and cling to it. Each step is twice the last. */
  void raise() {
    double step = Math.max(2 * (high - low), FIRST_STEP * high);
    low = high;
    high += step;
  }

  /** Whether the pool takes in more than this beyond what it needs, at a price that was sought. */
  boolean hasSurplus(double surplusKwh) {
    return sought && kwh > surplusKwh;
  }

  void settle() {
    settled = true;
  }
}
