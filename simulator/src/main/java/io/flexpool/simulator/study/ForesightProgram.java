package io.flexpool.simulator.study;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One day of {@link Foresight}, in OR-Tools' GLOP. Each house's energy is chosen by the hour, and
 * the pool's power by the slot.
 */
final class ForesightProgram {
  /** Against a kW of peak: each kWh moved, each K that a room is left off, and tomorrow's peak. */
  private static final double MOVED = 1e-4;

  private static final double LEFT_OFF = 5e-4;
  private static final double TOMORROW = 0.2;

  /** For each kW past a limit, and each kelvin-hour that a saving leaves the rooms colder. */
  private static final double BREACH = 100;

  /** So often, a room is drawn back towards its twin's. */
  private static final int CHECK_HOURS = 8;

  /**
   * By hour.
   *
   * @param lessKwh how much less than its twin it can draw
   * @param earlierK what the days before have done to its room
   * @param minK how far its room may be from its twin's, downwards
   */
  record House(
      SlotValues heatingKwh,
      SlotValues lessKwh,
      SlotValues moreKwh,
      SlotValues kPerKwh,
      SlotValues cop,
      SlotValues earlierK,
      SlotValues minK,
      SlotValues maxK) {}

  /** What is minimised. */
  sealed interface Aim {}

  /** {@code otherKw} is the rest of the load. */
  record Peak(SlotValues otherKw, double targetKw) implements Aim {}

  record Production(SlotValues kw) implements Aim {}

  /** {@code otherKw} is the other load, less the peak that is paid for already. */
  record Bill(SlotValues perKwh, double peakChargePerKw, SlotValues otherKw) implements Aim {}

  /**
   * By slot.
   *
   * @param limitKw missing where there is none
   * @param ownSlots those of the day itself
   */
  record Pool(
      Aim aim,
      SlotValues limitKw,
      SlotValues twinKw,
      SlotValues hotWaterKw,
      int hotWaterSlots,
      int ownSlots) {}

  /** The pool's power by slot, and each house's offsets by hour. */
  record Solution(SlotValues heatingKw, SlotValues hotWaterKw, List<SlotValues> offsetsKwh) {}

  private final MPSolver solver;
  private final Pool pool;
  private final int slots;
  private final int hours;

  private ForesightProgram(MPSolver solver, Pool pool) {
    this.solver = solver;
    this.pool = pool;
    this.slots = pool.twinKw.size();
    this.hours = slots / Slots.PER_HOUR;
  }

  static Solution solve(List<House> houses, Pool pool) {
    Loader.loadNativeLibraries();
    MPSolver solver = MPSolver.createSolver("GLOP");
    try {
      return new ForesightProgram(solver, pool).solve(houses);
    } finally {
      solver.delete();
    }
  }

  private Solution solve(List<House> houses) {
    MPVariable[] heatingKw = new MPVariable[slots];
    MPConstraint[] balances = new MPConstraint[hours];
    for (int h = 0; h < hours; h++) {
      double twinsKwh = sum(houses, House::heatingKwh, h);
      balances[h] = solver.makeConstraint(twinsKwh, twinsKwh);
      for (int t = h * Slots.PER_HOUR; t < (h + 1) * Slots.PER_HOUR; t++) {
        heatingKw[t] =
            solver.makeNumVar(
                twinsKwh - sum(houses, House::lessKwh, h),
                twinsKwh + sum(houses, House::moreKwh, h),
                "");
        balances[h].setCoefficient(heatingKw[t], Slots.HOURS);
      }
    }
    List<MPVariable[][]> offsets = houses.stream().map(house -> add(house, balances)).toList();
    MPVariable[] hotWaterKw = addHotWater();
    addObjective(heatingKw, hotWaterKw);
    if (pool.aim instanceof Bill) {
      keepWarm(houses, offsets, 0, pool.ownSlots / Slots.PER_HOUR);
      keepWarm(houses, offsets, pool.ownSlots / Slots.PER_HOUR, hours);
    }
    solver.objective().setMinimization();
    solver.setSolverSpecificParametersAsString("use_dual_simplex: true");
    MPSolver.ResultStatus status = solver.solve();
    if (status != MPSolver.ResultStatus.OPTIMAL) {
      throw new IllegalStateException("the program with foresight ended as " + status);
    }
    return new Solution(
        SlotValues.generate(slots, t -> heatingKw[t].solutionValue()),
        SlotValues.generate(slots, t -> hotWaterKw[t].solutionValue()),
        offsets.stream()
            .map(
                own ->
                    SlotValues.generate(
                        hours, h -> own[1][h].solutionValue() - own[0][h].solutionValue()))
            .toList());
  }

