package io.flexpool.planner.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.Revision;
import io.flexpool.planner.diary.StationPlan;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Plans an agenda, and refuses the new requests that must be met in full and cannot be, the last
 * first.
 *
 * @param yielding the ids of requests that only take what the others leave
 * @param before the plan in force
 * @param binding the same, if what it promised must be kept
 */
record Admission(
    Function<Brief, PoolPlanner.Result> planner,
    Function<Agenda, Brief> briefs,
    Policy policy,
    Set<String> yielding,
    Optional<DayPlan> before,
    Optional<DayPlan> binding,
    int openSlot) {
  /**
   * @param needsNoPlan whether the requests that are left after a refusal are served as things
   *     stand
   */
  Decision decide(Agenda agenda, Predicate<List<Agenda.Item>> needsNoPlan) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    Duration spent = Duration.ZERO;
    for (Agenda asked = agenda; ; ) {
      Brief brief = brief(asked);
      PoolPlanner.Result result = planner.apply(brief);
      spent = spent.plus(result.outcome().solveTime());
      Optional<Brief> stricter = keepingCommitments(brief, result.outcome());
      if (stricter.isPresent()) {
        brief = stricter.get();
        result = planner.apply(brief);
        spent = spent.plus(result.outcome().solveTime());
      }
      Optional<Verdict> refused = refusal(brief, result);
      if (refused.isEmpty()) {
        return accept(brief, result, verdicts, spent);
      }

      Verdict verdict = refused.get();
      boolean first = verdicts.putIfAbsent(verdict.id(), verdict) == null;
      List<Agenda.Item> rest = without(asked, verdict.id(), before.filter(unused -> first));
      if (needsNoPlan.test(rest)) {
        Outcome outcome =
            result.outcome() instanceof Outcome.NotMet notMet
                ? notMet
                : new Outcome.NotMet(false, verdict.shortfalls(), spent);
        return new Decision(
            outcome,
            Optional.empty(),
            new Revision(List.of(), List.of()),
            List.copyOf(verdicts.values()));
      }
      asked = rest.isEmpty() ? Agenda.nothing(brief.poolBaselineKw().size()) : new Agenda(rest);
    }
  }

  private Brief brief(Agenda agenda) {
    Brief fresh = briefs.apply(agenda);
    return binding
        .map(plan -> fresh.with(plan.promisedUnder(fresh, yielding, openSlot)))
        .orElse(fresh);
  }

  /**
   * The safety margin of one accepted request must not take what another was promised. Where a plan
   * does that, the day is planned again with their offsets owed outright.
   */
  private Optional<Brief> keepingCommitments(Brief brief, Outcome outcome) {
    Promised promised = brief.promised();
    if (binding.isEmpty()
        || promised.requests().size() < 2
        || !(outcome instanceof Outcome.Planned planned)) {
      return Optional.empty();
    }
    DayPlan old = binding.get();
    SlotValues committedKw = old.staying(old.plan().committedKw(), promised, brief);
    SlotValues owedKw =
        SlotValues.generate(committedKw.size(), t -> t < openSlot ? 0 : committedKw.get(t));
    return Shortfall.between(owedKw, planned.plan().committedKw()).isEmpty()
        ? Optional.empty()
        : Optional.of(brief.with(new Promised(promised.requests(), promised.orMore(owedKw))));
  }

  private Decision accept(
      Brief brief, PoolPlanner.Result result, Map<String, Verdict> verdicts, Duration spent) {

    brief
        .agenda()
        .items()
        .forEach(item -> verdicts.putIfAbsent(item.id(), verdict(item, brief, result)));
    DayPlan made = DayPlan.of(brief.agenda(), brief.promised(), result, policy, spent);
    DayPlan whole =
        binding.map(old -> made.after(old, briefs.apply(old.agenda()), openSlot)).orElse(made);
    return new Decision(
        result.outcome(), Optional.of(whole), result.revision(), List.copyOf(verdicts.values()));
  }

  /** The last of the new requests to follow in full that an outcome does not meet. */
  private static Optional<Verdict> refusal(Brief brief, PoolPlanner.Result result) {
    List<Agenda.Item> items = brief.agenda().items();
    if (result.outcome() instanceof Outcome.NotMet notMet) {
      return Optional.of(
          new Verdict(items.get(0).id(), Verdict.Status.NOT_MET, notMet.shortfalls()));
    }
    return items.stream()
        .filter(item -> RequestKind.of(item.request()).isAllOrNothing())
        .filter(item -> !brief.promised().requests().contains(item.id()))
        .map(item -> verdict(item, brief, result))
        .filter(verdict -> verdict.status() == Verdict.Status.NOT_MET)
        .reduce((earlier, later) -> later);
  }

  private static Verdict verdict(Agenda.Item item, Brief brief, PoolPlanner.Result result) {
    SlotValues plannedKw =
        Optional.ofNullable(item.station())
            .map(result.stations()::get)
            .map(StationPlan::committedKw)
            .orElseGet(() -> ((Outcome.Planned) result.outcome()).plan().committedKw());
    return Verdict.of(item, brief.baselineKw(item), plannedKw);
  }

  /** With a request as the plan before had it, or else without it. */
  private static List<Agenda.Item> without(Agenda agenda, String id, Optional<DayPlan> before) {
    return Stream.concat(
            agenda.items().stream().filter(item -> !item.id().equals(id)),
            before.stream()
                .flatMap(plan -> plan.agenda().items().stream())
                .filter(item -> item.id().equals(id)))
        .toList();
  }
}
