package io.flexpool.planner.problem;

import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.series.SlotValues;

/**
 * A request, reduced to what is wanted in each slot and how a schedule is scored.
 *
 * <p>The capacity of a slot is the most that the assets active in it can give, in the direction
 * that the slot wants. The score depends on a schedule only through its capacities and its size.
 */
public final class Problem {
  /** A milliwatt: differences below it are rounding. */
  public static final double TOLERANCE_KW = 1e-6;

  private final Fleet fleet;
  private final Goal goal;
  private final SlotValues wantedKw;
  private final double marginKw;
  private final SlotValues loadKw;
  private final double idealObjective;
  // 1 in the slots that want that direction and 0 in the others, so that sums need no branch.
  private final double[] wantsDown;
  private final double[] wantsUp;
  private final boolean anyDown;
  private final boolean anyUp;

  private Problem(Fleet fleet, Goal goal, SlotValues wantedKw, double marginKw, SlotValues loadKw) {
    this.fleet = fleet;
    this.goal = goal;
    this.wantedKw = wantedKw;
    this.marginKw = marginKw;
    this.loadKw = loadKw;
    this.wantsDown = wantedKw.map(kw -> kw < 0 ? 1 : 0).toArray();
    this.wantsUp = wantedKw.map(kw -> kw > 0 ? 1 : 0).toArray();
    this.anyDown = wantedKw.stream().anyMatch(kw -> kw < 0);
    this.anyUp = wantedKw.stream().anyMatch(kw -> kw > 0);
    this.idealObjective = objective(wantedKw, 0);
  }

  public static Problem of(Fleet fleet, Request request) {
    request.requireSlots(fleet.slots());
    SlotValues wantedKw = request.wantedKw(fleet.baselineKw());
    SlotValues noLoad = SlotValues.constant(fleet.slots(), 0);
    return switch (request.kind()) {
      case PEAK ->
          new Problem(fleet, Goal.LOWEST_PEAK, wantedKw, 0, ((Request.Peak) request).loadKw());
      case FOLLOW -> {
        Request.Follow follow = (Request.Follow) request;
        Goal goal = follow.partial() ? Goal.MOST_ENERGY : Goal.FEWEST_ACTIVATIONS;
        yield new Problem(fleet, goal, wantedKw, follow.marginKw(), noLoad);
      }
      case SELF_CONSUMPTION, LIMIT -> new Problem(fleet, Goal.MOST_ENERGY, wantedKw, 0, noLoad);
      case COST ->
          throw new BadInputException(Fault.INVALID_VALUE, "the paper's problems know no prices");
    };
  }

  /** The problem of giving as much as possible of the same offsets. */
  public Problem inPart() {
    return new Problem(fleet, Goal.MOST_ENERGY, wantedKw, marginKw, loadKw);
  }

  /** The problem of giving a commitment, which is part of what is wanted, with fewest assets. */
  public Problem toDeliver(SlotValues committedKw) {
    return new Problem(fleet, Goal.FEWEST_ACTIVATIONS, committedKw, marginKw, loadKw);
  }

  public Fleet fleet() {
    return fleet;
  }

  public Goal goal() {
    return goal;
  }

  public int slots() {
    return wantedKw.size();
  }

  public SlotValues wantedKw() {
    return wantedKw;
  }

  public double marginKw() {
    return marginKw;
  }

  /** The load whose peak is to be cut. */
  public double loadKw(int slot) {
    return loadKw.get(slot);
  }

  public boolean wants(int slot) {
    return wantedKw.get(slot) != 0;
  }

  /** The capacity that meets a slot in full. The margin applies only where there is a request. */
  public double needKw(int slot) {
    return wants(slot) ? Math.abs(wantedKw.get(slot)) + marginKw : 0;
  }

  /** The capacity that an activation adds to a slot in which it is active. */
  public double giveKw(int envelope, int start, int slot) {
    return wants(slot) ? fleet.limitsKw(envelope, wantedKw.get(slot) > 0)[start] : 0;
  }

  /** The slot after an activation's last one; 0 for {@link Schedule#IDLE}. */
  public int end(int envelope, int start) {
    return envelope == Schedule.IDLE ? 0 : fleet.end(envelope, start);
  }

  /** Adds {@code factor} times an activation's capacity to a sum, and returns the most it adds. */
  public double add(int envelope, int start, double factor, double[] sumKw) {
    if (envelope == Schedule.IDLE) {
      return 0;
    }
    double downKw = anyDown ? fleet.limitsKw(envelope, false)[start] : 0;
    double upKw = anyUp ? fleet.limitsKw(envelope, true)[start] : 0;
    double down = factor * downKw;
    double up = factor * upKw;
    for (int t = start, end = fleet.end(envelope, start); t < end; t++) {
      sumKw[t] += down * wantsDown[t] + up * wantsUp[t];
    }
    return Math.abs(factor) * (downKw > upKw ? downKw : upKw);
  }

  /** Whether more than {@code limit} activations could give something. */
  public boolean hasMoreChoicesThan(int limit) {
    int choices = 0;
    for (int e = 0; e < fleet.firstEnvelope(fleet.size()) && choices <= limit; e++) {
      for (int start = 0; start < slots(); start++) {
        int t = start;
        while (t < fleet.end(e, start) && giveKw(e, start, t) == 0) {
          t++;
        }
        choices += t < fleet.end(e, start) ? 1 : 0;
      }
    }
    return choices > limit;
  }

  public boolean isCovered(double[] capacityKw) {
    for (int t = 0; t < capacityKw.length; t++) {
      if (capacityKw[t] < needKw(t) - TOLERANCE_KW) {
        return false;
      }
    }
    return true;
  }

  /** Whether a proved limit on the energy that can be given is below what is wanted. */
  public boolean rulesOutFullDelivery(double boundKwh) {
    return boundKwh < wantedKw.absoluteKwh() * (1 - 1e-6) - slots() * TOLERANCE_KW;
  }

  /** The objective of a plan that meets the request in full with no asset: a bound for all. */
  public double idealObjective() {
    return idealObjective;
  }

  /**
   * What these capacities let the pool promise. Against a peak, slots are cut down to the peak that
   * remains and no further: more would cost comfort and gain nothing.
   */
  public SlotValues committedKw(double[] capacityKw) {
    SlotValues most =
        SlotValues.generate(
            slots(),
            t -> {
              double wanted = wantedKw.get(t);
              double spare = Math.max(capacityKw[t] - marginKw, 0);
              return capacityKw[t] >= needKw(t) - TOLERANCE_KW
                  ? wanted
                  : Math.copySign(spare, wanted);
            });
    if (goal != Goal.LOWEST_PEAK) {
      return most;
    }
    double peakKw = objective(most, 0);
    return SlotValues.generate(
        slots(), t -> Math.max(most.get(t), Math.min(peakKw - loadKw(t), 0)));
  }

  public double objective(SlotValues committedKw, int activations) {
    return switch (goal) {
      case LOWEST_PEAK -> SlotValues.generate(slots(), t -> loadKw(t) + committedKw.get(t)).max();
      case MOST_ENERGY -> committedKw.absoluteKwh();
      default -> activations;
    };
  }

  /** A schedule's objective; infinite if it had to cover the request and does not. */
  public double objective(Schedule schedule) {
    return objective(schedule.capacityKw(), schedule.activations());
  }

  public double objective(double[] capacityKw, int activations) {
    return goal == Goal.FEWEST_ACTIVATIONS && !isCovered(capacityKw)
        ? Double.POSITIVE_INFINITY
        : objective(committedKw(capacityKw), activations);
  }
}
