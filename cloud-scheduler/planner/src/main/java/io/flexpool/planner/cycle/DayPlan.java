package io.flexpool.planner.cycle;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.Brief;
import io.flexpool.planner.diary.Policy;
import io.flexpool.planner.diary.PoolPlanner;
import io.flexpool.planner.diary.Promised;
import io.flexpool.planner.diary.StationPlan;
import io.flexpool.series.SlotValues;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The plan in force for a day. Its activations are in the {@link Ledger}, since they change.
 *
 * @param agenda the requests that it was made for
 * @param plan without activations; its slots that had passed are those of the plan before
 * @param firmKw what is promised, with {@code confidence}
 * @param stations those that its requests name, by id
 */
public record DayPlan(
    Agenda agenda,
    Promised promised,
    Plan plan,
    SlotValues firmKw,
    double confidence,
    double controlShare,
    boolean usesStores,
    double heatPrice,
    Duration solveTime,
    boolean timeRanOut,
    Map<String, StationPlan> stations) {
  public DayPlan {
    stations = Map.copyOf(stations);
  }

  public DayPlan(
      Agenda agenda,
      Promised promised,
      Plan plan,
      SlotValues firmKw,
      double confidence,
      double controlShare,
      boolean usesStores,
      double heatPrice,
      Duration solveTime) {
    this(
        agenda,
        promised,
        plan,
        firmKw,
        confidence,
        controlShare,
        usesStores,
        heatPrice,
        solveTime,
        false,
        Map.of());
  }

  static DayPlan of(
      Agenda agenda,
      Promised promised,
      PoolPlanner.Result result,
      Policy policy,
      Duration solveTime) {
    Outcome.Planned planned = (Outcome.Planned) result.outcome();
    Plan plan = planned.plan();
    return new DayPlan(
        agenda,
        promised,
        with(plan, plan.wantedKw(), promised.orMore(plan.committedKw())),
        result.firmKw(),
        policy.confidence(),
        policy.controlShare(),
        result.usesStores(),
        result.heatPrice(),
        solveTime,
        planned.timeRanOut(),
        result.stations());
  }

  /**
   * In place of an older plan. The past stays as that promised it, and a promise that stays is no
   * smaller and no less firm, unless the confidence has been raised.
   */
  DayPlan after(DayPlan old, Brief oldBrief, int openSlot) {
    BinaryOperator<SlotValues> spliced =
        (past, next) ->
            SlotValues.generate(
                next.size(), t -> (t < Math.min(openSlot, past.size()) ? past : next).get(t));
    return new DayPlan(
        agenda,
        promised,
        with(
            plan,
            spliced.apply(old.plan.wantedKw(), plan.wantedKw()),
            spliced.apply(
                old.plan.committedKw(),
                Promised.larger(
                    old.staying(old.plan.committedKw(), promised, oldBrief), plan.committedKw()))),
        spliced.apply(
            old.firmKw,
            confidence > old.confidence
                ? firmKw
                : Promised.larger(old.staying(old.firmKw, promised, oldBrief), firmKw)),
        confidence,
        controlShare,
        usesStores,
        heatPrice,
        solveTime,
        timeRanOut,
        stations.entrySet().stream()
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey,
                    each -> {
                      StationPlan next = each.getValue();
                      StationPlan past = old.stations.getOrDefault(each.getKey(), next);
                      return new StationPlan(
                          spliced.apply(past.committedKw(), next.committedKw()),
                          spliced.apply(past.firmKw(), next.firmKw()));
                    })));
  }

  /** The same, to be revised for a request as it is known by now. What was promised stays. */
  public DayPlan revisedFor(Agenda.Item item) {
    return new DayPlan(
        new Agenda(
            agenda.items().stream()
                .map(each -> each.id().equals(item.id()) ? item : each)
                .toList()),
        promised,
        plan,
        firmKw,
        confidence,
        controlShare,
        usesStores,
        heatPrice,
        solveTime,
        timeRanOut,
        stations);
  }

  /**
   * What is firm of all that is asked at a station or, for null, of the pool. Empty if the plan
   * does not say.
   */
  public SlotValues firmKw(@Nullable String station) {
    return station == null
        ? firmKw
        : Optional.ofNullable(stations.get(station))
            .map(StationPlan::firmKw)
            .orElse(SlotValues.of());
  }

  /** The same for the sum of the offsets. */
  public SlotValues committedKw(@Nullable String station) {
    return station == null
        ? plan.committedKw()
        : Optional.ofNullable(stations.get(station))
            .map(StationPlan::committedKw)
            .orElseGet(() -> plan.committedKw().map(kw -> 0));
  }

  /** Courses move as the day goes, and owe only the firm part. */
  public SlotValues owedKw() {
    return usesStores ? firmKw : plan.servedKw();
  }

  /** Where some activations give less than is owed. */
  public List<Shortfall> atRisk(SlotValues bookedKw) {
    return Shortfall.between(owedKw(), bookedKw);
  }

  /**
   * What stays promised under another agenda. A request that is unchanged keeps all. One that is
   * changed keeps the activation that is running. One that is withdrawn keeps nothing.
   *
   * @param yielding the ids of requests that only take what the others leave
   */
  Promised promisedUnder(Brief brief, Set<String> yielding, int openSlot) {
    Set<String> accepted = new HashSet<>();
    Agenda next = brief.agenda();
    SlotValues keptKw = brief.poolBaselineKw().map(kw -> 0);
    for (Agenda.Item item : agenda.items()) {
      Optional<Request> now =
          next.item(item.id())
              .filter(
                  same ->
                      !yielding.contains(item.id())
                          && Objects.equals(same.station(), item.station()))
              .map(Agenda.Item::request);
      SlotValues ownKw =
          Plan.served(
              item.request().isFirm() ? plan.committedKw() : owedKw(), brief.wantedKw(item));
      if (now.equals(Optional.of(item.request())) && item.request().isFirm()) {
        accepted.add(item.id());
      } else if (now.isPresent() && item.station() == null) {
        SlotValues kw = now.get().equals(item.request()) ? ownKw : running(ownKw, openSlot);
        keptKw = Promised.larger(keptKw, kw);
      }
    }
    // What an earlier change left running goes on too, unless a request has been withdrawn since.
    boolean withdrawn = agenda.items().stream().anyMatch(item -> next.request(item.id()).isEmpty());
    SlotValues kw = withdrawn ? keptKw : Promised.larger(keptKw, running(promised.kw(), openSlot));
    return new Promised(
        accepted, SlotValues.generate(kw.size(), t -> t < openSlot ? 0 : kw.get(t)));
  }

  /** The part of some offsets that belongs to the promises that stay. */
  SlotValues staying(SlotValues offsetsKw, Promised staying, Brief brief) {
    SlotValues kw =
        agenda.items().stream()
            .filter(item -> staying.requests().contains(item.id()))
            .map(brief::wantedKw)
            .reduce(staying.kw(), Promised::larger);
    return offsetsKw.size() == 0 ? kw.map(unused -> 0) : Plan.served(offsetsKw, kw);
  }

  private static Plan with(Plan plan, SlotValues wantedKw, SlotValues committedKw) {
    return new Plan(
        plan.goal(), plan.objective(), plan.bound(), wantedKw, committedKw, List.of(), plan.unit());
  }

  /** The unbroken run of offsets that began before a slot and reaches it. */
  private static SlotValues running(SlotValues kw, int slot) {
    double[] run = new double[kw.size()];
    for (int t = slot; kw.getOrMissing(t) * kw.getOrMissing(t - 1) > 0; t++) {
      run[t - 1] = kw.get(t - 1);
      run[t] = kw.get(t);
    }
    return SlotValues.of(run);
  }
}
