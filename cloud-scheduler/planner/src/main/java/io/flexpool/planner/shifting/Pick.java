package io.flexpool.planner.shifting;

import io.flexpool.flexibility.Shift;
import io.flexpool.planner.course.Course;
import io.flexpool.planner.dispatch.Assignment;
import java.util.Optional;

/**
 * An asset's chosen shift: its main phase begins at {@code start}, with {@code share} of its power.
 */
public record Pick(String asset, Shift shift, int start, double share) {
  /** Empty for a course that is no shift. */
  public static Optional<Pick> of(String asset, Course course) {
    return Optional.ofNullable(course.choice())
        .map(choice -> new Pick(asset, choice.shift(), choice.start(), choice.share()));
  }

  public double mainKw() {
    return share * shift.kw().get(start);
  }

  public Assignment toAssignment() {
    return new Assignment(asset, start - shift.leadSlots(), shift.offsetsKw(start, mainKw()));
  }

  /** Adds {@code factor} times its offsets to a sum. */
  void add(double factor, double[] sumKw) {
    double kw = factor * mainKw();
    int mainEnd = start + shift.durationSlots();
    for (int t = start - shift.leadSlots(),
            end = Math.min(mainEnd + shift.reboundSlots(), sumKw.length);
        t < end;
        t++) {
      sumKw[t] += kw * (t < start ? -shift.leadShare() : t < mainEnd ? 1 : -shift.reboundShare());
    }
  }
}
