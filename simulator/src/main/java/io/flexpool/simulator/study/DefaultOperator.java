package io.flexpool.simulator.study;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.planner.cycle.PoolCycle;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.Reserve;
import io.flexpool.planner.diary.TrackRecord;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Runs the service's own {@link PoolCycle} on a study's {@link StudyPool}. */
final class DefaultOperator implements Operator {
  private final StudyPool gateways;
  private final StudyGrid grid;
  private final boolean repairs;
  private final Map<LocalDay, DayPlan> plans = new HashMap<>();
  private Policy policy;

  DefaultOperator(StudyPool gateways, StudyGrid grid, Setting setting) {
    this.grid = grid;
    this.gateways = gateways;
    this.repairs = setting.uses(Setting.Addition.REPAIR);
    this.policy =
        new Policy(
            setting.confidence(),
            setting.controlShare(),
            repairs ? Reserve.INITIAL : 0,
            TrackRecord.NONE);
  }

  @Override
  public Answer plan(LocalDay day, Agenda agenda, Instant now) {
    PoolCycle cycle = gateways.cycle(now);
    Decision decision = cycle.decide(day, agenda, Set.of(), Optional.empty(), policy);
    cycle.carryOut(day, decision);
    DayPlan plan = decision.plan().orElseThrow();
    plans.put(day, plan);
    return new Answer(plan.plan().servedKw(), plan.firmKw());
  }

  /** As in the service, a loss is known a slot late, and a revision takes effect a slot later. */
  @Override
  public void beforeSlot(LocalDay day, Instant now) {
    DayPlan plan = plans.get(day);
    if (plan != null && repairs) {
      PoolCycle cycle = gateways.cycle(now);
      Agenda.Item main =
          new Agenda.Item(
              Agenda.MAIN, Agenda.USUAL_PRIORITY, grid.request(day, cycle.wholePoolKw(day)));
      cycle.repair(day, plan.revisedFor(main), policy);
    }
  }

  @Override
  public void afterDay(LocalDay day) {
    Policy next =
        gateways.cycle(day.end()).review(day, Objects.requireNonNull(plans.remove(day)), policy);
    policy =
        new Policy(
            next.confidence(), next.controlShare(), repairs ? next.reserve() : 0, next.record());
  }
}
