package io.flexpool.planner.course;

import org.jspecify.annotations.Nullable;

/** An asset that offers its store. */
final class StoreBidder extends Bidder {
  private final StoreAsset asset;
  private final Position position;
  private final Course standing;
  private final double fairnessWeight;

  StoreBidder(StoreAsset asset, Position position, @Nullable Course booked, double fairnessWeight) {
    this.asset = asset;
    this.position = position;
    this.standing = asset.follow(position, booked);
    this.fairnessWeight = fairnessWeight;
  }

  @Override
  public double heatKwh(Course course) {
    return heatKwh(course, asset.horizon);
  }

  @Override
  public double warmthKwh(Course course) {
    return heatKwh(course, asset.horizon - Course.AFTER_SLOTS);
  }

  @Override
  Relaxation relaxation() {
    return new RelaxedStore(asset, position);
  }

  @Override
  Course standing() {
    return standing;
  }

  @Override
  boolean canBeSteered() {
    return position.slot() < asset.store.endSlot()
        && (position.activationsLeft() > 0 || position.stage() != Position.Stage.IDLE);
  }

  @Override
  void addRange(double[] floorKw, double[] ceilingKw) {
    for (int t = 0; t < asset.horizon; t++) {
      floorKw[t] += asset.floorKw[t];
      ceilingKw[t] += asset.ceilingKw[t];
    }
  }

  @Override
  Prices prices(MarginalPrices marginal, double heatPrice) {
    double rangeKw = 0;
    for (int t = position.slot(); t < asset.horizon; t++) {
      rangeKw -= asset.floorKw[t];
    }
    return new Prices(
        marginal,
        heatPrice,
        asset.dynamics.efficiency(),
        rangeKw / (asset.horizon - position.slot()),
        fairnessWeight);
  }

  @Override
  Course answer(Prices prices) {
    return BestCourse.from(position, asset, prices);
  }

  @Override
  double discomfortCost(Prices prices, Course course) {
    return prices.discomfortCost(asset, position, course);
  }

  private double heatKwh(Course course, int end) {
    double kwh = 0;
    for (int t = 0; t < end; t++) {
      kwh += asset.dynamics.kwh(course.offsetsKw().get(t));
    }
    return kwh;
  }
}
