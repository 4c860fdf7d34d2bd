package io.flexpool.planner;

import io.flexpool.input.Text;
import java.time.Duration;
import java.util.List;

/** What came of planning. */
public sealed interface Outcome {
  Duration solveTime();

  /**
   * A valid plan.
   *
   * @param timeRanOut whether the time limit ended the search, so that a better plan may exist
   */
  record Planned(Plan plan, Duration solveTime, boolean timeRanOut) implements Outcome {
    public Planned(Plan plan, Duration solveTime) {
      this(plan, solveTime, false);
    }
  }

  /**
   * A request to follow in full has no plan.
   *
   * @param proved whether none exists, as opposed to none having been found in time
   * @param shortfalls where the closest plan found falls short
   */
  record NotMet(boolean proved, List<Shortfall> shortfalls, Duration solveTime) implements Outcome {
    public NotMet {
      shortfalls = List.copyOf(shortfalls);
    }

    public String explanation() {

      return "%s The closest plan falls short by %s kWh in %s of the slots."
          .formatted(
              proved
                  ? "The request cannot be met."
                  : "No plan was found that meets the request, though one may exist.",
              Text.number(Shortfall.totalKwh(shortfalls)),
              shortfalls.size());
    }
  }
}
