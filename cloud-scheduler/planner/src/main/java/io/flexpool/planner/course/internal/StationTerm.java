package io.flexpool.planner.course.internal;

import io.flexpool.planner.course.Objective;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.function.Predicate;

/**
 * The part of a search's objective that depends on the offsets of one station's homes alone.
 *
 * @param members by their places among the bidders
 * @param isShort whether some offsets of theirs break its limit, or leave a firm request unmet
 */
public record StationTerm(
    Objective objective, List<Integer> members, Predicate<SlotValues> isShort) {}
