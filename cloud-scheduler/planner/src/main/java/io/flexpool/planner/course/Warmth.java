package io.flexpool.planner.course;

/**
 * Keeps a plan from saving by leaving rooms colder. Heat gets a price: the lowest at which the pool
 * enjoys as much warmth as it would unsteered. Each sweep halves the range in which that lies.
 */
public final class Warmth {
  private double low;
  private double high;
  private boolean settled;
  private double kwh;

  private Warmth(double low, double high) {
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
    return low < high;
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

  void settle() {
    settled = true;
  }
}
