package io.flexpool.planner.course;

import java.util.List;

/** What a pool's offsets cost, as a smooth sum or maximum over slots. */
public interface Objective {
  /** Takes the pool's offsets, from which {@link #change} then counts, and returns their cost. */
  double moveTo(double[] offsetsKw);

  /** At most how much the cost rises if one slot's offset rises by this much. */
  double change(int slot, double kw);

  /** Smooths the cost over at least this many kW. A search begins warm, and cools to 0. */
  void warmTo(double kw);

  default Objective times(double weight) {
    return new WeightedSum(List.of(this), weight);
  }

  default Objective plus(Objective other) {
    return new WeightedSum(List.of(this, other), 1);
  }
}
