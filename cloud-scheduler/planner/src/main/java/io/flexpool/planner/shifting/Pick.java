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
}
