package io.flexpool.planner.course;

import java.util.List;

/** A multiple of the sum of some objectives. */
record WeightedSum(List<Objective> terms, double weight) implements Objective {
  @Override
  public double moveTo(double[] offsetsKw) {
    double cost = 0;
    for (Objective term : terms) {
      cost += term.moveTo(offsetsKw);
    }
    return weight * cost;
  }

  @Override
  public double change(int slot, double kw) {
    double change = 0;
    for (int i = 0; i < terms.size(); i++) {
      change += terms.get(i).change(slot, kw);
    }
    return weight * change;
  }

  @Override
  public void warmTo(double kw) {
    terms.forEach(term -> term.warmTo(kw));
  }
}
