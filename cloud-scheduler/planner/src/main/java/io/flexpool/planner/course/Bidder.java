package io.flexpool.planner.course;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.series.SlotValues;
import org.jspecify.annotations.Nullable;

/** An asset in a {@link CourseSearch}: it answers prices with its cheapest course. */
public abstract sealed class Bidder permits StoreBidder, MenuBidder {
  Bidder() {}

  /**
   * One that offers its store.
   *
   * @param booked what it is to do so far, if anything
   * @param reluctance 1, or more for an asset that has served more often than others
   */
  public static Bidder ofStore(
      StoreAsset asset, Position position, @Nullable Course booked, double reluctance) {
    return new StoreBidder(asset, position, booked, reluctance);
  }

  /** One that is activated once, with up to {@code maxShare} of a shift or else of an envelope. */
  public static Bidder ofMenu(Flexibility asset, double maxShare, double reluctance) {
    return new MenuBidder(asset, maxShare, reluctance);
  }

  /**
   * Proved: at these prices for a kW in each slot, less {@code heatPrice} for each kWh of heat that
   * it takes in, no course costs less.
   */
  public abstract double leastCost(SlotValues prices, double heatPrice);

  /** The heat that a course takes in, in kWh of the power that it saves to leave it out. */
  public abstract double heatKwh(Course course);

  /** The part of that heat which the home enjoys, as opposed to still holding it at the end. */
  public abstract double warmthKwh(Course course);

  /** What it does if the search changes nothing. */
  abstract Course standing();

  abstract boolean canBeSteered();

  /** The objective must stand at the offsets of all other assets. */
  abstract void ask(Objective objective, double heatPrice, Prices into);

  /** {@code table} is working memory for a {@link CostToGo}. */
  abstract Course answer(Prices prices, double[] table);

  /** What a course costs the home itself. */
  abstract double burden(Prices prices, Course course);
}
