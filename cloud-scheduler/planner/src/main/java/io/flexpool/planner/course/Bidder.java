package io.flexpool.planner.course;

import io.flexpool.flexibility.Flexibility;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An asset in a {@link CourseSearch}: it answers prices with its cheapest course. */
public abstract sealed class Bidder permits StoreBidder, ShiftBidder {
  Bidder() {}

  /**
   * One that offers its store.
   *
   * @param booked what it is to do so far, if anything
   * @param fairnessWeight 1, or more for an asset that has served more often than others
   */
  public static Bidder ofStore(
      StoreAsset asset, Position position, @Nullable Course booked, double fairnessWeight) {
    return ofStore(asset, position, booked, new OwnCosts(fairnessWeight));
  }

  /** The same for a home that may have a tariff of its own. */
  public static Bidder ofStore(
      StoreAsset asset, Position position, @Nullable Course booked, OwnCosts own) {
    return new StoreBidder(asset, position, booked, own);
  }

  /** One that is activated once, with up to {@code maxShare} of a shift or else of an envelope. */
  public static Bidder ofMenu(Flexibility asset, double maxShare, double fairnessWeight) {
    return ofMenu(asset, maxShare, new OwnCosts(fairnessWeight));
  }

  /** The same for a home that may have a tariff of its own. */
  public static Bidder ofMenu(Flexibility asset, double maxShare, OwnCosts own) {
    return new ShiftBidder(asset, maxShare, own);
  }

  /** The heat that a course takes in, in kWh of the power that it saves to leave it out. */
  public abstract double heatKwh(Course course);

  /** The part of that heat which is its day's, and which the next day will not count again. */
  public abstract double warmthKwh(Course course);

  abstract Relaxation relaxation();

  /** What it does if the search changes nothing. */
  abstract Course standing();

  /** What it does if it is steered no more. */
  abstract Course idle();

  abstract boolean canBeSteered();

  /** Adds how far it can go in each slot. */
  abstract void addRange(double[] floorKw, double[] ceilingKw);

  abstract Prices prices(MarginalPrices marginal, double heatPrice);

  /** What one bidder has worked out at some prices. It serves itself, and others of its family. */
  interface Advice {
    Course courseOf(Bidder member, Prices prices);
  }

  /** In a {@code hurry}, a valid course is enough. */
  abstract Advice advice(Prices prices, boolean hurry);

  /** Empty for one that answers quickly enough by itself. */
  abstract Optional<Likeness> likeness();

  /** What a course costs the home itself. */
  abstract double discomfortCost(Prices prices, Course course);
}
