package io.flexpool.planner.cycle;

import io.flexpool.planner.Outcome;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.Verdict;
import java.util.List;
import java.util.Optional;

/**
 * What came of planning a day.
 *
 * @param plan empty if the plan before stays in force
 * @param verdicts one for each request that was put
 */
public record Decision(
    Outcome outcome, Optional<DayPlan> plan, Revision revision, List<Verdict> verdicts) {}
