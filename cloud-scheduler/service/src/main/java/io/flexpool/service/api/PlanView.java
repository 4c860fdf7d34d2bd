package io.flexpool.service.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Outcome;
import io.flexpool.planner.Plan;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.Decision;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.planner.dispatch.Assignment;
import io.flexpool.series.SlotValues;
import io.flexpool.service.body.JsonBinding;
import io.flexpool.service.operation.rules.DayRequest;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Preview;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.RequestRows;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan, with its activations and its requests' statuses as they are now, or why there is none.
 *
 * @param status planned, cannot_be_met or no_plan_found
 * @param revision null for a what-if
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PlanView(
    String status,
    @Nullable String explanation,
    List<Gap> shortfalls,
    double solveMs,
    @JsonUnwrapped @Nullable Commitment commitment,
    @Nullable RequestBody request,
    List<RequestVerdict> requests,
    Instant start,
    int offers,
    @Nullable String trigger,
    @Nullable Integer revision,
    @Nullable Instant plannedAt) {
  /** What only a plan has. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Commitment(
      @Nullable Double objective,
      String unit,
      @Nullable Double bound,
      @Nullable Double gap,
      SlotValues wantedKw,
      SlotValues committedKw,
      SlotValues sideEffectsKw,
      List<PlannedActivation> activations,
      List<AgendaEntry> agenda,
      SlotValues promisedKw,
      double controlPercent,
      boolean usesStores,
      double heatPrice,
      boolean timeRanOut,
      @Nullable SlotValues firmKw,
      @Nullable Double confidence,
      List<Gap> atRisk) {
    static Commitment of(DayPlan day, List<Assignment> activations, SlotValues scheduledKw) {
      Plan plan = day.plan();
      boolean firm = day.firmKw().size() > 0;
      return new Commitment(
          plan.objective(),
          plan.unit(),
          plan.bound(),
          plan.gap(),
          plan.wantedKw(),
          plan.committedKw(),
          plan.sideEffectsKw(),
          activations.stream()
              .map(each -> new PlannedActivation(each.asset(), each.startSlot(), each.offsetsKw()))
              .toList(),
          day.agenda().items().stream()
              .map(
                  item ->
                      new AgendaEntry(
                          item.id(),
                          day.promised().requests().contains(item.id()),
                          RequestBody.of(item)))
              .toList(),
          day.promised().kw(),
          Math.rint(1e8 * day.controlShare()) / 1e6,
          day.usesStores(),
          day.heatPrice(),
          day.timeRanOut(),
          firm ? day.firmKw() : null,
          firm ? day.confidence() : null,
          Gap.of(day.atRisk(scheduledKw)));
    }
  }

  /** One building's offsets. */
  public record PlannedActivation(String asset, int startSlot, SlotValues offsetsKw) {}

  /**
   * A request that the plan was made for. A {@code promised} one was accepted by an earlier plan.
   */
  public record AgendaEntry(String id, boolean promised, @JsonUnwrapped RequestBody request) {}

  /** A slot that lacks something. */
  @RegisterForReflection
  public record Gap(int slot, double wantedKw, double shortKw) {
    static List<Gap> of(List<Shortfall> all) {
      return all.stream()
          .map(each -> new Gap(each.slot(), each.wantedKw(), each.shortKw()))
          .toList();
    }
  }

  /**
   * How far a request is met. A what-if also has what it wants, what would be promised of that, and
   * the firm part.
   */
  @RegisterForReflection
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record RequestVerdict(
      String id,
      DayRequest.Status status,
      double shortKwh,
      @Nullable List<Gap> shortfalls,
      @Nullable SlotValues wantedKw,
      @Nullable SlotValues promisedKw,
      @Nullable SlotValues firmKw) {}

  /** As it is stored with an attempt that gave no plan. */
  @RegisterForReflection
  public record StoredRefusal(
      String status,
      @Nullable String explanation,
      List<Gap> shortfalls,
      double solveMs,
      @Nullable RequestBody request,
      @Nullable List<RequestVerdict> requests) {}

  static PlanView of(PoolDay day, PlanRow row) {
    Instant start = day.day().start();
    if (!row.committed()) {
      StoredRefusal refusal = JsonBinding.readOwn(StoredRefusal.class, row.payload());
      return new PlanView(
          refusal.status,
          refusal.explanation,
          refusal.shortfalls,
          refusal.solveMs,
          null,
          refusal.request,
          Objects.requireNonNullElse(refusal.requests, List.of()),
          start,
          row.offers(),
          row.trigger(),
          row.revision(),
          row.plannedAt());
    }

    DayPlan plan = row.plan();
    List<Booking> bookings = ActivationRow.bookings(day);
    return new PlanView(
        "planned",
        null,
        Gap.of(plan.plan().shortfalls()),
        plan.solveTime().toNanos() / 1e6,
        Commitment.of(
            plan,
            bookings.stream().map(booking -> booking.toAssignment(start)).toList(),
            Delivered.scheduledKw(day.day(), bookings)),
        RequestBody.of(plan.agenda().objective()),
        RequestRows.live(day).stream()
            .map(
                each ->
                    new RequestVerdict(
                        each.id(), each.status(), each.shortKwh(), null, null, null, null))
            .toList(),
        start,
        row.offers(),
        row.trigger(),
        row.revision(),
        row.plannedAt());
  }

  static PlanView ofWhatIf(PoolDay day, Request request, Preview preview) {
    Decision decision = preview.decision();
    Outcome outcome = decision.outcome();
    Outcome.@Nullable NotMet notMet = outcome instanceof Outcome.NotMet refusal ? refusal : null;
    Optional<Commitment> commitment =
        decision
            .plan()
            .map(
                plan -> {
                  Plan made = ((Outcome.Planned) outcome).plan();
                  return Commitment.of(plan, made.activations(), made.committedKw());
                });
    return new PlanView(
        notMet == null ? "planned" : notMet.proved() ? "cannot_be_met" : "no_plan_found",
        notMet == null ? null : notMet.explanation(),
        Gap.of(
            notMet == null
                ? decision.plan().orElseThrow().plan().shortfalls()
                : notMet.shortfalls()),
        outcome.solveTime().toNanos() / 1e6,
        commitment.orElse(null),
        RequestBody.of(request),
        decision.verdicts().stream().map(each -> verdict(each, preview)).toList(),
        day.day().start(),
        preview.offers(),
        null,
        null,
        null);
  }

  private static RequestVerdict verdict(Verdict verdict, Preview preview) {
    SlotValues wantedKw = preview.wantedKw().get(verdict.id());
    // One that is refused may have an earlier version in the plan, whose promise is not its own.
    Optional<SlotValues> promisedKw =
        Optional.ofNullable(preview.promisedKw().get(verdict.id()))
            .filter(unused -> wantedKw != null)
            .map(kw -> Plan.served(kw, Objects.requireNonNull(wantedKw)));
    return new RequestVerdict(
        verdict.id(),
        DayRequest.Status.of(verdict),
        verdict.shortKwh(),
        Gap.of(verdict.shortfalls()),
        wantedKw,
        promisedKw.orElse(null),
        promisedKw
            .flatMap(
                kw ->
                    preview
                        .decision()
                        .plan()
                        .map(
                            plan ->
                                Plan.served(
                                    plan.firmKw(
                                        plan.agenda()
                                            .item(verdict.id())
                                            .map(Agenda.Item::station)
                                            .orElse(null)),
                                    kw)))
            .orElse(null));
  }
}