  /** Returns what the house draws less, and what it draws more. */
  private MPVariable[][] add(House house, MPConstraint[] balances) {
    MPVariable[][] offsets = new MPVariable[2][hours];
    for (int h = 0; h < hours; h++) {
      offsets[0][h] = costing(house.lessKwh.get(h), MOVED);
      offsets[1][h] = costing(house.moreKwh.get(h), MOVED);
      balances[h].setCoefficient(offsets[0][h], 1);
      balances[h].setCoefficient(offsets[1][h], -1);
      // Doing nothing more is always allowed, whatever the days before have left.
      double earlierK = house.earlierK.get(h);
      addRoom(
          house,
          offsets,
          h,
          Math.min(house.minK.get(h) - earlierK, 0),
          Math.max(house.maxK.get(h) - earlierK, 0));
      if (h % CHECK_HOURS == CHECK_HOURS - 1) {
        MPConstraint back = addRoom(house, offsets, h, -earlierK, -earlierK);
        double price = LEFT_OFF / (house.kPerKwh.max() * house.cop.get(h));
        back.setCoefficient(costing(MPSolver.infinity(), price), 1);
        back.setCoefficient(costing(MPSolver.infinity(), price), -1);
      }
    }
    return offsets;
  }

  private MPConstraint addRoom(
      House house, MPVariable[][] offsets, int hour, double minK, double maxK) {
    MPConstraint room = solver.makeConstraint(minK, maxK);
    for (int h = 0; h <= hour; h++) {
      double kPerKwh = house.kPerKwh.get(hour - h) * house.cop.get(h);
      room.setCoefficient(offsets[0][h], -kPerKwh);
      room.setCoefficient(offsets[1][h], kPerKwh);
    }
    return room;
  }

  /**
   * By each slot, the pool has made what its twins had some hours before, and not more than they
   * will have some hours on.
   */
  private MPVariable[] addHotWater() {
    double[] twinsKw = new double[slots + 1];
    for (int t = 0; t < slots; t++) {
      twinsKw[t + 1] = twinsKw[t] + pool.hotWaterKw.get(t);
    }
    MPVariable[] kw = solver.makeNumVarArray(slots, 0, MPSolver.infinity());
    for (int t = 0; t < slots; t++) {
      int leeway = t + 1 == pool.ownSlots || t + 1 == slots ? 0 : pool.hotWaterSlots;
      MPConstraint made =
          solver.makeConstraint(
              twinsKw[Math.max(t + 1 - leeway, 0)], twinsKw[Math.min(t + 1 + leeway, slots)]);
      for (int i = 0; i <= t; i++) {
        made.setCoefficient(kw[i], 1);
      }
    }
    return kw;
  }

  private void addObjective(MPVariable[] heatingKw, MPVariable[] hotWaterKw) {
    double any = MPSolver.infinity();
    double scale =
        pool.aim instanceof Bill bill
            ? 0.1 / Math.max(bill.perKwh.stream().map(Math::abs).average().orElseThrow(), 1e-9)
            : 1;
    double peakPrice = pool.aim instanceof Bill bill ? scale * bill.peakChargePerKw : 1;
    MPVariable today = costing(any, peakPrice);
    MPVariable tomorrow = costing(any, TOMORROW * peakPrice);
    for (int t = 0; t < slots; t++) {
      MPVariable[] power = {heatingKw[t], hotWaterKw[t]};
      MPVariable peakKw = t < pool.ownSlots ? today : tomorrow;
      if (pool.aim instanceof Peak peak) {
        between(-any, peak.targetKw - peak.otherKw.get(t), power).setCoefficient(peakKw, -1);
      } else if (pool.aim instanceof Production production) {
        between(production.kw.get(t), any, power).setCoefficient(costing(any, Slots.HOURS), 1);
      } else if (pool.aim instanceof Bill bill) {
        between(-any, -bill.otherKw.get(t), power).setCoefficient(peakKw, -1);
        for (MPVariable kw : power) {
          solver.objective().setCoefficient(kw, scale * bill.perKwh.get(t) * Slots.HOURS);
        }
      }
      if (!Double.isNaN(pool.limitKw.getOrMissing(t))) {
        between(-any, pool.limitKw.get(t), power).setCoefficient(costing(any, BREACH), -1);
      }
    }
  }

  private MPConstraint between(double least, double most, MPVariable[] terms) {
    MPConstraint sum = solver.makeConstraint(least, most);
    Arrays.stream(terms).forEach(term -> sum.setCoefficient(term, 1));
    return sum;
  }

  /** Over these hours, the rooms are on average no colder than their twins. */
  private void keepWarm(List<House> houses, List<MPVariable[][]> offsets, int from, int until) {
    double earlierK =
        IntStream.range(from, until).mapToDouble(h -> sum(houses, House::earlierK, h)).sum();
    MPConstraint warm = solver.makeConstraint(-earlierK, MPSolver.infinity());
    warm.setCoefficient(costing(MPSolver.infinity(), BREACH), 1);
    for (int i = 0; i < houses.size(); i++) {
      House house = houses.get(i);
      for (int h = 0; h < until; h++) {
        double kPerKwh = 0;
        for (int later = Math.max(h, from); later < until; later++) {
          kPerKwh += house.kPerKwh.get(later - h) * house.cop.get(h);
        }
        warm.setCoefficient(offsets.get(i)[0][h], -kPerKwh);
        warm.setCoefficient(offsets.get(i)[1][h], kPerKwh);
      }
    }
  }

  private MPVariable costing(double most, double price) {
    MPVariable variable = solver.makeNumVar(0, most, "");
    solver.objective().setCoefficient(variable, price);
    return variable;
  }

  private static double sum(List<House> houses, Function<House, SlotValues> part, int hour) {
    return houses.stream().mapToDouble(house -> part.apply(house).get(hour)).sum();
  }
}
