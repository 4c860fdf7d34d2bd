package io.flexpool.planner.diary;

import io.flexpool.series.SlotValues;

/**
 * The part of a plan that lies at a station which a request names.
 *
 * @param firmKw the part of {@code committedKw} that was wanted, and will be delivered with the
 *     plan's confidence
 */
public record StationPlan(SlotValues committedKw, SlotValues firmKw) {}
