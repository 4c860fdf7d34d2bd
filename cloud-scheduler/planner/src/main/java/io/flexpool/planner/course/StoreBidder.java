package io.flexpool.planner.course;

import io.flexpool.flexibility.Charge;
import io.flexpool.series.SlotValues;
import org.jspecify.annotations.Nullable;

/** An asset that offers its store. */
final class StoreBidder extends Bidder {
  private final StoreAsset asset;
  private final Position position;
  private final @Nullable Course booked;
  private final double reluctance;

  StoreBidder(StoreAsset asset, Position position, @Nullable Course booked, double reluctance) {
    this.asset = asset;
    this.position = position;
    this.booked = booked;
    this.reluctance = reluctance;
  }

  /** It knows the range of the power, and not that of the store. */
  @Override
  public double leastCost(SlotValues prices, double heatPrice) {
    double cost = 0;
    for (int t = position.slot(); t < asset.horizon; t++) {
      double downCost =
          prices.get(t) * asset.floorKw[t] - heatPrice * asset.dynamics.kwh(asset.floorKw[t]);
      double upCost =
          prices.get(t) * asset.ceilingKw[t] - heatPrice * asset.dynamics.kwh(asset.ceilingKw[t]);
      cost += Math.min(0, Math.min(downCost, upCost));
    }
    return cost;
  }

  @Override
  public double heatKwh(Course course) {
    return course.offsetsKw().stream().map(asset.dynamics::kwh).sum();
  }

  @Override
  public double warmthKwh(Course course) {
    double kwh = 0;
    Charge charge = position.charge();
    for (int t = position.slot(); t < asset.horizon; t++) {
      kwh += asset.dynamics.leak() * charge.storedKwh();
      charge = asset.dynamics.next(charge, course.offsetsKw().get(t));
    }
    return kwh;
  }

  @Override
  Course standing() {
    return asset.follow(position, booked);
  }

  @Override
  boolean canBeSteered() {
    return position.slot() < asset.store.endSlot()
        && (position.activationsLeft() > 0 || position.stage() != Position.Stage.IDLE);
  }

  @Override
  void ask(Objective objective, double heatPrice, Prices into) {
    into.quote(objective, position.slot(), asset.floorKw, asset.ceilingKw, reluctance);
    into.valueHeat(heatPrice, asset.dynamics.efficiency());
  }

  @Override
  Course answer(Prices prices, double[] table) {
    return BestCourse.from(position, asset, prices, table);
  }

  @Override
  double burden(Prices prices, Course course) {
    return prices.burden(asset, position, course);
  }
}
