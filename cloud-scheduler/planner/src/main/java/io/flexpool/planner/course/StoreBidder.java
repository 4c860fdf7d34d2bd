package io.flexpool.planner.course;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An asset that offers its store. */
final class StoreBidder extends Bidder {
  private final StoreAsset asset;
  private final Position position;
  private final Course standing;
  private final HeatYield heatYield;
  private final OwnCosts ownCosts;

  /** How much less it can draw, on average over the slots to come. */
  private final double rangeKw;

  StoreBidder(StoreAsset asset, Position position, @Nullable Course booked, OwnCosts ownCosts) {
    StoreModel model = asset.model();
    this.asset = asset;
    this.position = position;
    this.heatYield = HeatYield.of(model);
    this.standing = model.follow(position, booked);
    this.ownCosts = ownCosts;
    double sumKw = 0;
    for (int t = position.slot(); t < model.horizon; t++) {
      sumKw -= model.floorKw[t];
    }
    this.rangeKw = sumKw / (model.horizon - position.slot());
  }

  @Override
  public double heatKwh(Course course) {
    return heatYield.kwh(course, course.offsetsKw().size());
  }

  @Override
  public double warmthKwh(Course course) {
    return heatYield.kwh(course, course.offsetsKw().size() - Course.AFTER_SLOTS);
  }

  @Override
  Relaxation relaxation() {
    StoreModel model = asset.model();
    Relaxation linear = new RelaxedStore(model, position);
    return (prices, heatPrice, sumKw) ->
        linear.leastCost(prices, heatPrice, sumKw)
            - (heatPrice == 0
                ? 0
                : heatPrice * heatYield.mostBeyondLinearKwh(model, position.slot()));
  }

  @Override
  Course standing() {
    return standing;
  }

  @Override
  Course idle() {
    return asset.model().follow(position, null);
  }

  @Override
  boolean canBeSteered() {
    return position.slot() < asset.store().endSlot()
        && (position.activationsLeft() > 0 || position.stage() != Position.Stage.IDLE);
  }

  @Override
  void addRange(double[] floorKw, double[] ceilingKw) {
    asset.addRange(floorKw, ceilingKw);
  }

  @Override
  Prices prices(MarginalPrices marginal, double heatPrice) {
    return new Prices(
        marginal, heatPrice, heatYield, asset.store().dynamics().efficiency(), rangeKw, ownCosts);
  }

  @Override
  Advice advice(Prices own, boolean hurry) {
    StoreModel model = asset.model();
    CostToGo toGo = new CostToGo(model, own, position);
    if (hurry) {
      Course course = BestCourse.from(position, model, own, toGo, 1);
      return (member, prices) -> ((StoreBidder) member).follow(course);
    }
    return (member, prices) -> ((StoreBidder) member).answer(prices, toGo, rangeKw);
  }

  @Override
  Optional<Likeness> likeness() {
    return Optional.of(Likeness.of(asset.model(), position, rangeKw, ownCosts));
  }

  @Override
  double discomfortCost(Prices prices, Course course) {
    return prices.discomfortCost(asset.model(), position, course);
  }

  private Course follow(Course course) {
    return asset.model().follow(position, course);
  }

  /** {@code toGo} is that of a store whose range is {@code modelKw}. */
  private Course answer(Prices prices, CostToGo toGo, double modelKw) {
    return BestCourse.from(
        position,
        asset.model(),
        prices,
        toGo,
        (rangeKw + Likeness.LEAST_KW) / (modelKw + Likeness.LEAST_KW));
  }
}
