package io.flexpool.planner.diary.internal.objective;

import io.flexpool.planner.course.Aim;
import io.flexpool.planner.course.Bidder;
import io.flexpool.planner.course.Bound;
import io.flexpool.planner.course.Course;
import io.flexpool.series.SlotValues;
import java.util.List;

/**
 * The courses that a search has found, one for each bidder.
 *
 * @param ownKw their sum, which runs past the day's end
 * @param plannedKw the day's offsets: those, and all that were booked and stay
 */
public record SearchResult(
    List<Bidder> bidders,
    List<Course> courses,
    double heatPrice,
    SlotValues ownKw,
    SlotValues plannedKw,
    SlotValues poolBaselineKw,
    int firstOpenSlot) {
  /** A peak counts from the first open slot on, and energy over the whole day. */
  Score scoreShortfall(Aim asked, Scoring scoring) {
    int slots = plannedKw.size();
    boolean peak = asked.worstSlot();
    Aim aim =
        Aim.ofLack(
            SlotValues.generate(ownKw.size(), t -> asked.direction().get(t % slots)),
            SlotValues.generate(
                ownKw.size(),
                t ->
                    t >= slots || (peak && t < firstOpenSlot)
                        ? Double.NEGATIVE_INFINITY
                        : asked.lackKw(t, plannedKw.get(t) - ownKw.get(t))),
            peak);
    SlotValues shortKw = aim.lackKw(ownKw).map(kw -> Math.max(kw, 0));
    double shortfallKw = peak ? shortKw.max() : shortKw.stream().sum();
    return scoring.score(
        shortfallKw,
        shortfallKw > 0
            ? Math.max(0, Math.min(new Bound(aim, bidders).near(ownKw), shortfallKw))
            : 0);
  }
}
