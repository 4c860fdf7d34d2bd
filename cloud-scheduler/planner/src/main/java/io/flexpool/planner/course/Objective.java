package io.flexpool.planner.course;

/** What a pool's offsets cost, as a smooth sum or maximum over slots. */
public interface Objective {
  /** Takes the pool's offsets, from which {@link #change} then counts, and returns their cost. */
  double moveTo(double[] offsetsKw);

  /** At most how much the cost rises if one slot's offset rises by this much. */
  double change(int slot, double kw);

  /** Smooths the cost over at least this many kW. A search begins warm, and cools to 0. */
  void warmTo(double kw);

  /** The sum of both. */
  default Objective times(double weight) {
    Objective whole = this;
    return new Objective() {
      @Override
      public double moveTo(double[] offsetsKw) {
        return weight * whole.moveTo(offsetsKw);
      }

      @Override
      public double change(int slot, double kw) {
        return weight * whole.change(slot, kw);
      }

      @Override
      public void warmTo(double kw) {
        whole.warmTo(kw);
      }
    };
  }

  default Objective plus(Objective other) {
    Objective first = this;
    return new Objective() {
      @Override
      public double moveTo(double[] offsetsKw) {
        return first.moveTo(offsetsKw) + other.moveTo(offsetsKw);
      }

      @Override
      public double change(int slot, double kw) {
        return first.change(slot, kw) + other.change(slot, kw);
      }

      @Override
      public void warmTo(double kw) {
        first.warmTo(kw);
        other.warmTo(kw);
      }
    };
  }
}
